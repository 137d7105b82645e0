"""All that makes one date's run differ from its route, read for many runs at once."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date

from sqlalchemy import Connection, Table, select

from records.agenda import closures
from records.storage import schema
from records.storage.register import Record


@dataclass
class Arrangement:
    stand_in: str | None = None
    added: dict[str, str | None] = field(default_factory=dict)  # agency → the stop before it
    dropped: set[str] = field(default_factory=set)
    goes: bool | None = None  # whatever the calendar says
    moved_to: date | None = None


class Arrangements:
    def __init__(
        self, db: Connection, first: date, last: date, route_ids: Collection[str] | None = None
    ) -> None:
        # Naming the routes, even all of them, lets each table's key find the dates with no scan.
        routes = select(schema.routes.c.id) if route_ids is None else route_ids

        def rows(table: Table) -> list[Record]:
            query = select(table).where(table.c.route_id.in_(routes))
            query = query.where(table.c.date.between(first, last))
            return list(db.execute(query.order_by(*table.primary_key)))

        self.closures = closures.between(db, first, last)
        self.by_run: dict[tuple[str, date], Arrangement] = defaultdict(Arrangement)
        for row in rows(schema.stand_ins):
            self.by_run[row.route_id, row.date].stand_in = row.driver_id
        for row in rows(schema.run_changes):
            arranged = self.by_run[row.route_id, row.date]
            arranged.goes, arranged.moved_to = row.goes, row.moved_to
        for row in rows(schema.stop_changes):
            if row.visited:
                self.by_run[row.route_id, row.date].added[row.agency_id] = row.after
            else:
                self.by_run[row.route_id, row.date].dropped.add(row.agency_id)
        self._closed: dict[date, set[str]] = {}

    def of(self, route_id: str, day: date) -> Arrangement:
        return self.by_run.get((route_id, day)) or Arrangement()

    def closed_on(self, day: date) -> set[str]:
        if day not in self._closed:
            shut = {each.agency_id for each in self.closures if each.first <= day <= each.last}
            self._closed[day] = shut
        return self._closed[day]

    def left_out(self, route_id: str, day: date) -> set[str]:
        """The agencies at which this run does not stop: closed, or dropped for the day."""
        return self.closed_on(day) | self.of(route_id, day).dropped
