"""A phone's refresh."""

from typing import Any

from marshmallow import fields, pre_dump

from api_spec.agenda import Person, Place
from api_spec.fields import Day, Schema, doc
from api_spec.runs import Event, KnownDemands

_TAG = "Download the table again when this changes."


class UsualDonation(Schema):
    mean = fields.Float(required=True)
    usual_low = fields.Float(required=True, metadata=doc("Question a smaller pickup, unless 0."))
    usual_high = fields.Float(required=True, metadata=doc("Question a larger pickup."))

    @pre_dump
    def describe(self, distribution: Any, **_: Any) -> Any:
        return distribution.profile


class PhoneDonor(Place):
    usual = fields.Dict(
        fields.String(), fields.Nested(UsualDonation), attribute="believed", required=True
    )


class PhoneDay(KnownDemands):
    date = Day(required=True)
    table = fields.String(
        required=True, metadata=doc(f"{_TAG} If it is not the route's, ask with `?date=`.")
    )
    stated_demands = fields.Dict(
        fields.String(),
        fields.Dict(fields.String(), fields.Float()),
        required=True,
        metadata=doc("What agencies said on their own pages, as `known_demands`, which wins."),
    )
    suggested_load = fields.Dict(
        fields.String(),
        fields.Float(),
        required=True,
        metadata=doc("What to take from the depot, by category. Empty with no loading sheet."),
    )


class PhoneRoute(Schema):
    id = fields.String(required=True)
    name = fields.String(required=True)
    own = fields.Boolean(required=True, metadata=doc("Whether it may be started on any day."))
    table = fields.String(required=True, metadata=doc(_TAG))
    typical_supply = fields.Dict(fields.String(), fields.Float(), required=True)
    agencies = fields.List(
        fields.Nested(Place), required=True, metadata=doc("Of the route, and of each of its days.")
    )
    donors = fields.List(fields.Nested(PhoneDonor), required=True)
    days = fields.List(
        fields.Nested(PhoneDay),
        required=True,
        metadata=doc("When the caller is due in the next seven days, and any run that is open."),
    )


class OpenRun(Schema):
    route = fields.String(required=True)
    date = Day(required=True)
    events = fields.List(fields.Nested(Event), required=True, metadata=doc("In the order stored."))


class EarlierRun(Schema):
    route = fields.String(required=True)
    date = Day(required=True)
    count = fields.Integer(required=True, metadata=doc("Of its events."))
    last_event = fields.String(required=True, metadata=doc("The id of the one stored last."))


class Refresh(Schema):
    today = Day(required=True)
    timezone = fields.String(required=True, metadata=doc("The food bank's, by IANA name."))
    unit = fields.String(required=True)
    driver = fields.Nested(Person, required=True, allow_none=True)
    routes = fields.List(fields.Nested(PhoneRoute), required=True)
    runs = fields.List(fields.Nested(OpenRun), required=True, metadata=doc("Yesterday and today."))
    earlier_runs = fields.List(
        fields.Nested(EarlierRun),
        required=True,
        metadata=doc("The 30 days before. A phone that holds other events resends them."),
    )
