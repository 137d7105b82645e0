"""Reports over a range of dates."""

from marshmallow import fields, validate

from api_spec.fields import Day, Schema, doc

TABLES = ["agencies", "routes", "donors", "replay", "unserved"]


class ReportQuery(Schema):
    first = Day(data_key="from", required=True, metadata=doc("The first date."))
    last = Day(data_key="to", required=True, metadata=doc("The last date, which is included."))


class ReportReplayQuery(ReportQuery):
    replay = fields.String(
        load_default="wait",
        validate=validate.OneOf(["wait", "job", "none"]),
        metadata=doc(
            "`wait` for the replay; take a long one as a `job`, and ask again when that is done; "
            "or `none`, for the totals alone."
        ),
    )


class ReportTableQuery(ReportQuery):
    table = fields.String(load_default=TABLES[0], validate=validate.OneOf(TABLES))


class AgencyTotal(Schema):
    agency = fields.String(required=True)
    name = fields.String(required=True)
    category = fields.String(
        required=True, allow_none=True, metadata=doc("Null if the agency was only ever skipped.")
    )
    visits = fields.Integer(required=True)
    skips = fields.Integer(required=True, metadata=doc("Of the agency, whatever the category."))
    excused = fields.Integer(
        required=True, metadata=doc("The skips on which it was closed or needed nothing.")
    )
    missed = fields.Integer(
        required=True, metadata=doc("Runs that had food for it and did not reach it.")
    )
    went_without = fields.Integer(
        required=True, metadata=doc("Runs that had run out. Each counts as a fill rate of 0.")
    )
    requested = fields.Float(required=True)
    estimated = fields.Float(
        required=True, metadata=doc("The part of `requested` that is its usual, on those runs.")
    )
    received = fields.Float(required=True)
    fill_rate = fields.Float(
        required=True,
        allow_none=True,
        metadata=doc("The share of its requests that was met. 1 if it asked for nothing."),
    )
    lowest_fill_rate = fields.Float(required=True, allow_none=True, metadata=doc("On one visit."))


class RouteTotal(Schema):
    route = fields.String(required=True)
    name = fields.String(required=True)
    category = fields.String(required=True)
    runs = fields.Integer(required=True)
    picked_up = fields.Float(required=True)
    delivered = fields.Float(required=True)
    lost = fields.Float(required=True)
    left_over = fields.Float(required=True, metadata=doc("On runs that are over."))
    advised = fields.Integer(required=True, metadata=doc("Deliveries that recorded their advice."))
    followed = fields.Integer(required=True, metadata=doc("Those within 2% of it."))


class DonorTotal(Schema):
    donor = fields.String(required=True, allow_none=True, metadata=doc("As the pickups name it."))
    name = fields.String(required=True)
    category = fields.String(required=True)
    pickups = fields.Integer(required=True)
    amount = fields.Float(required=True)


class MonthTotal(Schema):
    month = fields.Date(required=True, metadata=doc("Its first day."))
    runs = fields.Integer(required=True)
    delivered = fields.Float(required=True)


class UnservedStop(Schema):
    date = fields.Date(required=True)
    route = fields.String(required=True)
    agency = fields.String(required=True)
    name = fields.String(required=True)
    reason = fields.String(required=True, validate=validate.OneOf(["ran_out", "no_time", "missed"]))
    category = fields.String(required=True, allow_none=True, metadata=doc("What had run out."))
    estimated = fields.Float(required=True, allow_none=True, metadata=doc("Its usual request."))


class ReplayedPolicy(Schema):
    policy = fields.String(required=True, metadata=doc("A policy, `recorded` or `hindsight`."))
    name = fields.String(required=True)
    min_fill_rate = fields.Float(required=True, metadata=doc("The average over the loads."))
    left_over = fields.Float(required=True, metadata=doc("The average over the loads."))


class Replay(Schema):
    replayed = fields.Integer(required=True, metadata=doc("Loads: one category on one run each."))
    unsuitable = fields.Integer(
        required=True,
        metadata=doc("Loads left out: unfinished, changed unforeseeably, or not adding up."),
    )
    beyond_limit = fields.Integer(
        required=True, metadata=doc("Loads left out as older than the latest 3,000 stops.")
    )
    policies = fields.List(fields.Nested(ReplayedPolicy), required=True)


class Report(Schema):
    first = fields.Date(data_key="from", required=True)
    last = fields.Date(data_key="to", required=True)
    unit = fields.String(required=True)
    runs = fields.Integer(required=True)
    future_runs = fields.Integer(
        required=True, metadata=doc("Runs left out because their dates have not come.")
    )
    agencies = fields.List(
        fields.Nested(AgencyTotal), required=True, metadata=doc("Worst served first.")
    )
    routes = fields.List(fields.Nested(RouteTotal), required=True)
    donors = fields.List(fields.Nested(DonorTotal), required=True)
    months = fields.List(fields.Nested(MonthTotal), required=True)
    unserved = fields.List(
        fields.Nested(UnservedStop),
        required=True,
        metadata=doc("Stops that went without or were missed, latest first."),
    )
    replay = fields.Nested(
        Replay, required=True, allow_none=True, metadata=doc("Never null with `replay=wait`.")
    )
    job = fields.String(attribute="job.id", metadata=doc("The job that is making the replay."))
