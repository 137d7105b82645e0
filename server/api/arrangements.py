"""What is arranged for one run: its driver, its stops, phoned-in requests, and whether it goes."""

import datetime
from typing import Any

from api_spec import runs as schemas
from api_spec.mending import AddedStop
from records.agenda import calls, one_date, stand_ins
from records.runs import corrections, store
from server.api.blueprint import Blueprint
from server.api.runs import RUN
from server.web.context import current_bank

blueprint = Blueprint("arrangements", "Changes to a route for one date only.")


@blueprint.put(f"{RUN}/driver")
@blueprint.arguments(schemas.StandIn)
@blueprint.response(200, schemas.StandIn)
def put_stand_in(body: dict[str, Any], route_id: str, date: datetime.date) -> object:
    """Give this one run to a stand-in driver"""
    with current_bank().edit() as db:
        stand_ins.set_stand_in(db, route_id, date, body["driver"])
    return body


@blueprint.delete(f"{RUN}/driver")
@blueprint.response(204)
def delete_stand_in(route_id: str, date: datetime.date) -> None:
    """Give the run back to the usual driver"""
    with current_bank().edit() as db:
        stand_ins.set_stand_in(db, route_id, date, None)


@blueprint.put(f"{RUN}/call/<agency_id>")
@blueprint.arguments(schemas.Call)
@blueprint.response(200, schemas.KnownDemands)
def put_call(body: dict[str, Any], route_id: str, date: datetime.date, agency_id: str) -> object:
    """Note a request that an agency phoned in

    It reaches this run's advice, and the table downloaded for this date.
    """
    with current_bank().edit() as db:
        calls.record(db, route_id, date, agency_id, body["demand"], body.get("category"))
        return {"known_demands": calls.get(db, route_id, date)}


@blueprint.delete(f"{RUN}/call/<agency_id>")
@blueprint.arguments(schemas.CallQuery, location="query")
@blueprint.response(204)
def delete_call(query: dict[str, Any], route_id: str, date: datetime.date, agency_id: str) -> None:
    """Forget a phoned-in request"""
    with current_bank().edit() as db:
        calls.withdraw(db, route_id, date, agency_id, query.get("category"))


@blueprint.put(f"{RUN}/stop/<agency_id>")
@blueprint.arguments(AddedStop)
@blueprint.response(200, schemas.Run)
def add_stop(body: dict[str, Any], route_id: str, date: datetime.date, agency_id: str) -> object:
    """Add a stop to this one run, or put a dropped one back"""
    with current_bank().edit() as db:
        one_date.add_stop(db, route_id, date, agency_id, body.get("after"))
        return store.get(db, route_id, date)


@blueprint.delete(f"{RUN}/stop/<agency_id>")
@blueprint.response(204)
def drop_stop(route_id: str, date: datetime.date, agency_id: str) -> None:
    """Drop a stop from this one run"""
    with current_bank().edit() as db:
        one_date.drop_stop(db, route_id, date, agency_id)


@blueprint.post(f"{RUN}/cancel")
@blueprint.response(204)
def cancel_run(route_id: str, date: datetime.date) -> None:
    """Cancel this one run

    Refused with 409 once it has begun.
    """
    corrections.cancel(current_bank(), route_id, date)


@blueprint.post(f"{RUN}/reinstate")
@blueprint.response(204)
def reinstate_run(route_id: str, date: datetime.date) -> None:
    """Have the route go out on this date, though it was cancelled, moved or not due"""
    with current_bank().edit() as db:
        one_date.reinstate(db, route_id, date)
