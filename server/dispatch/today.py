"""The front page: a day's runs, and whether the work behind them is getting done."""

from collections.abc import Sequence
from datetime import timedelta

from flask import Blueprint, current_app, request

from records.agenda import holidays
from records.network import names
from records.runs import overview
from records.runs.overview import RouteOfDay
from records.storage.register import AGENCIES, DRIVERS
from server.dispatch.pages import Listing, Reply, render
from server.web.context import current_bank
from server.web.parsing import read_day
from worker import health, nightly

blueprint = Blueprint("today", __name__)


@blueprint.get("", strict_slashes=False)
def show() -> Reply:
    bank = current_bank()
    date = read_day(request.args["date"]) if request.args.get("date") else bank.today()
    with bank.snapshot() as db:
        going, failures = overview.routes_of(bank, db, date), overview.failures(db)
        readiness = overview.readiness(db)
        listing = Listing.of(going, lambda each: each.route.name)
        drivers = names.of(db, DRIVERS, {each.driver for each in listing.rows})
        agencies = names.of(db, AGENCIES, _named_in(listing.rows))
        holiday = holidays.between(db, date, date).get(date)
    return render(
        "today",
        date=date,
        one_day=timedelta(days=1),
        runs=[each.run for each in going],
        listing=listing,
        drivers=drivers,
        agencies=agencies,
        holiday=holiday,
        failures=failures,
        readiness=readiness,
        night=nightly.job_of(bank, nightly.night_of(bank.now())),
        queue=health.of_queue(current_app.extensions["queue"]),
    )


def _named_in(going: Sequence[RouteOfDay]) -> set[str]:
    return {agency for each in going for agency in (*each.run.stops, *each.run.reached)}
