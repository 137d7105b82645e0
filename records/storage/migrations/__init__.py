"""Brings a database to the current schema. Any number of processes may do so at once."""

import sqlite3
import time
from pathlib import Path

from sqlalchemy import Connection, exc, inspect, text

from records.errors import ConflictError
from records.storage.database import LOCK_WAIT_SECONDS, Database

_FOLDER = Path(__file__).parent
# Each migration's file starts with its revision, so they are known without loading Alembic.
_REVISIONS = sorted(file.name[:4] for file in _FOLDER.glob("versions/[0-9]*.py"))
_WAIT_FOR_ANOTHER_SECONDS = 3600


def upgrade(database: Database) -> None:
    """Apply the missing migrations in one transaction. A newer database is left untouched."""
    try:
        with database.read() as db:
            is_current = check_revision(db)
            if database.is_sqlite:
                _use_write_ahead_log(db)
    except exc.DatabaseError as error:
        raise ConflictError(f"Cannot open {database.engine.url}: {error.orig}.") from None
    if not is_current:
        with database.write("migrations", wait=_WAIT_FOR_ANOTHER_SECONDS) as db:
            migrate(db)


def check_revision(db: Connection) -> bool:
    """Whether the schema is current. Refuses one that this version has never heard of."""
    if not inspect(db).has_table("alembic_version"):
        return False
    revision: str | None = db.scalar(text("SELECT version_num FROM alembic_version"))
    if revision and revision not in _REVISIONS:
        raise ConflictError(
            f"This database was written by a newer Fairstop (schema {revision}). "
            "Nothing was changed: upgrade Fairstop to open it."
        )
    return revision == _REVISIONS[-1]


def migrate(db: Connection, revision: str = "head") -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": db})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    command.upgrade(config, revision)


def _use_write_ahead_log(db: Connection) -> None:
    # SQLite does not wait for the lock that this one statement needs, so we do.
    deadline = time.monotonic() + LOCK_WAIT_SECONDS
    while True:
        try:
            db.exec_driver_sql("PRAGMA journal_mode = WAL")
        except exc.OperationalError as error:
            busy = getattr(error.orig, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY
            if not busy or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
        else:
            return
