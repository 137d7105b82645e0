"""Stand-ins: drivers who take a route for one date, in place of its usual driver."""

from datetime import date

from sqlalchemy import Connection, delete, exists, insert, select, update

from records.errors import InvalidError
from records.storage import schema
from records.storage.register import DRIVERS, ROUTES

_stand_ins = schema.stand_ins.c


def routes_covered_by(db: Connection, driver_id: str, first: date, last: date) -> set[str]:
    """The routes on which the driver stands in at some point from `first` to `last`."""
    query = select(_stand_ins.route_id).where(_stand_ins.driver_id == driver_id)
    return set(db.scalars(query.where(_stand_ins.date.between(first, last))))


def relieve(db: Connection, driver_id: str, first: date) -> None:
    """Give back the driver's runs from `first` on, apart from any that has begun."""
    runs = schema.runs.c
    begun = exists().where(runs.route_id == _stand_ins.route_id, runs.date == _stand_ins.date)
    theirs = delete(schema.stand_ins).where(_stand_ins.driver_id == driver_id)
    db.execute(theirs.where(_stand_ins.date >= first, ~begun))


def set_stand_in(db: Connection, route_id: str, day: date, driver_id: str | None) -> None:
    """Give one date's run to a driver or, with None, back to the usual one."""
    route = ROUTES.get(db, route_id, archived_too=True)
    if driver_id and (faults := DRIVERS.unknown(db, "driver", [driver_id])):
        raise InvalidError(faults)
    of_run = delete(schema.stand_ins).where(_stand_ins.route_id == route_id, _stand_ins.date == day)
    if relieved := db.scalar(of_run.returning(_stand_ins.driver_id)):
        # If they had begun the run, it would otherwise stay theirs.
        begun = update(schema.runs).filter_by(route_id=route_id, date=day, driver_id=relieved)
        db.execute(begun.values(driver_id=route.driver_id))
    if driver_id:
        row = {"route_id": route_id, "date": day, "driver_id": driver_id}
        db.execute(insert(schema.stand_ins), row)
