"""What happened on runs, as a row for each pickup and delivery."""

from collections.abc import Iterator
from datetime import date

from sqlalchemy import Connection, select

from records.food_bank import FoodBank
from records.runs import store
from records.runs.events import Delivery, Pickup
from records.sheets.writer import Value
from records.storage import schema
from records.storage.register import AGENCIES, DONORS, DRIVERS, ROUTES, Register


def entry_rows(db: Connection, bank: FoodBank, first: date, last: date) -> Iterator[list[Value]]:
    """The pickups and deliveries that stand, with any correction in place of what it replaced."""
    amounts = [f"{header} ({bank.unit})" for header in ("Requested", "Advised", "Amount")]
    yield [
        *["Date", "Time", "Route", "Driver", "Entry", "Agency", "Donor", "Category", *amounts],
        *["Top-up", "Received by", "Temperature", "Temperature unit", "Note"],
        *["Route id", "Agency id", "Donor id", "Entry id"],
    ]
    agency, donor, driver, route = (_all_names(db, r) for r in (AGENCIES, DONORS, DRIVERS, ROUTES))
    day_of = schema.runs.c.date
    days = select(day_of).where(day_of.between(first, last)).distinct().order_by(day_of)
    for day in db.scalars(days).all():
        for (_, route_id), run in store.between(db, day, day).items():
            for event in run.standing:
                if not isinstance(event, Pickup | Delivery):
                    continue
                to = event if isinstance(event, Delivery) else None
                source = event.donor if isinstance(event, Pickup) else None
                yield [
                    day,
                    f"{event.at.astimezone(bank.timezone):%H:%M}",
                    route[route_id],
                    driver.get(event.driver or run.lineup.driver or ""),
                    event.kind,
                    agency[to.agency] if to else None,
                    source and donor.get(source, source),
                    event.category,
                    *([to.demand, to.advised] if to else [None, None]),
                    event.amount,
                    *(["yes" if to.top_up else None, to.received_by] if to else [None, None]),
                    event.temperature,
                    event.temperature_unit,
                    event.note,
                    route_id,
                    to.agency if to else None,
                    source if source in donor else None,
                    event.id,
                ]


def _all_names(db: Connection, register: Register) -> dict[str, str]:
    return {row.id: row.name for row in db.execute(select(*register.table.c["id", "name"]))}
