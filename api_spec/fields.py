"""Fields that take JSON at its word, where marshmallow's own would coerce it."""

import datetime
import math
import re
from collections.abc import Mapping
from typing import Any, ClassVar

import marshmallow
from marshmallow import ValidationError, fields, validate

MAX_AMOUNT = 1_000_000
MAX_STOPS = 100
MAX_CATEGORIES = 20
MAX_POINTS = 1_000
MAX_EVENTS = 500
MAX_JSON_BYTES = 2**20

SLUG = re.compile(r"^[A-Za-z0-9][A-Za-z0-9_-]{0,79}$")
SLUG_CURE = "Use up to 80 letters, digits, hyphens and underscores, starting with no sign."
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_YEARS = range(2000, 2100)


def doc(description: str, **more: Any) -> dict[str, Any]:
    return {"description": description, **more}


class Schema(marshmallow.Schema):
    error_messages = {  # noqa: RUF012
        "type": "Send a JSON object.",
        "unknown": "There is no such field. Check the spelling.",
    }


class Editable(Schema):
    """A record that can be read, changed and sent back as it is."""

    KEPT_IF_OMITTED: ClassVar[tuple[str, ...]] = ()
    """Fields added since the first release. An older client omits them, and must not wipe them."""

    id = fields.String(dump_only=True)
    revision = fields.Integer(dump_only=True, metadata=doc("Also the ETag, for `If-Match`."))

    @classmethod
    def kept_from(cls, stored: object | None) -> dict[str, Any]:
        """What a `PUT` leaves as it is stored, unless its body says otherwise."""
        return {name: getattr(stored, name) for name in cls.KEPT_IF_OMITTED} if stored else {}

    @marshmallow.pre_load
    def drop_what_the_server_sets(self, data: Any, **_: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        read_only = self.dump_fields.keys() - self.load_fields.keys()
        return {name: value for name, value in data.items() if name not in read_only}


class Number(fields.Float):
    """A finite number from `low` to `high`. Only a query string may spell it as text."""

    def __init__(self, low: float, high: float, *, in_query: bool = False, **kwargs: Any) -> None:
        limits = {"minimum": low, "maximum": high}
        super().__init__(**kwargs | {"metadata": limits | kwargs.get("metadata", {})})
        self.low, self.high, self.in_query = low, high, in_query

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> float:
        if self.in_query and re.fullmatch(r"-?[0-9]*\.?[0-9]+([eE][-+]?[0-9]+)?", value):
            value = float(value)
        if type(value) not in (int, float) or (type(value) is float and not math.isfinite(value)):
            raise ValidationError("Send a finite number, without quotes or units.")
        if not self.low <= value <= self.high:
            raise ValidationError(f"Must be from {self.low:,} to {self.high:,}. Check the figure.")
        return float(value) + 0.0  # never -0.0


class Amount(Number):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(0, MAX_AMOUNT, **kwargs)


class Flag(fields.Boolean):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> bool:
        if not isinstance(value, bool):
            raise ValidationError("Send true or false.")
        return value


class Slug(fields.String):
    def __init__(self, **kwargs: Any) -> None:
        metadata = {"pattern": SLUG.pattern} | kwargs.get("metadata", {})
        super().__init__(**kwargs | {"metadata": metadata})

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        if not isinstance(value, str) or not SLUG.fullmatch(value):
            raise ValidationError(f"Not an id. {SLUG_CURE}")
        return value


class Text(fields.String):
    def __init__(self, longest: int = 2_000, *, shortest: int = 0, **kwargs: Any) -> None:
        super().__init__(validate=validate.Length(shortest, longest), **kwargs)

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> str:
        if not isinstance(value, str) or _UNSTORABLE.search(value):
            raise ValidationError("Send text: valid Unicode, with no NUL character.")
        return value


class Name(Text):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(200, shortest=1, **kwargs)


class Day(fields.Date):
    def _deserialize(self, value: Any, *_: Any, **__: Any) -> datetime.date:
        try:
            day = datetime.date.fromisoformat(value)
        except (TypeError, ValueError):
            day = datetime.date.min
        if day.isoformat() != value or day.year not in _YEARS:
            raise ValidationError("Write a date in this century as YYYY-MM-DD.")
        return day


class Several(fields.List[Any]):
    """A list whose length is checked before any of its items is."""

    def __init__(
        self, item: fields.Field[Any], most: int, *, least: int = 0, **kwargs: Any
    ) -> None:
        super().__init__(item, validate=validate.Length(least, most), **kwargs)
        self.most = most

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> list[Any]:
        _check_count(value, self.most)
        return super()._deserialize(value, *args, **kwargs)


class BySlug(fields.Dict):
    """An object keyed by ids or categories."""

    def __init__(self, values: fields.Field[Any], most: int, **kwargs: Any) -> None:
        super().__init__(keys=Slug(), values=values, **kwargs)
        self.most = most

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        _check_count(value, self.most)
        try:
            return super()._deserialize(value, *args, **kwargs)  # type: ignore[no-untyped-call]
        except ValidationError as error:
            if not isinstance(error.messages, dict):
                raise
            # Say `demand.meat.sd`, where marshmallow says `demand.meat.value.sd`.
            found = {key: of.get("key") or of["value"] for key, of in error.messages.items()}
            raise ValidationError(found) from None


def _check_count(value: Any, most: int) -> None:
    if isinstance(value, list | dict) and len(value) > most:
        raise ValidationError(f"The limit is {most:,} entries, and this has {len(value):,}.")
