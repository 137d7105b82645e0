"""The front page: a day's runs, and whether the work behind them is getting done."""

from datetime import timedelta

from flask import Blueprint, current_app, request

from records.network import names
from records.runs import overview
from records.storage.register import DRIVERS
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
    return render(
        "today",
        date=date,
        one_day=timedelta(days=1),
        runs=[each.run for each in going],
        listing=listing,
        drivers=drivers,
        failures=failures,
        readiness=readiness,
        night=nightly.job_of(bank, nightly.night_of(bank.now())),
        queue=health.of_queue(current_app.extensions["queue"]),
    )
