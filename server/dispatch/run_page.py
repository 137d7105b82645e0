"""A run's page, which several forms post from and come back to."""

import datetime
from collections.abc import Iterable

from sqlalchemy import Connection

from records.agenda import calls, due, holidays
from records.agenda.arrangements import Arrangements
from records.asking import roll_call
from records.network import names, routes
from records.runs import store
from records.runs.events import AtAgency, Pickup
from records.runs.fold import UNSERVED, Run
from records.storage.register import AGENCIES, DONORS, DRIVERS, ROUTES
from server.dispatch.form import Form
from server.dispatch.pages import Reply, done, render
from server.web.context import current_bank

RUN = "/route/<route_id>/run/<date>"

SKIP_REASONS = {
    "closed": "Closed",
    "needs_nothing": "Needs nothing",
    "ran_out": "Truck had run out",
    "no_time": "No time",
}


def show(form: Form, route_id: str, date: datetime.date) -> Reply:
    with current_bank().snapshot() as db:
        route, run = routes.get(db, route_id, archived_too=True), store.get(db, route_id, date)
        named = {event.agency for event in run.events if isinstance(event, AtAgency)}
        agencies = names.of(db, AGENCIES, {*run.lineup.usual, *named})
        arranged = Arrangements(db, date, date, [route_id])
        drivers = {run.lineup.driver, route.driver, *(event.driver for event in run.events)}
        return render(
            "run",
            form,
            route=route,
            is_archived=ROUTES.get(db, route_id, archived_too=True).archived,
            date=date,
            run=run,
            places=run.lineup.places_among(run.stops),
            calls=calls.get(db, route_id, date),
            roll_call=roll_call.of_run(db, route_id, date, run),
            arranged=arranged.of(route_id, date),
            closed=arranged.closed_on(date),
            is_due=bool(due.days(db, [route], date, date)[route_id]),
            holiday=holidays.between(db, date, date).get(date),
            agencies=agencies,
            stops={stop: agencies[stop] for stop in run.stops},
            other_agencies={
                key: name
                for key, name in names.in_use(db, AGENCIES).items()
                if key not in run.stops
            },
            donors=donor_names(db, run, run.lineup.pickup_after),
            drivers=names.of(db, DRIVERS, drivers),
            all_drivers=names.in_use(db, DRIVERS),
            unserved=UNSERVED,
            skip_reasons=SKIP_REASONS,
        )


def changed(message: str, route_id: str, date: datetime.date) -> Reply:
    return done(message, "dispatch.runs.show", route_id=route_id, date=date)


def donor_names(db: Connection, run: Run, others: Iterable[str]) -> dict[str, str]:
    """A driver may have typed any name, which then stands for itself."""
    typed = {event.donor for event in run.events if isinstance(event, Pickup) and event.donor}
    return {name: name for name in sorted(typed)} | names.of(db, DONORS, [*typed, *others])
