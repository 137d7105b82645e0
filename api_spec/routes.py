"""Routes, their jobs, and their published tables."""

from typing import Any

from marshmallow import fields, validate

from api_spec.fields import (
    MAX_AMOUNT,
    MAX_CATEGORIES,
    MAX_STOPS,
    Amount,
    BySlug,
    Day,
    Editable,
    Name,
    Number,
    Schema,
    Several,
    Slug,
    Text,
    doc,
)
from api_spec.places import TimeOfDay


class TypicalSupply(fields.Raw):
    _one, _each = Amount(), BySlug(Amount(), MAX_CATEGORIES)

    def __init__(self) -> None:
        amount = {"type": "number", "minimum": 0, "maximum": MAX_AMOUNT}
        forms = [amount, {"type": "object", "additionalProperties": amount}, {"type": "null"}]
        description = "The usual load: of every category, or by category."
        super().__init__(allow_none=True, metadata=doc(description, anyOf=forms))

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return (self._each if isinstance(value, dict) else self._one).deserialize(value)


class Route(Editable):
    KEPT_IF_OMITTED = ("pickup_after", "truck", "start")

    name = Name(required=True)
    stops = Several(Slug(), MAX_STOPS, least=1, required=True, metadata=doc("Agencies, in order."))
    increment = Number(
        0.001, MAX_AMOUNT, metadata=doc("Advice is a multiple of this. The default is 1.")
    )
    typical_supply = TypicalSupply()
    donors = Several(Slug(), MAX_STOPS, metadata=doc("The default is those in `pickup_after`."))
    pickup_after = BySlug(
        Slug(),
        MAX_STOPS,
        metadata=doc(
            "For each donor, the agency that it follows. A donor with no place comes before the "
            "first stop. If omitted, it stays as it is."
        ),
    )
    driver = Slug(allow_none=True, metadata=doc("The usual driver."))
    truck = Slug(allow_none=True, metadata=doc("If omitted, it stays as it is."))
    start = TimeOfDay(
        allow_none=True,
        metadata=doc("Null is when its truck leaves, or 08:00. If omitted, it stays as it is."),
    )
    schedule = Text(
        allow_none=True,
        metadata=doc(
            "An RFC 5545 rule, alone or with DTSTART, EXDATE and RDATE lines.",
            example="FREQ=MONTHLY;BYDAY=2TU",
        ),
    )
    policy_version = fields.Integer(
        dump_only=True, allow_none=True, metadata=doc("Null until the latest change is solved.")
    )
    job = fields.String(dump_only=True, metadata=doc("The job that the latest change queued."))
    failure = fields.String(
        dump_only=True, allow_none=True, metadata=doc("Why the last solve failed, if it did.")
    )


class Queued(Schema):
    job = fields.String(required=True)


class Progress(Schema):
    done = fields.Integer(required=True)
    total = fields.Integer(required=True)


class Job(Schema):
    id = fields.String(required=True)
    kind = fields.String(required=True)
    status = fields.String(
        required=True, validate=validate.OneOf(["queued", "running", "done", "failed"])
    )
    progress = fields.Nested(Progress, required=True)
    error = fields.String(required=True, allow_none=True, metadata=doc("The cause of a failure."))
    created_at = fields.AwareDateTime(required=True)


class PolicyQuery(Schema):
    date = Day(metadata=doc("The table of this date's run: its stops, and its phoned-in requests."))
    version = fields.Integer(
        validate=validate.Range(1, 2**31 - 1), metadata=doc("This version, current or not.")
    )


class PrintoutQuery(Schema):
    date = Day(metadata=doc("Print this date's driver, stops and requests."))
    lang = Text(20, metadata=doc("Such as `es`. The default is the `Accept-Language`."))


class PolicyTable(Schema):
    """Described in full in docs/table-format.md."""

    class Meta:
        unknown = "include"

    format = fields.Integer(required=True)
    version = fields.Integer(required=True)
    route = fields.String(required=True)
    unit = fields.String(required=True)
    increment = fields.Float(required=True)
    stops = fields.List(fields.String(), required=True)
    categories = fields.Dict(required=True)
