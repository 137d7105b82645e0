"""One food bank: its database, its clock, its unit of weight and its road server."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import cached_property

from sqlalchemy import Connection, insert, select

from records.network import plans
from records.storage import edition, migrations, schema
from records.storage.database import Database
from records.storage.register import Record


class FoodBank(Database):
    def __init__(
        self, url: str, *, timezone: tzinfo = UTC, unit: str = "lb", osrm_url: str | None = None
    ) -> None:
        """Open the database, creating or migrating it as needed."""
        super().__init__(url)
        self.timezone = timezone
        self.unit = unit
        self.osrm_url = osrm_url
        try:
            migrations.upgrade(self)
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
            yield db
            plans.queue_changed(db)
            edition.renew(db)

    @cached_property
    def installation(self) -> Record:
        """The random `id` and `cookie_key` that all of this food bank's processes share."""
        with self.write("installation") as db:
            if db.scalar(select(schema.installation.c.id)) is None:
                made = {"id": secrets.token_hex(8), "cookie_key": secrets.token_hex(32)}
                db.execute(insert(schema.installation), made)
            return db.execute(select(schema.installation)).one()
