"""What is arranged for one run: its driver, its stops, phoned-in requests, and whether it goes."""

import datetime

from flask import Blueprint

from api_spec import runs as schemas
from records.agenda import calls, one_date, stand_ins
from records.runs import corrections
from server.dispatch import run_page
from server.dispatch.form import Form
from server.dispatch.pages import Reply
from server.dispatch.run_page import RUN, changed
from server.web.context import current_bank

blueprint = Blueprint("arrangements", __name__, url_prefix=RUN)


@blueprint.post("/call")
def note_call(route_id: str, date: datetime.date) -> Reply:
    form = Form()
    with form.attempt():
        agency = form.chosen("agency")
        call = form.load(schemas.Call(), "category", demand=form.number("demand", required=True))
        with current_bank().edit() as db:
            calls.record(db, route_id, date, agency, call["demand"], call["category"])
        return changed("Noted. This run's advice now counts on that request.", route_id, date)
    return run_page.show(form, route_id, date)


@blueprint.post("/call/withdraw")
def withdraw_call(route_id: str, date: datetime.date) -> Reply:
    form = Form()
    with current_bank().edit() as db:
        calls.withdraw(db, route_id, date, form.text("agency"), form.text("category"))
    return changed("The phoned-in request is withdrawn.", route_id, date)


@blueprint.post("/driver")
def set_driver(route_id: str, date: datetime.date) -> Reply:
    form = Form()
    with form.attempt():
        driver = form.load(schemas.StandIn(), "driver")["driver"] if form.has("driver") else None
        with current_bank().edit() as db:
            stand_ins.set_stand_in(db, route_id, date, driver)
        return changed("The driver for this run is saved.", route_id, date)
    return run_page.show(form, route_id, date)


@blueprint.post("/stop")
def add_stop(route_id: str, date: datetime.date) -> Reply:
    form = Form()
    with form.attempt():
        agency = form.chosen("added")
        form.check()
        with current_bank().edit() as db:
            one_date.add_stop(db, route_id, date, agency, form.text("after") or None)
        return changed("The truck stops there on this date.", route_id, date)
    return run_page.show(form, route_id, date)


@blueprint.post("/stop/<agency_id>/drop")
def drop_stop(route_id: str, date: datetime.date, agency_id: str) -> Reply:
    with current_bank().edit() as db:
        one_date.drop_stop(db, route_id, date, agency_id)
    return changed("The stop is dropped for this date only.", route_id, date)


@blueprint.post("/cancel")
def cancel(route_id: str, date: datetime.date) -> Reply:
    corrections.cancel(current_bank(), route_id, date)
    return changed("The run is cancelled for this date only.", route_id, date)


@blueprint.post("/reinstate")
def reinstate(route_id: str, date: datetime.date) -> Reply:
    with current_bank().edit() as db:
        one_date.reinstate(db, route_id, date)
    return changed("The run goes out on this date.", route_id, date)
