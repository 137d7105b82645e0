"""A day's loading sheet."""

import datetime
from typing import Any

from api_spec import loading as schemas
from records.agenda import saved_loads
from records.errors import NotFoundError
from records.planning import loading
from server.api.blueprint import Blueprint
from server.web.context import current_bank

blueprint = Blueprint("loading", "How much of a day's food goes on each truck.")


@blueprint.put("/day/<date>/loading")
@blueprint.arguments(schemas.DayFood)
@blueprint.response(200, schemas.LoadingSheet)
def put_loading_sheet(body: dict[str, Any], date: datetime.date) -> object:
    """Share a day's food among its trucks, so that the worst route does best

    The loads reach the phones and the printouts. A truck that has left keeps what it took.
    """
    loading.share(current_bank(), date, body["food"])
    return _sheet(date)


@blueprint.get("/day/<date>/loading")
@blueprint.response(200, schemas.LoadingSheet)
def get_loading_sheet(date: datetime.date) -> object:
    """Read the loads as they were saved, with fill rates from the day's plans as they are now"""
    return _sheet(date)


@blueprint.delete("/day/<date>/loading")
@blueprint.response(204)
def delete_loading_sheet(date: datetime.date) -> None:
    """Withdraw a day's loading sheet"""
    with current_bank().edit() as db:
        saved_loads.remove(db, date)


def _sheet(day: datetime.date) -> loading.Sheet:
    if sheet := loading.read(current_bank(), day):
        return sheet
    raise NotFoundError(f"There is no loading sheet for {day}. Send the day's food to make one.")
