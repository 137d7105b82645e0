"""What a phone keeps for the coming days."""

from marshmallow import fields

from api_spec.common import page_of
from api_spec.fields import Day, Schema, doc
from api_spec.runs import KnownDemands


class Place(Schema):
    id = fields.String(required=True)
    name = fields.String(required=True)
    address = fields.String(required=True)
    phone = fields.String(required=True)
    notes = fields.String(required=True)
    hours = fields.String(
        required=True, allow_none=True, metadata=doc("When it is open, in English words.")
    )
    latitude = fields.Float(allow_none=True)
    longitude = fields.Float(allow_none=True)


class AgendaDay(KnownDemands):
    date = Day(required=True)


class Assignment(Schema):
    id = fields.String(required=True)
    name = fields.String(required=True)
    stops = fields.List(fields.Nested(Place), required=True)
    donors = fields.List(fields.Nested(Place), required=True)
    days = fields.List(
        fields.Nested(AgendaDay),
        required=True,
        metadata=doc("When, in the next seven days, the caller is due to drive it."),
    )


class Person(Schema):
    id = fields.String(required=True)
    name = fields.String(required=True)


class Agenda(page_of(Assignment)):  # type: ignore[misc]
    today = Day(required=True)
    timezone = fields.String(required=True, metadata=doc("The food bank's, by IANA name."))
    unit = fields.String(required=True)
    driver = fields.Nested(Person, required=True, allow_none=True)
