"""An agency's past requests."""

from marshmallow import fields, validate

from api_spec.fields import Day, Schema, Slug, doc


class HistoryQuery(Schema):
    first = Day(data_key="from", metadata=doc("The first date."))
    last = Day(data_key="to", metadata=doc("The last date, which is included."))


class VisitQuery(Schema):
    category = Slug(metadata=doc("Default: every category of the visit."))


class PastRequest(Schema):
    date = Day(required=True)
    category = fields.String(required=True)
    amount = fields.Float(required=True)
    source = fields.String(
        required=True,
        validate=validate.OneOf(["run", "sheet", "delivered"]),
        metadata=doc("`delivered` is a sheet of what was handed over."),
    )
    removed = fields.Boolean(required=True)


class History(Schema):
    items = fields.List(fields.Nested(PastRequest), required=True)
