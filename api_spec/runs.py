"""A run's events and state, and what is arranged for it beforehand."""

from datetime import MAXYEAR, MINYEAR, datetime
from typing import Any

from marshmallow import ValidationError, fields, post_dump, validate, validates_schema

from api_spec.common import Notice
from api_spec.fields import MAX_EVENTS, Amount, Flag, Name, Number, Schema, Several, Slug, Text, doc

# For each kind: the fields that it must have, and those that it may have.
_TEMPERATURE = {"temperature", "temperature_unit"}
KINDS = {
    "pickup": ({"amount"}, {"category", "donor", "replaces", "note", *_TEMPERATURE}),
    "delivery": (
        {"agency", "demand", "amount"},
        {"category", "advised", "policy_version", "replaces", "top_up"}
        | {"received_by", "note", *_TEMPERATURE},
    ),
    "skip": ({"agency"}, {"replaces", "reason", "note"}),
    "loss": ({"amount"}, {"category", "replaces", "note"}),
    "void": ({"event"}, set[str]()),
    "finish": (set[str](), {"note"}),
}
SKIP_REASONS = ["closed", "needs_nothing", "ran_out", "no_time"]


def _check_year(at: datetime) -> None:
    """A phone's clock may be far out. Only the calendar's ends cannot be shown in local time."""
    if at.year in (MINYEAR, MAXYEAR):
        raise ValidationError(f"The year {at.year} cannot be right.")


class EventId(Text):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(128, shortest=1, **kwargs)


class Event(Schema):
    id = EventId(required=True, metadata=doc("Made by the client, and unique within the run."))
    at = fields.AwareDateTime(
        required=True,
        validate=_check_year,
        error_messages={"invalid_awareness": "Add the offset, such as -05:00 or Z."},
    )
    kind = fields.String(required=True, validate=validate.OneOf(list(KINDS)))
    category = Slug(allow_none=True, metadata=doc("May be left out when the route has only one."))
    amount = Amount(metadata=doc("For a pickup, delivery or loss."))
    agency = Slug(metadata=doc("For a delivery or skip."))
    demand = Amount(metadata=doc("For a delivery: what was asked."))
    advised = Amount(allow_none=True, metadata=doc("For a delivery."))
    policy_version = fields.Integer(
        strict=True, allow_none=True, validate=validate.Range(0, 2**31 - 1)
    )
    donor = Name(allow_none=True, metadata=doc("For a pickup: a donor's id, or any name."))
    event = EventId(metadata=doc("For a void: the event to undo."))
    replaces = EventId(metadata=doc("An event that this one corrects, and takes the place of."))
    reason = fields.String(
        allow_none=True,
        validate=validate.OneOf(
            [*SKIP_REASONS, None], error="Use one of: " + ", ".join(SKIP_REASONS)
        ),
        metadata=doc("For a skip. With none, an empty truck means `ran_out`."),
    )
    top_up = Flag(allow_none=True, metadata=doc("For a delivery of leftovers. It raises no flag."))
    received_by = Name(allow_none=True, metadata=doc("For a delivery."))
    temperature = Number(-100, 300, allow_none=True, metadata=doc("For a pickup or delivery."))
    temperature_unit = fields.String(allow_none=True, validate=validate.OneOf(["F", "C", None]))
    note = Text(allow_none=True, metadata=doc("For the dispatcher."))
    driver = fields.String(dump_only=True, metadata=doc("Absent if a dispatcher recorded it."))

    @validates_schema
    def fit_the_kind(self, data: dict[str, Any], **_: Any) -> None:
        kind = data["kind"]
        required, optional = KINDS[kind]
        given = {name for name, value in data.items() if value is not None} - {"id", "at", "kind"}
        # A category on an event with no amount says nothing, and harms nothing.
        stray = given - required - optional - {"category"}
        faults = {name: [f"A {kind} needs this."] for name in sorted(required - given)}
        faults |= {name: [f"A {kind} has no such field."] for name in sorted(stray)}
        if faults:
            raise ValidationError(faults)

    @post_dump
    def leave_out_nulls(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        return {name: value for name, value in data.items() if value not in (None, "")}


class EventOrFault(fields.Nested):
    """A bad event loads as its error, so that it cannot block the rest of its batch."""

    def deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        try:
            return self.schema.load(value)
        except ValidationError as error:
            return error


class Batch(Schema):
    events = Several(EventOrFault(Event), MAX_EVENTS, required=True)


class Receipt(Schema):
    id = fields.String(required=True, allow_none=True)
    status = fields.String(
        required=True, validate=validate.OneOf(["stored", "duplicate", "rejected"])
    )
    detail = fields.String(metadata=doc("Why it was rejected."))

    @post_dump
    def leave_out_no_detail(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        return {name: value for name, value in data.items() if value or name == "id"}


class Receipts(Schema):
    results = fields.List(fields.Nested(Receipt), required=True, metadata=doc("In the order sent."))


class RunFlag(Notice):
    event = fields.String(required=True)
    agency = fields.String(allow_none=True, metadata=doc("The one that the event names."))


class Cargo(Schema):
    supply = fields.Float(required=True, metadata=doc("What is on the truck. Never below 0."))
    min_fill_rate = fields.Float(required=True, metadata=doc("The lowest that an agency got."))
    advice_fill_rate = fields.Float(required=True, metadata=doc("The lowest, as advice counts it."))
    picked_up = fields.Float(required=True)
    delivered = fields.Float(required=True)
    lost = fields.Float(required=True)
    went_without = fields.Dict(
        fields.String(),
        fields.Float(),
        required=True,
        metadata=doc("Agencies that got none as it had run out, with their usual requests."),
    )


class Run(Schema):
    stops = fields.List(fields.String(), required=True)
    remaining = fields.List(
        fields.String(), required=True, metadata=doc("Stops neither served nor skipped.")
    )
    remaining_donors = fields.List(
        fields.String(), required=True, metadata=doc("Donors with a place and no pickup yet.")
    )
    driver = fields.String(attribute="lineup.driver", required=True, allow_none=True)
    finished = fields.Boolean(required=True)
    categories = fields.Dict(
        fields.String(), fields.Nested(Cargo), attribute="all_categories", required=True
    )
    unserved = fields.Dict(
        fields.String(),
        fields.String(validate=validate.OneOf([*SKIP_REASONS, "skipped", "missed"])),
        required=True,
        metadata=doc("Why each stop had no delivery. One not yet reached is not listed."),
    )
    flags = fields.List(fields.Nested(RunFlag), required=True)
    accepted_flags = fields.List(
        fields.Nested(RunFlag), required=True, metadata=doc("Those marked as fine.")
    )
    events = fields.List(fields.Nested(Event), required=True, metadata=doc("In the order stored."))


class StandIn(Schema):
    driver = Slug(required=True)


class CallQuery(Schema):
    category = Slug(metadata=doc("May be left out when the route has only one."))


class Call(CallQuery):
    demand = Amount(required=True)


class KnownDemands(Schema):
    known_demands = fields.Dict(
        fields.String(),
        fields.Dict(fields.String(), fields.Float()),
        required=True,
        metadata=doc("Requests phoned ahead, by category and then by agency."),
    )
