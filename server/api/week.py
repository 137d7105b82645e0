"""A week's runs."""

from typing import Any

from api_spec.week import Week, WeekQuery
from records.planning import week
from server.api.blueprint import Blueprint
from server.web.context import current_bank

blueprint = Blueprint("week", "Who drives what.")


@blueprint.get("/week")
@blueprint.arguments(WeekQuery, location="query")
@blueprint.response(200, Week)
def get_week(query: dict[str, Any]) -> object:
    """List a week's runs, drivers and trucks that are booked twice, and agencies on no route

    A route with no schedule is listed only on dates for which it is arranged or has been driven.
    """
    bank = current_bank()
    return week.around(bank, query.get("date") or bank.today())
