"""One run: what happened, putting it right, and what is arranged for it beforehand."""

import datetime

from flask import Blueprint, request

from api_spec import runs as schemas
from api_spec.fields import Name, Slug
from records.agenda import calls, stand_ins
from records.network import names, plans, routes
from records.runs import corrections, store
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
        agencies = names.of(db, AGENCIES, [event.agency])
        donors = names.of(db, DONORS, [event.donor, *route.donors])
    if event.donor:  # a driver may have typed any name
        donors.setdefault(event.donor, event.donor)
    form = Form(vars(event))
    if form.submitted:
        with form.attempt():
            figures = [name for name in ("demand", "amount") if getattr(event, name) is not None]
            changes = {name: form.number(name, required=True) for name in figures}
            donor = form.checked("donor", Name(), form.text("donor")) if form.has("donor") else None
            form.check()
            corrections.correct(bank, route_id, date, event.id, donor=donor, **changes)
            return _changed("The entry is corrected.", route_id, date)
    return render(
        "correction", form, route=route, date=date, event=event, agencies=agencies, donors=donors
    )


@blueprint.post("/remove")
def remove(route_id: str, date: datetime.date) -> Reply:
    corrections.remove(current_bank(), route_id, date, request.form.get("event", ""))
    return _changed("The entry no longer counts.", route_id, date)


def _changed(message: str, route_id: str, date: datetime.date) -> Reply:
    return done(message, ".show", route_id=route_id, date=date)


def _page(form: Form, route_id: str, date: datetime.date) -> Reply:
    with current_bank().snapshot() as db:
        route, run = routes.get(db, route_id, archived_too=True), store.get(db, route_id, date)
        visited = {*route.stops, *run.stops, *(event.agency for event in run.events)}
        agencies = names.of(db, AGENCIES, visited)
        return render(
            "run",
            form,
            route=route,
            date=date,
            run=run,
            categories=plans.categories(db, route_id),
            calls=calls.get(db, route_id, date),
            stand_in=stand_ins.stand_ins(db, route_id, date, date).get(date),
            agencies=agencies,
            stops={stop: agencies[stop] for stop in route.stops},
            donors=names.of(db, DONORS, {event.donor for event in run.events}),
            drivers=names.in_use(db, DRIVERS),
        )
