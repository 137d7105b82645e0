"""The dates that a report covers, and the runs on them, for every report and handout."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection, func, select

from records.errors import InvalidError
from records.food_bank import FoodBank
from records.runs import store
from records.runs.fold import Run
from records.storage import schema

EVENTS_AT_ONCE = 2_000
"""Enough that the queries cost little beside the rows, and so few that memory stays flat."""

_runs = schema.runs.c


@dataclass(frozen=True)
class Period:
    first: date
    last: date  # included
    today: date

    @classmethod
    def of(cls, bank: FoodBank, first: date, last: date) -> "Period":
        if last < first:
            raise InvalidError.at("to", "The last date is before the first.")
        return cls(first, last, bank.today())

    @property
    def end(self) -> date:
        """Nothing has happened on a date that has not come, whatever is recorded on it."""
        return min(self.last, self.today)

    def runs(
        self, db: Connection, route_ids: Collection[str] | None = None
    ) -> Iterator[tuple[date, str, Run]]:
        """Latest first, finished or not."""
        for first, last in self._stretches(db):
            for (day, route_id), run in store.latest_first(db, first, last, route_ids):
                if run.standing:
                    yield day, route_id, run

    def count_future_runs(self, db: Connection) -> int:
        dated = _runs.date > self.today, _runs.date.between(self.first, self.last)
        days = db.scalars(select(_runs.date).where(*dated).distinct()).all()
        runs = (run for day in days for run in store.between(db, day, day).values())
        return sum(bool(run.standing) for run in runs)

    def _stretches(self, db: Connection) -> Iterator[tuple[date, date]]:
        query = select(_runs.date, func.sum(_runs.event_count)).group_by(_runs.date)
        query = query.where(_runs.date.between(self.first, self.end)).order_by(_runs.date.desc())
        last, held = None, 0
        for day, count in db.execute(query).all():
            last, held = last or day, held + count
            if held >= EVENTS_AT_ONCE:
                yield day, last
                last, held = None, 0
        if last:
            yield self.first, last
