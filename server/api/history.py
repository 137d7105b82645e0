"""An agency's past requests."""

import datetime
from typing import Any

from api_spec import history as schemas
from records.learning import removed_visits
from server.api.blueprint import Blueprint
from server.web.context import current_bank

blueprint = Blueprint(
    "history", "What each agency has asked for, which its demand is learned from."
)


@blueprint.get("/agency/<agency_id>/history")
@blueprint.arguments(schemas.HistoryQuery, location="query")
@blueprint.response(200, schemas.History)
def get_history(query: dict[str, Any], agency_id: str) -> object:
    """List an agency's visits

    Imported or recorded on runs, removed or not, latest first.
    """
    with current_bank().snapshot() as db:
        return {"items": removed_visits.visits(db, agency_id, **query)}


@blueprint.delete("/agency/<agency_id>/history/<date>")
@blueprint.arguments(schemas.VisitQuery, location="query")
@blueprint.response(204)
def remove_visit(query: dict[str, Any], agency_id: str, date: datetime.date) -> None:
    """Remove a visit from an agency's history

    Nothing more is learned from it. A run's entries and the reports' totals stay as they are.
    """
    removed_visits.set_removed(current_bank(), agency_id, date, removed=True, **query)


@blueprint.post("/agency/<agency_id>/history/<date>/restore")
@blueprint.arguments(schemas.VisitQuery, location="query")
@blueprint.response(204)
def restore_visit(query: dict[str, Any], agency_id: str, date: datetime.date) -> None:
    """Put a removed visit back"""
    removed_visits.set_removed(current_bank(), agency_id, date, removed=False, **query)
