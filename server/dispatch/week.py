"""The week: who drives what."""

import datetime

from flask import Blueprint

from records.network import names
from records.planning import week
from records.storage.register import DRIVERS, ROUTES, TRUCKS
from server.dispatch.pages import Listing, Reply, chosen_day, render
from server.web.context import current_bank

blueprint = Blueprint("week", __name__)


@blueprint.get("/week")
def show() -> Reply:
    bank = current_bank()
    found = week.around(bank, chosen_day())
    with bank.read() as db:
        drivers = names.of(db, DRIVERS, {each.driver for each in found.bookings})
        trucks = names.of(db, TRUCKS, {route.truck for route in found.routes})
        in_use = names.in_use(db, ROUTES)
    return render(
        "week",
        week=found,
        in_use=in_use,
        one_week=datetime.timedelta(weeks=1),
        listing=Listing.of(found.routes, lambda route: route.name),
        bookings={(each.route.id, each.date): each for each in found.bookings},
        named={
            "driver": drivers,
            "truck": trucks,
            "route": {route.id: route.name for route in found.routes},
        },
    )
