"""Days off: the food bank's holidays, and agencies' closures."""

import datetime

from flask import Blueprint, request

from api_spec.fields import Name, Text
from records.agenda import closures, holidays
from records.network import names
from records.storage.register import AGENCIES
from server.dispatch.form import Form
from server.dispatch.pages import Reply, done, render
from server.web.context import current_bank

blueprint = Blueprint("days_off", __name__, url_prefix="/days-off")

_SHOWN_AFTERWARDS = datetime.timedelta(days=60)


@blueprint.get("")
def show() -> Reply:
    return _page(Form(request.args))


@blueprint.post("/holidays")
def add_holiday() -> Reply:
    form = Form()
    with form.attempt():
        day = form.day("date", required=True)
        name = form.checked("name", Name(), form.text("name") or "Holiday")
        if form.faults or day is None:
            raise form.refusal()
        with current_bank().edit() as db:
            holidays.save(db, day, name)
        return done("No truck goes out on that day.", ".show")
    return _page(form)


@blueprint.post("/holiday/<date>/remove")
def remove_holiday(date: datetime.date) -> Reply:
    with current_bank().edit() as db:
        holidays.remove(db, date)
    return done("That is a working day again.", ".show")


@blueprint.post("/closures")
def add_closure() -> Reply:
    form = Form()
    with form.attempt():
        agency = form.chosen("agency")
        first, last = form.day("from", required=True), form.day("to")
        note = form.checked("note", Text(200), form.text("note"))
        if form.faults or first is None:
            raise form.refusal()
        with current_bank().edit() as db:
            closures.add(db, agency, first, last or first, note)
        return done(
            "No truck stops there on those dates, and none keeps food back for it.", ".show"
        )
    return _page(form)


@blueprint.post("/agency/<agency_id>/closure/<closure_id>/remove")
def remove_closure(agency_id: str, closure_id: str) -> Reply:
    with current_bank().edit() as db:
        closures.remove(db, agency_id, closure_id)
    return done("The agency is open on those dates again.", ".show")


def _page(form: Form) -> Reply:
    bank = current_bank()
    since = datetime.date.min if "all" in request.args else bank.today() - _SHOWN_AFTERWARDS
    with bank.snapshot() as db:
        closed = closures.between(db, since)
        return render(
            "days_off",
            form,
            holidays=holidays.between(db, since),
            closures=closed,
            closed_names=names.of(db, AGENCIES, {closure.agency_id for closure in closed}),
            agencies=names.in_use(db, AGENCIES),
        )
