"""The food bank's own record, its trucks, and plans for the week's routes."""

from marshmallow import fields, validate

from api_spec.fields import (
    MAX_CATEGORIES,
    MAX_STOPS,
    SLUG,
    Amount,
    BySlug,
    Editable,
    Flag,
    Name,
    Number,
    Schema,
    Several,
    Text,
    doc,
)
from api_spec.places import Location, TimeOfDay, Whole

WEEKDAYS = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"]
MAX_PINS = 2_000

_ID = SLUG.pattern.strip("^$")
_STOP = validate.Regexp(rf"^(agency|donor)\.{_ID}$", error="Write a stop as agency.ID or donor.ID.")
_TRIP = validate.Regexp(
    rf"^{_ID}\.({'|'.join(WEEKDAYS)})$", error="Write a trip as a truck's id and a day: van.TU."
)


class FoodBank(Editable):
    name = Name(required=True)
    address = Text()
    phone = Text(200)
    latitude = Number(-90, 90, allow_none=True, metadata=doc("Of the depot."))
    longitude = Number(-180, 180, allow_none=True)
    location = fields.Nested(Location, dump_only=True, allow_none=True)

    class Meta:
        exclude = ("id",)


class Truck(Editable):
    name = Name(required=True)
    days = Several(
        fields.String(validate=validate.OneOf(WEEKDAYS)),
        len(WEEKDAYS),
        least=1,
        metadata=doc("It can drive one route on each. The default is Monday to Friday."),
    )
    capacity = Amount(allow_none=True, metadata=doc("For all categories together. Null: no limit."))
    start = TimeOfDay(metadata=doc("When it leaves the depot. The default is 08:00."))
    shift_hours = Number(1, 24, metadata=doc("The longest that it may be out. The default is 10."))
    most_stops = Whole(1, MAX_STOPS, allow_none=True, metadata=doc("Agencies on one route."))


class PlanQuestion(Schema):
    supply = BySlug(
        Amount(),
        MAX_CATEGORIES,
        required=True,
        metadata=doc("The week's food at the depot, by category.", example={"food": 12000}),
    )
    equal_loads = Flag(metadata=doc("Give every truck the same, and not what is fairest."))
    pins = fields.Dict(
        fields.String(validate=_STOP),
        fields.String(validate=_TRIP),
        validate=validate.Length(max=MAX_PINS),
        metadata=doc("The trip that a stop must be on.", example={"agency.mill": "van.TU"}),
    )


class StopMove(Schema):
    stop = fields.String(required=True, validate=_STOP, metadata=doc("agency.ID or donor.ID."))
    trip = fields.String(
        required=True,
        allow_none=True,
        validate=_TRIP,
        metadata=doc("A truck and a day, as in van.TU. Null takes the stop off the plan."),
    )
    position = Whole(0, 2 * MAX_STOPS, metadata=doc("From 0. The default adds least driving."))
    pinned = Flag(metadata=doc("Whether to list it in `pins`. By default a pin follows its stop."))


class Undoing(Schema):
    later_edits = fields.String(
        validate=validate.OneOf(["keep", "discard"]),
        metadata=doc("What is to become of edits made since to the same fields of its routes."),
    )


class Visit(Schema):
    stop = fields.String(required=True, metadata=doc("agency.ID or donor.ID."))
    name = fields.String(required=True, attribute="site.name")
    arrives = TimeOfDay(required=True, allow_none=True, metadata=doc("Null if it is unknown."))
    begins = TimeOfDay(required=True, allow_none=True, metadata=doc("After any wait for opening."))


class Timetable(Schema):
    start = TimeOfDay(required=True)
    visits = fields.List(fields.Nested(Visit), required=True)
    returns = TimeOfDay(required=True, allow_none=True)
    distance_km = fields.Float(required=True, allow_none=True)
    faults = fields.List(fields.String(), required=True, metadata=doc("Limits that it breaks."))
    by_road = fields.Boolean(required=True, metadata=doc("False where travel is estimated."))
    notices = fields.List(fields.String(), required=True, metadata=doc("Of the road server."))


class PlannedRoute(Schema):
    trip = fields.String(required=True, attribute="id", metadata=doc("In `in_use`, a route's id."))
    name = fields.String(required=True)
    replaces = fields.Function(
        lambda planned: planned.replaces and planned.replaces.id,
        metadata=doc("The route whose id, name and driver it keeps.", type=["string", "null"]),
    )
    timetable = fields.Nested(Timetable, required=True)
    supply = fields.Dict(fields.String(), fields.Float(), required=True, attribute="load")
    expected_min_fill_rate = fields.Float(required=True)


class Unserved(Schema):
    stop = fields.String(required=True)
    name = fields.String(required=True, attribute="site.name")
    reason = fields.String(required=True)


class Plan(Schema):
    extra_driving = fields.Float(
        attribute="layout.extra_driving",
        allow_none=True,
        metadata=doc("The share over the shortest plan that the planner was allowed."),
    )
    rearranged = fields.Boolean(attribute="layout.rearranged")
    distance_km = fields.Float(required=True, allow_none=True)
    expected_min_fill_rate = fields.Float(required=True, metadata=doc("Of the worst route."))
    routes = fields.List(fields.Nested(PlannedRoute), required=True)
    left_over = fields.Dict(fields.String(), fields.Float(), required=True)
    unserved = fields.List(fields.Nested(Unserved), required=True)
    retires = fields.Function(
        lambda plan: [route.id for route in plan.retires],
        metadata=doc(
            "The routes that applying it archives.", type="array", items={"type": "string"}
        ),
    )


class Proposal(Schema):
    id = fields.String(required=True, attribute="proposal.id")
    revision = fields.Integer(required=True, attribute="proposal.revision")
    status = fields.String(
        required=True,
        attribute="proposal.status",
        validate=validate.OneOf(["queued", "running", "done", "failed"]),
    )
    error = fields.String(required=True, allow_none=True, attribute="proposal.error")
    question = fields.Nested(PlanQuestion, required=True, attribute="proposal.question")
    applied = fields.Integer(
        required=True,
        allow_none=True,
        attribute="proposal.applied",
        metadata=doc("The number of the plan that was applied."),
    )
    plans = fields.List(
        fields.Nested(Plan), required=True, metadata=doc("The shortest, and then fairer ones.")
    )
    in_use = fields.Nested(
        Plan,
        required=True,
        allow_none=True,
        metadata=doc("The routes in use, each driven once, with the same food."),
    )
