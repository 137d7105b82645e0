"""Runs: recording a day, reading it back, and what is arranged for it beforehand."""

import datetime
from typing import Any

from marshmallow import ValidationError

from api_spec import runs as schemas
from records.agenda import calls, stand_ins
from records.errors import InvalidError
from records.runs import intake, store
from records.runs.events import from_fields
from records.runs.intake import Receipt
from records.storage.register import ROUTES
from server.api.blueprint import Blueprint
from server.web.access import caller, open_to_drivers
from server.web.context import current_bank
from server.web.problems import faults_in

blueprint = Blueprint("runs", "A run is one route on one local date.")

RUN = "/route/<route_id>/run/<date>"


@blueprint.post(f"{RUN}/events")
@open_to_drivers
@blueprint.arguments(schemas.Batch)
@blueprint.response(200, schemas.Receipts)
def record_events(body: dict[str, Any], route_id: str, date: datetime.date) -> object:
    """Record events

    The reply comes after they are on disk, and sending them again is harmless. An invalid event
    is rejected alone. One that disagrees with the plan is stored, and flagged in the run.
    """
    sender, sent = caller(), body["events"]
    if sender.route_id is None:
        raise ROUTES.missing(route_id)
    source = {"driver": sender.driver, "phone": sender.token_id}
    valid = [from_fields(one | source) for one in sent if not isinstance(one, ValidationError)]
    stored = iter(intake.record(current_bank(), route_id, date, valid))
    results = [_rejected(one) if isinstance(one, ValidationError) else next(stored) for one in sent]
    return {"results": results}


@blueprint.get(RUN)
@open_to_drivers
@blueprint.response(200, schemas.Run)
def get_run(route_id: str, date: datetime.date) -> object:
    """Read a run"""
    with current_bank().read() as db:
        return store.get(db, route_id, date)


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


def _rejected(error: ValidationError) -> Receipt:
    valid = error.valid_data if isinstance(error.valid_data, dict) else {}
    return Receipt(valid.get("id"), "rejected", str(InvalidError(faults_in(error.messages))))
