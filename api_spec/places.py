"""Fields for where a place is and when a truck is there."""

import re
from typing import Any

from marshmallow import ValidationError, fields, validate

from api_spec.fields import Schema, doc

_TIME = r"^([01][0-9]|2[0-3]):([0-5][0-9])$"


class Whole(fields.Integer):
    def __init__(self, low: int, high: int, **kwargs: Any) -> None:
        super().__init__(validate=validate.Range(low, high), **kwargs)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> int:
        if type(value) is not int and not (type(value) is float and value.is_integer()):
            raise ValidationError("Give a whole number, without quotes or units.")
        return int(value)


class TimeOfDay(fields.String):
    """Written as "08:30", and held as minutes after midnight."""

    def __init__(self, **kwargs: Any) -> None:
        metadata = {"pattern": _TIME} | kwargs.get("metadata", {})
        super().__init__(**kwargs | {"metadata": metadata})

    def _serialize(self, value: Any, *_: Any, **__: Any) -> str | None:
        return None if value is None else "{:02}:{:02}".format(*divmod(round(value) % 1440, 60))

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        if not (found := isinstance(value, str) and re.fullmatch(_TIME, value)):
            raise ValidationError("Write a time on the 24-hour clock, as in 08:30.")
        return 60 * int(found[1]) + int(found[2])


class Location(Schema):
    """The coordinates if they are given, or else the middle of the address's ZIP code."""

    latitude = fields.Float(required=True, attribute="point.latitude")
    longitude = fields.Float(required=True, attribute="point.longitude")
    rough = fields.Boolean(required=True, metadata=doc("True where it comes from the ZIP code."))
