"""The front page: a day's runs, and whether the work behind them is getting done."""

import datetime
from collections.abc import Sequence

from flask import Blueprint, current_app
from sqlalchemy import Connection

from records.agenda import holidays
from records.asking import roll_call
from records.errors import NotFoundError
from records.network import names, tokens
from records.planning import loading
from records.reminders import outbox
from records.runs import overview
from records.runs.overview import RouteOfDay
from records.storage.register import AGENCIES, DRIVERS, ROUTES
from server.dispatch.pages import Listing, Reply, chosen_day, render
from server.web import printout
from server.web.context import current_bank
from server.web.language import translated
from worker import health, nightly

blueprint = Blueprint("today", __name__)


@blueprint.get("", strict_slashes=False)
def show() -> Reply:
    bank, date = current_bank(), chosen_day()
    with bank.snapshot() as db:
        going, failures = overview.routes_of(bank, db, date), overview.failures(db)
        readiness, printable = overview.readiness(db), _printable(db, going)
        listing = Listing.of(going, lambda each: each.route.name)
        drivers = names.of(db, DRIVERS, {each.driver for each in listing.rows})
        agencies = names.of(db, AGENCIES, _named_in(listing.rows))
        phones, unsent = tokens.phones_by_driver(db), outbox.count_failing(db)
        to_come = {each.route.id: each.run for each in listing.rows if not each.run.has_ended}
        roll_calls = roll_call.of_runs(db, date, to_come) if date >= bank.today() else {}
        holiday = holidays.between(db, date, date).get(date)
    return render(
        "today",
        date=date,
        one_day=datetime.timedelta(days=1),
        runs=[each.run for each in going],
        printable=printable,
        listing=listing,
        drivers=drivers,
        agencies=agencies,
        holiday=holiday,
        phones=phones,
        roll_calls=roll_calls,
        unsent=unsent,
        loads_outdated=loading.is_outdated(bank, date),
        failures=failures,
        readiness=readiness,
        night=nightly.job_of(bank, nightly.night_of(bank.now())),
        queue=health.of_queue(current_app.extensions["queue"]),
    )


@blueprint.get("/day/<date>/print")
@translated
def print_day(date: datetime.date) -> Reply:
    bank = current_bank()
    with bank.snapshot() as db:
        route_ids = _printable(db, overview.routes_of(bank, db, date))
    if not route_ids:
        raise NotFoundError("No route goes out on this day, so there is nothing to print.")
    return printout.render(bank, route_ids, date)


def _printable(db: Connection, going: Sequence[RouteOfDay]) -> list[str]:
    """The routes that are still in use and have a stop to make, in order of name."""
    with_stops = {each.route.id for each in going if each.run.stops}
    return [key for key in names.in_use(db, ROUTES) if key in with_stops]


def _named_in(going: Sequence[RouteOfDay]) -> set[str]:
    return {agency for each in going for agency in (*each.run.stops, *each.run.reached)}
