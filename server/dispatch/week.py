"""The week: who drives what."""

import datetime

from flask import Blueprint, request

from records.network import names
from records.planning import week
from records.storage.register import DRIVERS, TRUCKS
from server.dispatch.pages import Listing, Reply, render
from server.web.context import current_bank
from server.web.parsing import read_day

blueprint = Blueprint("week", __name__)


@blueprint.get("/week")
def show() -> Reply:
    bank = current_bank()
    date = read_day(request.args["date"]) if request.args.get("date") else bank.today()
    found = week.around(bank, date)
    with bank.read() as db:
        drivers = names.of(db, DRIVERS, {each.driver for each in found.bookings})
        trucks = names.of(db, TRUCKS, {route.truck for route in found.routes})
    return render(
        "week",
        week=found,
        one_week=datetime.timedelta(weeks=1),
        listing=Listing.of(found.routes, lambda route: route.name),
        bookings={(each.route.id, each.date): each for each in found.bookings},
        named={
            "driver": drivers,
            "truck": trucks,
            "route": {route.id: route.name for route in found.routes},
        },
    )
