"""Holidays, and agencies' closures."""

import datetime
from typing import Any

from api_spec import mending as schemas
from api_spec.common import page_of
from records.agenda import closures, holidays
from records.network import agencies
from server.api.blueprint import Blueprint
from server.web.context import current_bank

blueprint = Blueprint("days_off", "Dates on which no truck goes out, or none stops at an agency.")


@blueprint.get("/holiday")
@blueprint.response(200, page_of(schemas.Holiday))
def list_holidays() -> object:
    """List the food bank's holidays"""
    with current_bank().read() as db:
        found = holidays.between(db)
    return {"items": [{"date": day, "name": name} for day, name in found.items()], "next": None}


@blueprint.put("/holiday/<date>")
@blueprint.arguments(schemas.Holiday)
@blueprint.response(200, schemas.Holiday)
def put_holiday(body: dict[str, Any], date: datetime.date) -> object:
    """Make a date a holiday, on which no route is due"""
    with current_bank().edit() as db:
        holidays.save(db, date, body["name"])
    return body | {"date": date}


@blueprint.delete("/holiday/<date>")
@blueprint.response(204)
def delete_holiday(date: datetime.date) -> None:
    """Make a holiday a working day again"""
    with current_bank().edit() as db:
        holidays.remove(db, date)


@blueprint.get("/agency/<agency_id>/closure")
@blueprint.response(200, page_of(schemas.Closure))
def list_closures(agency_id: str) -> object:
    """List an agency's closures"""
    with current_bank().read() as db:
        agency = agencies.get(db, agency_id)
        return {"items": closures.between(db, agency_ids=[agency.id]), "next": None}


@blueprint.post("/agency/<agency_id>/closure")
@blueprint.arguments(schemas.Closure)
@blueprint.response(201, schemas.Closure)
def add_closure(body: dict[str, Any], agency_id: str) -> object:
    """Close an agency between two dates

    Those dates' runs, tables and reports leave it out, whether they are to come or past.
    """
    with current_bank().edit() as db:
        return closures.add(db, agency_id, **body)


@blueprint.delete("/agency/<agency_id>/closure/<closure_id>")
@blueprint.response(204)
def delete_closure(agency_id: str, closure_id: str) -> None:
    """Remove a closure"""
    with current_bank().edit() as db:
        closures.remove(db, agency_id, closure_id)
