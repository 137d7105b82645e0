"""Holidays: dates on which none of the food bank's trucks goes out."""

from datetime import date

from sqlalchemy import Connection, delete, insert, select

from records.network import changes
from records.storage import schema

_holidays = schema.holidays.c


def between(db: Connection, first: date = date.min, last: date = date.max) -> dict[date, str]:
    """Each holiday's name, earliest first."""
    query = select(_holidays.date, _holidays.name).where(_holidays.date.between(first, last))
    return dict(db.execute(query.order_by(_holidays.date)).all())


def save(db: Connection, day: date, name: str) -> None:
    db.execute(delete(schema.holidays).where(_holidays.date == day))
    db.execute(insert(schema.holidays), {"date": day, "name": name})
    changes.note(db, f"Made {day} a holiday: {name}.")


def remove(db: Connection, day: date) -> None:
    if db.execute(delete(schema.holidays).where(_holidays.date == day)).rowcount:
        changes.note(db, f"Made {day} a working day again.")
