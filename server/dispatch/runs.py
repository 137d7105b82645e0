"""One run: what happened, and putting it right."""

import datetime
from typing import Any

from flask import Blueprint, request

from api_spec import runs as schemas
from records.network import names, routes
from records.runs import corrections, store
from records.runs.events import Event
from records.storage.register import AGENCIES
from server.dispatch import run_page
from server.dispatch.form import Form
from server.dispatch.pages import GET_AND_POST, Reply, render
from server.dispatch.run_page import RUN, SKIP_REASONS, changed
from server.web.context import current_bank

blueprint = Blueprint("runs", __name__, url_prefix=RUN)


@blueprint.get("")
def show(route_id: str, date: datetime.date) -> Reply:
    return run_page.show(Form(), route_id, date)


@blueprint.route("/correct", methods=GET_AND_POST)
def correct(route_id: str, date: datetime.date) -> Reply:
    bank = current_bank()
    with bank.read() as db:
        route, run = routes.get(db, route_id, archived_too=True), store.get(db, route_id, date)
        event = corrections.standing_event(run, request.args.get("event", ""))
        known = names.in_use(db, AGENCIES) | names.of(db, AGENCIES, [*run.stops, *run.reached])
        donors = run_page.donor_names(db, run, route.donors)
    form = Form(vars(event))
    if form.submitted:
        with form.attempt():
            corrections.correct(bank, route_id, date, event.id, **_corrected(form, event))
            return changed("The entry is corrected.", route_id, date)
    return render(
        "correction",
        form,
        route=route,
        date=date,
        event=event,
        agencies={stop: known[stop] for stop in run.stops} | known,  # this run's come first
        donors=donors,
        skip_reasons=SKIP_REASONS,
    )


@blueprint.post("/remove")
def remove(route_id: str, date: datetime.date) -> Reply:
    corrections.remove(current_bank(), route_id, date, request.form.get("event", ""))
    return changed("The entry no longer counts.", route_id, date)


@blueprint.post("/flag")
def mark_flag(route_id: str, date: datetime.date) -> Reply:
    form = Form()
    code, event_id, is_fine = form.text("code"), form.values.get("event", ""), form.has("fine")
    corrections.mark_flag(current_bank(), route_id, date, code, event_id, is_fine=is_fine)
    return changed("Marked as fine." if is_fine else "It is flagged again.", route_id, date)


@blueprint.post("/move")
def move(route_id: str, date: datetime.date) -> Reply:
    form = Form()
    with form.attempt():
        if to := form.day("to", required=True):
            corrections.move(current_bank(), route_id, date, to)
            return changed("The run is moved to this date.", route_id, to)
        form.check()
    return run_page.show(form, route_id, date)


def _corrected(form: Form, event: Event) -> dict[str, Any]:
    """What the form says of the fields that this kind of event has."""
    figures = (name for name in ("demand", "amount") if hasattr(event, name))
    values: dict[str, Any] = {name: form.number(name, required=True) for name in figures}
    fields = schemas.Event().fields
    for name in ("agency", "donor", "reason"):
        if hasattr(event, name) and name in form.values:
            is_given = form.has(name, required=name == "agency")
            values[name] = form.checked(name, fields[name], form.text(name)) if is_given else None
    form.check()
    return values
