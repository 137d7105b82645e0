"""Runs: recording a day, reading it back, and what is arranged for it beforehand."""

import datetime
from typing import Any, TypeAlias

from flask import current_app
from marshmallow import ValidationError

from api_spec import runs as schemas
from records.agenda import calls, stand_ins
from records.errors import InvalidError
from records.network import plans
from records.network.tokens import Caller
from records.runs import store
from records.runs.events import Event
from records.runs.fold import Cargo
from records.runs.store import Batch, Receipt
from records.storage.register import ROUTES
from server.api.blueprint import Blueprint
from server.group_commit import GroupCommit
from server.web.access import caller, open_to_drivers
from server.web.context import current_bank
from server.web.problems import faults_in

blueprint = Blueprint("runs", "A run is one route on one local date.")

Syncs: TypeAlias = GroupCommit[Batch, list[Receipt]]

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
    return record(current_app.extensions["syncs"], route_id, date, caller(), body)


@blueprint.get(RUN)
@open_to_drivers
@blueprint.response(200, schemas.Run)
def get_run(route_id: str, date: datetime.date) -> object:
    """Read a run"""
    with current_bank().read() as db:
        run = store.get(db, route_id, date)
        untouched = {category: Cargo() for category in plans.categories(db, route_id)}
    run.categories = untouched | run.categories
    return run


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


def record(
    syncs: Syncs, route_id: str, day: datetime.date, sender: Caller, body: dict[str, Any]
) -> dict[str, Any]:
    if sender.route_id is None:
        raise ROUTES.missing(route_id)
    sent = body["events"]
    valid = [Event(**event) for event in sent if not isinstance(event, ValidationError)]
    stored = iter(syncs.commit(Batch(route_id, day, valid, sender.driver)))
    receipts = [
        _rejected(one) if isinstance(one, ValidationError) else next(stored) for one in sent
    ]
    return {"results": [_result(receipt) for receipt in receipts]}


def _rejected(error: ValidationError) -> Receipt:
    valid = error.valid_data if isinstance(error.valid_data, dict) else {}
    return Receipt(valid.get("id"), "rejected", str(InvalidError(faults_in(error.messages))))


def _result(receipt: Receipt) -> dict[str, Any]:
    return vars(receipt) if receipt.detail else {"id": receipt.id, "status": receipt.status}
