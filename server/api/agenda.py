"""A phone's view of the coming days."""

from typing import Any

from api_spec.agenda import Agenda
from api_spec.common import PageQuery
from records.agenda import assignments
from records.network import drivers, tokens
from server.api.blueprint import Blueprint, page
from server.web.access import caller, open_to_drivers
from server.web.context import current_bank

blueprint = Blueprint("agenda", "What a phone keeps so that it can work offline.")


@blueprint.get("/agenda")
@open_to_drivers
@blueprint.arguments(PageQuery, location="query")
@blueprint.response(200, Agenda)
def get_agenda(query: dict[str, Any]) -> object:
    """List the caller's routes for the coming days, with their stops and donors

    A dispatcher gets every route.
    """
    bank, driver_id = current_bank(), caller().driver
    tokens.note_heard(bank, caller())
    today = bank.today()
    with bank.read() as db:
        return page(assignments.assignments(db, driver_id, today, **query), query) | {
            "today": today,
            "timezone": str(bank.timezone),
            "unit": bank.unit,
            "driver": drivers.get(db, driver_id) if driver_id else None,
        }
