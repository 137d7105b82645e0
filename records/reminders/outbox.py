"""The outbox. A reminder's key says what it is about, so none can be added twice."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import StrEnum

from sqlalchemy import Connection, Update, delete, func, insert, select, update

from records.storage import schema

LONGEST_WAIT = timedelta(minutes=30)
KEPT_FOR = timedelta(days=30)

_reminders = schema.reminders.c
_IS_FAILING = _reminders.error.is_not(None) & _reminders.next_try_at.is_not(None)


class SendingError(Exception):
    """The message did not go. What it says is fit for a dispatcher, and holds no secret."""


class Kind(StrEnum):
    VISIT = "visit"  # to an agency, the day before
    NIGHT_FAILED = "night_failed"
    NOT_STARTED = "not_started"


@dataclass(frozen=True)
class Key:
    date: date
    kind: Kind
    subject: str = ""  # the id of the agency or the route


@dataclass(frozen=True)
class Reminder:
    key: Key
    attempts: int
    next_try_at: datetime | None  # None once it is sent, or no longer of any use
    sent_at: datetime | None
    error: str | None

    @property
    def is_failing(self) -> bool:
        return bool(self.error and self.next_try_at)


def add(db: Connection, keys: Iterable[Key], now: datetime) -> None:
    if rows := [{**vars(key), "next_try_at": now} for key in keys]:
        db.execute(insert(schema.reminders), rows)


def listing(db: Connection) -> list[Reminder]:
    """Latest first."""
    query = select(schema.reminders)
    return [
        Reminder(
            Key(row.date, Kind(row.kind), row.subject),
            row.attempts,
            row.next_try_at,
            row.sent_at,
            row.error,
        )
        for row in db.execute(query.order_by(_reminders.date.desc(), *schema.reminders.primary_key))
    ]


def count_failing(db: Connection) -> int:
    return db.execute(select(func.count()).where(_IS_FAILING)).scalar_one()


def claim(db: Connection, reminder: Reminder, now: datetime) -> bool:
    """Take one attempt, unless another worker has. If this one dies, the next try still comes."""
    wait = min(timedelta(minutes=2 ** min(reminder.attempts, 10)), LONGEST_WAIT)
    untaken = _of(reminder.key).where(_reminders.attempts == reminder.attempts)
    taken = untaken.values(attempts=reminder.attempts + 1, next_try_at=now + wait)
    return db.execute(taken.where(_reminders.sent_at.is_(None))).rowcount == 1


def note_sent(db: Connection, key: Key, now: datetime) -> None:
    db.execute(_of(key).values(sent_at=now, next_try_at=None, error=None))


def note_failure(db: Connection, key: Key, error: str) -> None:
    db.execute(_of(key).values(error=error))


def set_next_try(db: Connection, key: Key, at: datetime | None) -> None:
    db.execute(_of(key).values(next_try_at=at))


def retry_now(db: Connection, now: datetime) -> None:
    db.execute(update(schema.reminders).where(_IS_FAILING).values(next_try_at=now))


def forget_old(db: Connection, today: date) -> None:
    db.execute(delete(schema.reminders).where(_reminders.date < today - KEPT_FOR))


def _of(key: Key) -> Update:
    return update(schema.reminders).where(*(_reminders[k] == v for k, v in vars(key).items()))
