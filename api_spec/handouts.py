"""A donor's receipt, an agency's statement and the report for the board."""

from marshmallow import fields

from api_spec.fields import Editable, Schema, Text, doc
from api_spec.reports import AgencyTotal, MonthTotal, Replay


class ReceiptWording(Editable):
    text = Text(4_000, required=True, metadata=doc("Plain text. Empty brings back the standard."))


class Party(Schema):
    name = fields.String(required=True)
    address = fields.String(required=True)
    phone = fields.String(required=True)


class Handout(Schema):
    food_bank = fields.Nested(Party, required=True, metadata=doc("Blank until it has been saved."))
    first = fields.Date(attribute="period.first", data_key="from", required=True)
    last = fields.Date(attribute="period.last", data_key="to", required=True)
    issued = fields.Date(
        attribute="period.today", required=True, metadata=doc("Nothing dated later is counted.")
    )


class Gift(Schema):
    date = fields.Date(required=True)
    category = fields.String(required=True)
    amount = fields.Float(required=True)


class DonorReceipt(Handout):
    donor = fields.Nested(Party, required=True)
    unit = fields.String(required=True)
    total = fields.Float(required=True)
    by_category = fields.Dict(fields.String(), fields.Float(), required=True)
    gifts = fields.List(fields.Nested(Gift), required=True, metadata=doc("Earliest first."))
    wording = fields.String(required=True)


class StatementLine(Schema):
    date = fields.Date(required=True)
    category = fields.String(required=True, allow_none=True)
    requested = fields.Float(required=True, allow_none=True)
    is_estimate = fields.Boolean(
        required=True, metadata=doc("It went without, and `requested` is its usual request.")
    )
    received = fields.Float(required=True)
    fill_rate = fields.Float(required=True, allow_none=True)
    received_by = fields.String(required=True, allow_none=True)
    reason = fields.String(required=True, allow_none=True, metadata=doc("Why nothing came."))


class Statement(Handout):
    agency = fields.Nested(Party, required=True)
    unit = fields.String(required=True)
    received = fields.Float(required=True)
    totals = fields.List(
        fields.Nested(AgencyTotal), required=True, metadata=doc("Its rows of the report.")
    )
    lines = fields.List(fields.Nested(StatementLine), required=True)


class BoardReport(Handout):
    unit = fields.String(attribute="report.unit", required=True)
    runs = fields.Integer(attribute="report.runs", required=True)
    delivered = fields.Float(attribute="report.delivered", required=True)
    pounds = fields.Float(
        required=True, allow_none=True, metadata=doc("Null unless the unit is lb, kg, oz or g.")
    )
    meals = fields.Integer(required=True, allow_none=True, metadata=doc("At 1.2 lb each."))
    agencies_served = fields.Integer(attribute="report.agencies_served", required=True)
    stops_without = fields.Integer(attribute="report.stops_without", required=True)
    stops_missed = fields.Integer(attribute="report.stops_missed", required=True)
    months = fields.List(fields.Nested(MonthTotal), required=True)
    replay = fields.Nested(Replay, attribute="report.replay", required=True)
