"""Asking for advice at a stop."""

from typing import Any

from marshmallow import ValidationError, fields, validate, validates_schema

from api_spec.common import Notice
from api_spec.fields import MAX_STOPS, Amount, BySlug, Day, Number, Schema, Several, Slug, doc

_STATE = ("supply", "min_fill_rate", "remaining", "remaining_donors")


class Question(Schema):
    agency = Slug(required=True)
    demand = Amount(required=True, metadata=doc("What the agency asks for."))
    category = Slug(metadata=doc("May be left out when the route has only one."))
    policy = fields.String(
        validate=validate.OneOf(["optimal", "generous", "tnd"]),
        metadata=doc("The default is `optimal`. Drivers are given `generous`."),
    )
    known_demands = BySlug(Amount(), MAX_STOPS, metadata=doc("Requests phoned ahead, by agency."))
    supply = Amount(metadata=doc("The load on the truck. Give this or `date`."))
    min_fill_rate = Number(0, 1, metadata=doc("The lowest so far. The default is 1."))
    remaining = Several(
        Slug(),
        MAX_STOPS,
        metadata=doc("The stops still to come. The default is those after this one."),
    )
    remaining_donors = Several(
        Slug(),
        MAX_STOPS,
        metadata=doc("The donors still to come. The default is those placed after this stop."),
    )
    date = Day(metadata=doc("Take the state from this date's run."))

    @validates_schema
    def give_the_state_in_one_way(self, data: dict[str, Any], **_: Any) -> None:
        if "date" not in data:
            if "supply" not in data:
                raise ValidationError("Give the load, or a `date` to read it from.", "supply")
        elif stated := [name for name in _STATE if name in data]:
            raise ValidationError("Leave this out: with `date`, the run says it.", stated[0])


class Advice(Schema):
    allocation = fields.Float(required=True, metadata=doc("What to hand over."))
    exact_allocation = fields.Float(required=True, metadata=doc("Before rounding."))
    fill_rate = fields.Float(required=True)
    min_fill_rate = fields.Float(required=True, metadata=doc("Send this at the next stop."))
    supply_after = fields.Float(required=True, metadata=doc("Send this at the next stop."))
    expected_min_fill_rate = fields.Float(
        required=True, metadata=doc("Of the whole route, if later stops follow optimal advice.")
    )
    category = fields.String(required=True)
    policy = fields.String(required=True)
    source = fields.String(
        required=True, validate=validate.OneOf(["table", "replanned", "formula"])
    )
    policy_version = fields.Integer(
        required=True, allow_none=True, metadata=doc("Null when no published table was used.")
    )
    warnings = fields.List(fields.Nested(Notice), required=True)
