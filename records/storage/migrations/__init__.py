"""Brings a database to the current schema. Any number of processes may do so at once."""

import sqlite3
import time
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, exc

from records.errors import ConflictError
from records.storage.database import Database
from records.storage.engines import LOCK_WAIT_SECONDS

_FOLDER = Path(__file__).parent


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
        with database.write("migrations") as db:
            command.upgrade(alembic_config(db), "head")


def check_revision(db: Connection) -> bool:
    """Whether the schema is current. Refuses one that this version has never heard of."""
    scripts = ScriptDirectory(_FOLDER)
    revision = MigrationContext.configure(db).get_current_revision()
    if revision and revision not in {script.revision for script in scripts.walk_revisions()}:
        raise ConflictError(
            f"This database was written by a newer Fairstop (schema {revision}). "
            "Nothing was changed: upgrade Fairstop to open it."
        )
    return revision == scripts.get_current_head()


def alembic_config(db: Connection) -> Config:
    config = Config(attributes={"connection": db})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    return config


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
