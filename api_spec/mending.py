"""Putting records and runs right, and changing the calendar."""

from marshmallow import fields, validate

from api_spec.fields import Day, Flag, Name, Schema, Slug, Text, doc
from api_spec.runs import EventId

KINDS = ["agency", "donor", "driver", "route", "truck"]


class Merge(Schema):
    into = Slug(required=True, metadata=doc("The agency that stays."))


class ArchiveQuery(Schema):
    from_routes = fields.Boolean(
        load_default=False,
        metadata=doc("Take it off its routes first. A route left with no stop is archived too."),
    )


class Restoring(Schema):
    kind = fields.String(required=True, validate=validate.OneOf(KINDS))
    id = Slug(required=True)


class Archived(Restoring):
    name = fields.String(required=True)
    merged_into = fields.String(required=True, allow_none=True)


class Change(Schema):
    id = fields.String(required=True)
    at = fields.AwareDateTime(required=True)
    by = fields.String(required=True, allow_none=True, metadata=doc("The label of their token."))
    summary = fields.String(required=True)


class Move(Schema):
    to = Day(required=True)


class FlagVerdict(Schema):
    event = EventId(required=True)
    code = Slug(required=True)
    fine = Flag(load_default=True, metadata=doc("False flags it again."))


class AddedStop(Schema):
    after = Slug(allow_none=True, metadata=doc("The stop before it. With none, it comes first."))


class Holiday(Schema):
    date = Day(dump_only=True)
    name = Name(load_default="Holiday")


class Closure(Schema):
    id = fields.String(dump_only=True)
    first = Day(data_key="from", required=True)
    last = Day(data_key="to", required=True, metadata=doc("The last date, which is included."))
    note = Text(200)
