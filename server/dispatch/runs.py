"""One run: what happened, putting it right, and what is arranged for it beforehand."""

import datetime
from collections.abc import Iterable
from typing import Any

from flask import Blueprint, request
from sqlalchemy import Connection

from api_spec import runs as schemas
from api_spec.fields import Name, Slug
from records.agenda import calls, stand_ins
from records.agenda.arrangements import Arrangements
from records.network import names, routes
from records.runs import corrections, store
from records.runs.events import Event, Pickup
from records.runs.fold import Run
from records.storage.register import AGENCIES, DONORS, DRIVERS
from server.dispatch.form import Form
from server.dispatch.pages import GET_AND_POST, Reply, done, render
from server.web.context import current_bank

RUN = "/route/<route_id>/run/<date>"

blueprint = Blueprint("runs", __name__, url_prefix=RUN)


@blueprint.get("")
def show(route_id: str, date: datetime.date) -> Reply:
    return _page(Form(), route_id, date)


@blueprint.post("/call")
def note_call(route_id: str, date: datetime.date) -> Reply:
    form = Form()
    with form.attempt():
        agency = form.checked("agency", Slug(), form.text("agency"))
        call = form.load(schemas.Call(), "category", demand=form.number("demand", required=True))
        with current_bank().edit() as db:
            calls.record(db, route_id, date, agency, call["demand"], call["category"])
        return _changed("Noted. This run's advice now counts on that request.", route_id, date)
    return _page(form, route_id, date)


@blueprint.post("/call/withdraw")
def withdraw_call(route_id: str, date: datetime.date) -> Reply:
    form = Form()
    with current_bank().edit() as db:
        calls.withdraw(db, route_id, date, form.text("agency"), form.text("category"))
    return _changed("The phoned-in request is withdrawn.", route_id, date)


@blueprint.post("/driver")
def set_driver(route_id: str, date: datetime.date) -> Reply:
    form = Form()
    with form.attempt():
        driver = form.load(schemas.StandIn(), "driver")["driver"] if form.has("driver") else None
        with current_bank().edit() as db:
            stand_ins.set_stand_in(db, route_id, date, driver)
        return _changed("The driver for this run is saved.", route_id, date)
    return _page(form, route_id, date)


@blueprint.route("/correct", methods=GET_AND_POST)
def correct(route_id: str, date: datetime.date) -> Reply:
    bank = current_bank()
    with bank.read() as db:
        route, run = routes.get(db, route_id, archived_too=True), store.get(db, route_id, date)
        event = corrections.standing_event(run, request.args.get("event", ""))
        agencies = names.of(db, AGENCIES, [*run.stops, *run.reached])
        donors = _donor_names(db, run, route.donors)
    form = Form(vars(event))
    if form.submitted:
        with form.attempt():
            corrections.correct(bank, route_id, date, event.id, **_corrected(form, event))
            return _changed("The entry is corrected.", route_id, date)
    return render(
        "correction", form, route=route, date=date, event=event, agencies=agencies, donors=donors
    )


@blueprint.post("/remove")
def remove(route_id: str, date: datetime.date) -> Reply:
    corrections.remove(current_bank(), route_id, date, request.form.get("event", ""))
    return _changed("The entry no longer counts.", route_id, date)


def _corrected(form: Form, event: Event) -> dict[str, Any]:
    """What the form says of the fields that this kind of event has."""
    figures = {name for name in ("demand", "amount") if hasattr(event, name)}
    values: dict[str, Any] = {name: form.number(name, required=True) for name in figures}
    readers = {"agency": Slug(), "donor": Name(), "reason": schemas.Event().fields["reason"]}
    for name, field in readers.items():
        if hasattr(event, name) and name in form.values:
            given = form.has(name, required=name == "agency")
            values[name] = form.checked(name, field, form.text(name)) if given else None
    form.check()
    return values


def _donor_names(db: Connection, run: Run, others: Iterable[str]) -> dict[str, str]:
    """A driver may have typed any name, which then stands for itself."""
    typed = {event.donor for event in run.events if isinstance(event, Pickup) and event.donor}
    return {name: name for name in sorted(typed)} | names.of(db, DONORS, [*typed, *others])


def _changed(message: str, route_id: str, date: datetime.date) -> Reply:
    return done(message, ".show", route_id=route_id, date=date)


def _page(form: Form, route_id: str, date: datetime.date) -> Reply:
    with current_bank().snapshot() as db:
        route, run = routes.get(db, route_id, archived_too=True), store.get(db, route_id, date)
        visited = {*run.lineup.usual, *(getattr(event, "agency", None) for event in run.events)}
        agencies = names.of(db, AGENCIES, visited)
        return render(
            "run",
            form,
            route=route,
            date=date,
            run=run,
            categories=list(run.all_categories),
            calls=calls.get(db, route_id, date),
            stand_in=Arrangements(db, date, date, [route_id]).of(route_id, date).stand_in,
            agencies=agencies,
            stops={stop: agencies[stop] for stop in run.stops},
            donors=_donor_names(db, run, run.lineup.pickup_after),
            drivers=names.in_use(db, DRIVERS),
        )
