"""Which reminders are called for just now."""

from collections.abc import Callable
from datetime import date

from sqlalchemy import Connection

from records.agenda import due
from records.agenda.arrangements import Arrangements
from records.food_bank import FoodBank
from records.network import agencies, routes, trucks
from records.network.agencies import Agency
from records.network.routes import Route
from records.network.trucks import USUAL_START
from records.reminders.outbox import Key, Kind
from records.runs import store
from records.runs.fold import Run

LATE_AFTER_MINUTES = 120  # past the time at which a run should set out


def visits(db: Connection, day: date, can_reach: Callable[[Agency], bool]) -> set[Key]:
    """One for each agency that the truck has yet to reach that day, unless it has opted out."""
    to_come = {stop for _, run in _runs(db, day) if not run.finished for stop in run.remaining}
    willing = (agency for agency in agencies.by_id(db, to_come).values() if agency.reminders)
    return {Key(day, Kind.VISIT, agency.id) for agency in willing if can_reach(agency)}


def late_runs(bank: FoodBank, db: Connection) -> set[Key]:
    now, fleet = bank.now(), {truck.id: truck for truck in trucks.listing(db)}

    def start(route: Route) -> int:
        usual = fleet[route.truck].start if route.truck in fleet else USUAL_START
        return usual if route.start is None else route.start

    return {
        Key(now.date(), Kind.NOT_STARTED, route.id)
        for route, run in _runs(db, now.date())
        if not run.standing and 60 * now.hour + now.minute >= start(route) + LATE_AFTER_MINUTES
    }


def _runs(db: Connection, day: date) -> list[tuple[Route, Run]]:
    """A route with no schedule may go out on any day, so it counts only once a run is arranged."""
    arranged = Arrangements(db, day, day).by_run
    expected = [each for each in routes.listing(db) if each.schedule or (each.id, day) in arranged]
    days = due.days(db, expected, day, day)
    going = [route for route in expected if days[route.id]]
    runs = store.some(db, [(day, route.id) for route in going])
    return [(route, runs[day, route.id]) for route in going]
