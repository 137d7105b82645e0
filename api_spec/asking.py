"""Agencies' links, and the requests that they state ahead."""

from marshmallow import fields

from api_spec.agencies import Distribution
from api_spec.fields import Schema, doc


class AgencyLink(Schema):
    link = fields.String(required=True, metadata=doc("Shown only this once."))


class StatedRequest(Schema):
    agency = fields.String(required=True)
    category = fields.String(required=True)
    stated = fields.Float(required=True)
    counted = fields.Nested(
        Distribution, required=True, metadata=doc("What the request counts as in the advice.")
    )
    phoned = fields.Float(
        required=True, allow_none=True, metadata=doc("A phoned-in request, which wins.")
    )


class AgencyToPhone(Schema):
    id = fields.String(required=True)
    name = fields.String(required=True)
    phone = fields.String(required=True)


class RollCall(Schema):
    answers = fields.List(fields.Nested(StatedRequest), required=True)
    answered = fields.List(
        fields.String(), required=True, metadata=doc("Stops that stated or phoned in a request.")
    )
    waiting = fields.List(
        fields.String(), required=True, metadata=doc("Stops to come that have done neither.")
    )
    to_phone = fields.List(
        fields.Nested(AgencyToPhone), required=True, metadata=doc("The most worthwhile first.")
    )


class Trust(Schema):
    visits = fields.Integer(required=True, metadata=doc("Stated requests that it is learned from."))
    ratio = fields.Float(required=True, metadata=doc("Of what is stated to what is then asked."))
    weight = fields.Float(
        required=True, metadata=doc("From 1, the stated request alone, to 0, the history alone.")
    )
    cv = fields.Float(required=True, metadata=doc("Of what is asked, around what was expected."))


class TrackRecord(Schema):
    categories = fields.Dict(fields.String(), fields.Nested(Trust), required=True)
