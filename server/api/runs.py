"""Runs: recording a day, reading it back, and putting it right."""

import datetime
from typing import Any

from marshmallow import ValidationError

from api_spec import runs as schemas
from api_spec.mending import FlagVerdict, Move
from records.errors import InvalidError
from records.network import tokens
from records.runs import corrections, intake, store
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
    tokens.note_heard(current_bank(), sender)
    return {"results": results}


@blueprint.get(RUN)
@open_to_drivers
@blueprint.response(200, schemas.Run)
def get_run(route_id: str, date: datetime.date) -> object:
    """Read a run"""
    with current_bank().read() as db:
        return store.get(db, route_id, date)


@blueprint.post(f"{RUN}/move")
@blueprint.arguments(Move)
@blueprint.response(200, schemas.Run)
def move_run(body: dict[str, Any], route_id: str, date: datetime.date) -> object:
    """Move a run to another date

    If it has events, they are copied to that date and voided on this one. If not, the trip is
    moved, with all that was arranged for it. The reply is the run on its new date.
    """
    bank = current_bank()
    corrections.move(bank, route_id, date, body["to"])
    with bank.read() as db:
        return store.get(db, route_id, body["to"])


@blueprint.post(f"{RUN}/flags")
@blueprint.arguments(FlagVerdict)
@blueprint.response(204)
def mark_flag(body: dict[str, Any], route_id: str, date: datetime.date) -> None:
    """Mark a flag as fine, which moves it to `accepted_flags`"""
    code, event_id = body["code"], body["event"]
    corrections.mark_flag(current_bank(), route_id, date, code, event_id, is_fine=body["fine"])


def _rejected(error: ValidationError) -> Receipt:
    valid = error.valid_data if isinstance(error.valid_data, dict) else {}
    return Receipt(valid.get("id"), "rejected", str(InvalidError(faults_in(error.messages))))
