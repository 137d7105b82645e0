"""One food bank: its database, its clock, its unit of weight, and the servers that it calls."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import cached_property

from sqlalchemy import Connection

from records.network import changes, plans, routes
from records.storage import edition, installation, migrations
from records.storage.database import Database
from records.storage.register import Record


class FoodBank(Database):
    def __init__(
        self,
        url: str,
        *,
        timezone: tzinfo = UTC,
        unit: str | None = None,
        osrm_url: str | None = None,
        notify_url: str | None = None,
        public_url: str | None = None,
    ) -> None:
        """Open the database, creating or migrating it as needed. `unit` defaults to its own."""
        super().__init__(url)
        self.timezone = timezone
        self.osrm_url, self.notify_url, self.public_url = osrm_url, notify_url, public_url
        try:
            migrations.upgrade(self)
            self.unit = installation.settle(self, unit)
        except BaseException:
            self.close()
            raise

    def now(self) -> datetime:
        return datetime.now(self.timezone)

    def today(self) -> date:
        return self.now().date()

    def end_of(self, day: date) -> datetime:
        return datetime.combine(day + timedelta(days=1), time(), self.timezone)

    @contextmanager
    def edit(self) -> Iterator[Connection]:
        """The transaction for changes to agencies, routes, donors, drivers and tokens.

        Edits take turns, so their checks hold. The solves they call for commit with them.
        """
        with self.write("edit") as db:
            installation.check_unchanged(db, self.unit)
            yield db
            plans.queue_changed(db)
            edition.renew(db)

    def relabel(self, unit: str) -> None:
        """Correct a wrong unit. No amount changes, and every route gets a new table."""
        with self.edit() as db:
            installation.set_unit(db, unit)
            plans.mark_changed(db, routes.ids(db))
            changes.note(db, f"Relabelled every amount from {self.unit} to {unit}.")
        self.unit = unit

    @cached_property
    def installation(self) -> Record:
        """The random `id` and `cookie_key` that all of this food bank's processes share."""
        with self.read() as db:
            return installation.get(db)
