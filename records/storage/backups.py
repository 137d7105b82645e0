"""Backups. Whatever the database, a backup is one SQLite file, so restoring can also move it."""

import os
import shutil
import tempfile
from contextlib import closing
from pathlib import Path

from sqlalchemy import Connection, Table, delete, exc, func, insert, inspect, select

from records.errors import ConflictError, InvalidError
from records.storage import installation, migrations, schema
from records.storage.database import Database, sqlite_url

_ROWS_AT_ONCE = 2_000
_KEPT_BY_PEOPLE = (schema.agencies, schema.donors, schema.drivers, schema.routes)


def back_up(database: Database, file: Path) -> None:
    """Copy one moment of the database while it stays in use. The file appears whole or not."""
    if file.exists():
        raise ConflictError(f"{file} exists already. Choose another name.")
    with database.snapshot() as source, tempfile.TemporaryDirectory(dir=file.parent) as folder:
        if not migrations.check_revision(source):
            raise ConflictError(
                "This database is empty or older than this Fairstop. "
                "Check the settings, or back it up with the version that wrote it."
            )
        partial = Path(folder, "backup")
        with closing(Database(sqlite_url(partial))) as backup:
            migrations.upgrade(backup)
            with backup.write() as target:
                _copy(source, target)
            with backup.read() as target:
                target.exec_driver_sql("PRAGMA journal_mode = DELETE")  # all in the one file
        partial.chmod(0o600)
        partial.rename(file)
    _sync_folder(file.parent)


def restore(
    database: Database, file: Path, *, replace: bool = False, unit: str | None = None
) -> None:
    """Make the database hold what the backup holds, in one transaction.

    That includes its unit, so a backup in another than the configured `unit` is refused.
    """
    with tempfile.TemporaryDirectory() as folder:
        # An older backup has to be migrated, and the user's own file is not ours to change.
        copy = shutil.copyfile(file, Path(folder, file.name))
        with closing(Database(sqlite_url(copy))) as backup:
            _check(backup, file)
            migrations.upgrade(backup)
            with backup.read() as source, database.write("edit") as target:
                if kept := installation.unit_in_conflict(source, unit):
                    raise ConflictError(
                        f"FAIRSTOP_UNIT is {unit}, but this backup counts in {kept}. "
                        f"Nothing was restored. Unset FAIRSTOP_UNIT, or set it to {kept}."
                    )
                if not replace and any(_count(target, table) for table in _KEPT_BY_PEOPLE):
                    raise ConflictError(
                        "This database holds records. Pass --replace to discard them."
                    )
                for table in reversed(schema.metadata.sorted_tables):
                    target.execute(delete(table))
                _copy(source, target)


def _check(backup: Database, file: Path) -> None:
    try:
        with backup.read() as db:
            is_whole = db.exec_driver_sql("PRAGMA integrity_check").scalar() == "ok"
            is_ours = {"alembic_version", "installation"} <= set(inspect(db).get_table_names())
    except exc.DatabaseError:
        is_whole = is_ours = False
    if not (is_whole and is_ours):
        raise InvalidError.at("", f"{file} is damaged, or is not a Fairstop backup.")


def _copy(source: Connection, target: Connection) -> None:
    for table in schema.metadata.sorted_tables:
        rows = source.execute(select(table), execution_options={"stream_results": True})
        for some in rows.mappings().partitions(_ROWS_AT_ONCE):
            target.execute(insert(table), list(map(dict, some)))
    if target.dialect.name == "postgresql":
        # Or the next event would be given a number that a restored one has.
        counter = func.pg_get_serial_sequence("events", "sequence")
        target.execute(select(func.setval(counter, func.max(schema.events.c.sequence))))


def _count(db: Connection, table: Table) -> int:
    return db.execute(select(func.count()).select_from(table)).scalar_one()


def _sync_folder(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
