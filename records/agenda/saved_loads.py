"""What each truck is to take from the depot, as a date's loading sheet was saved."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import TypeAlias

from sqlalchemy import Connection, delete, insert, select

from records.network import changes
from records.storage import schema

Amounts: TypeAlias = Mapping[str, float]  # by category

_sheets = schema.loading_sheets.c


@dataclass(frozen=True)
class DayLoads:
    food: Amounts
    by_route: Mapping[str, Amounts]
    saved_at: datetime


def between(db: Connection, first: date, last: date) -> dict[date, DayLoads]:
    rows = db.execute(select(schema.loading_sheets).where(_sheets.date.between(first, last)))
    return {row.date: DayLoads(row.food, row.loads, row.saved_at) for row in rows}


def get(db: Connection, day: date) -> DayLoads | None:
    return between(db, day, day).get(day)


def of_run(db: Connection, route_id: str, day: date) -> Amounts | None:
    saved = get(db, day)
    return saved.by_route.get(route_id) if saved else None


def save(db: Connection, day: date, food: Amounts, by_route: Mapping[str, Amounts]) -> None:
    """Call it inside `FoodBank.edit`, so that phones notice."""
    db.execute(delete(schema.loading_sheets).where(_sheets.date == day))
    row = {"date": day, "food": food, "loads": by_route, "saved_at": datetime.now(UTC)}
    db.execute(insert(schema.loading_sheets), row)
    changes.note(db, f"Shared out the food for {day}.")


def remove(db: Connection, day: date) -> None:
    if db.execute(delete(schema.loading_sheets).where(_sheets.date == day)).rowcount:
        changes.note(db, f"Withdrew the loading sheet for {day}.")
