"""A route's analysis. Stops go by agency id, and fill rates are from 0 to 1."""

from typing import Any

from marshmallow import fields, post_load, validate

from api_spec.fields import MAX_STOPS, SLUG, Amount, Number, Schema, Several, Slug, doc

_ID = SLUG.pattern.strip("^$")


def _figure(description: str | None = None) -> fields.Float:
    return fields.Float(required=True, metadata=doc(description) if description else {})


class Inquiry(Schema):
    supply = Amount(in_query=True, metadata=doc("The load. The default is `typical_supply`."))
    category = Slug(metadata=doc("May be left out when the route has only one."))
    target = Number(0.01, 1, in_query=True, metadata=doc("A fill rate. The default is 0.9."))
    first = Slug(metadata=doc("An agency that has to come first."))
    last = Slug(metadata=doc("An agency that has to come last."))
    before = Several(
        fields.String(validate=validate.Regexp(f"^{_ID},{_ID}$", error="Write two ids as `a,b`.")),
        MAX_STOPS,
        metadata=doc("`a,b` keeps agency a before agency b. May be repeated."),
    )
    detour = Number(
        0,
        100,
        in_query=True,
        metadata=doc("The most extra distance for `best_order`: 0.1 is 10%. The default is any."),
    )

    @post_load
    def split_pairs(self, data: dict[str, Any], **_: Any) -> dict[str, Any]:
        return data | {"before": [tuple(pair.split(",")) for pair in data.get("before", ())]}


class AnalysedStop(Schema):
    name = fields.String(required=True, metadata=doc("The agency's id."))
    mean = _figure()
    sd = _figure()


class Evaluation(Schema):
    name = fields.String(required=True)
    expected_min_fill_rate = _figure()
    standard_error = _figure("0 where the result is exact.")
    expected_fill_rates = fields.List(fields.Float(), required=True, metadata=doc("By stop."))
    expected_allocations = fields.List(fields.Float(), required=True, metadata=doc("By stop."))
    expected_waste = _figure("What is left on the truck, on average.")
    exact = fields.Boolean(required=True, metadata=doc("False where it was simulated."))


class Order(Schema):
    stops = fields.List(fields.String(), required=True)
    expected_min_fill_rate = _figure()
    gain = _figure("Over the route's own order.")
    method = fields.String(required=True)
    exact = fields.Boolean(required=True, metadata=doc("False for a rule or a local search."))
    tolerance = fields.Float(
        required=True, allow_none=True, metadata=doc("No order is better by more than this.")
    )


class Driving(Schema):
    distance_km = _figure("From the depot and back.")
    minutes = _figure("With the stops, and any waiting for them to open.")
    extra_km = _figure("Over the route's own order. Below 0 it is a saving.")
    extra_minutes = _figure()
    faults = fields.List(
        fields.String(), required=True, metadata=doc("Hours or a shift that it still breaks.")
    )
    faults_now = fields.List(
        fields.String(), required=True, metadata=doc("Those that the route's own order breaks.")
    )
    by_road = fields.Boolean(required=True, metadata=doc("False where travel is estimated."))
    notices = fields.List(fields.String(), required=True)


class BestOrder(Order):
    pickup_after = fields.Dict(
        fields.String(), fields.String(), required=True, metadata=doc("Save it with `stops`.")
    )
    driving = fields.Nested(
        Driving,
        required=True,
        allow_none=True,
        metadata=doc("Null if it is unknown. The order then heeds neither roads nor hours."),
    )


class AnalysedDonor(Schema):
    name = fields.String(required=True, metadata=doc("The donor's id."))
    after = fields.String(required=True, metadata=doc("The agency that it follows."))
    mean = _figure()
    sd = _figure()


class CompleteInformation(Schema):
    expected_min_fill_rate = _figure("With every request known beforehand.")
    gain = _figure()
    standard_error = _figure()


class ValueOfCall(Schema):
    name = fields.String(required=True, metadata=doc("The agency's id."))
    expected_min_fill_rate = _figure("With this one request known beforehand.")
    gain = _figure()
    share = _figure("Of the gain from knowing every request.")


class Information(Schema):
    complete = fields.Nested(CompleteInformation, required=True)
    calls = fields.List(fields.Nested(ValueOfCall), required=True, metadata=doc("Best first."))


class Threshold(Schema):
    name = fields.String(required=True, metadata=doc("The agency's id."))
    expected_supply = _figure("The load on arrival, on average.")
    largest_full_request = _figure("The largest request that this load meets in full.")
    supply_for_mean_request = _figure("The load on arrival that meets the mean request in full.")


class CurvePoint(Schema):
    supply = _figure()
    expected_min_fill_rate = _figure()


class Analysis(Schema):
    category = fields.String(required=True)
    supply = _figure()
    expected_min_fill_rate = _figure("In the route's own order, with optimal advice.")
    stops = fields.List(fields.Nested(AnalysedStop), required=True)
    policies = fields.List(fields.Nested(Evaluation), required=True)
    cv_order = fields.Nested(Order, required=True)
    best_order = fields.Nested(BestOrder, required=True)
    driving_unknown = fields.String(
        required=True, allow_none=True, metadata=doc("Why `best_order.driving` is null.")
    )
    donors = fields.List(
        fields.Nested(AnalysedDonor), required=True, metadata=doc("Counted on beside `supply`.")
    )
    information = fields.Nested(Information, required=True)
    thresholds = fields.List(fields.Nested(Threshold), required=True)
    target = _figure()
    supply_for_target = _figure("The least load that reaches `target`.")
    curve = fields.List(fields.Nested(CurvePoint), required=True)
