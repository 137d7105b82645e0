"""A week's runs."""

from marshmallow import fields, validate

from api_spec.fields import Day, Schema, doc


class WeekQuery(Schema):
    date = Day(metadata=doc("Any date in the week. The default is today."))


class Booking(Schema):
    route = fields.String(attribute="route.id", required=True)
    date = Day(required=True)
    status = fields.String(
        required=True,
        validate=validate.OneOf(["goes", "cancelled", "moved", "holiday", "no_stops"]),
    )
    driver = fields.String(required=True, allow_none=True)
    stand_in = fields.Boolean(required=True)
    truck = fields.String(attribute="route.truck", required=True, allow_none=True)
    stops = fields.Integer(required=True, metadata=doc("How many it makes on that date."))
    moved_to = Day(required=True, allow_none=True)


class Clash(Schema):
    date = Day(required=True)
    kind = fields.String(required=True, validate=validate.OneOf(["driver", "truck"]))
    id = fields.String(required=True)
    routes = fields.List(fields.String(), required=True)


class Week(Schema):
    days = fields.List(Day(), required=True, metadata=doc("From Monday."))
    holidays = fields.Dict(Day(), fields.String(), required=True)
    runs = fields.List(fields.Nested(Booking), attribute="bookings", required=True)
    clashes = fields.List(
        fields.Nested(Clash),
        required=True,
        metadata=doc("From today on, each driver or truck on routes that may be out at once."),
    )
    unrouted = fields.List(
        fields.String(), required=True, metadata=doc("The agencies that are on no route.")
    )
