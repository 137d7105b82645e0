"""A day's loading sheet. Amounts go by category, and fill rates are from 0 to 1."""

from typing import Any

from marshmallow import fields

from api_spec.common import Notice
from api_spec.fields import Amount, BySlug, Day, Schema, doc

MAX_FOOD_CATEGORIES = 200  # the routes of one day need not share their categories


def _by_category(description: str, **kwargs: Any) -> fields.Dict:
    return fields.Dict(
        fields.String(), fields.Float(), required=True, metadata=doc(description), **kwargs
    )


class DayFood(Schema):
    food = BySlug(
        Amount(),
        MAX_FOOD_CATEGORIES,
        required=True,
        metadata=doc("The day's food at the depot, with what trucks have already left with."),
    )


class TruckLoad(Schema):
    route = fields.String(attribute="departure.route.id", required=True)
    truck = fields.String(attribute="departure.route.truck", required=True, allow_none=True)
    has_left = fields.Boolean(attribute="departure.has_left", required=True)
    is_full = fields.Boolean(required=True)
    # A schema's own method is called `load`.
    amounts = _by_category(
        "For a truck that has left, what it took.", attribute="load", data_key="load"
    )
    fill_rates = _by_category("The expected lowest, in each category that its stops ask for.")
    expected_min_fill_rate = fields.Float(
        required=True, metadata=doc("Over the categories that there is any food of.")
    )
    load_if_shared_again = _by_category("Null if it would be about the same.", allow_none=True)


class LoadingSheet(DayFood):
    date = Day(required=True)
    saved_at = fields.DateTime(required=True)
    outdated = fields.Boolean(
        required=True, metadata=doc("The day has changed. Send `food` again for new loads.")
    )
    expected_min_fill_rate = fields.Float(
        required=True, allow_none=True, metadata=doc("The worst route's. Null if none goes out.")
    )
    routes = fields.List(fields.Nested(TruckLoad), attribute="lines", required=True)
    left_over = _by_category("What stays at the depot.")
    notices = fields.List(fields.Nested(Notice), required=True)
