"""What all of a food bank's processes share: an id, a key for cookies, and the unit."""

import gzip
import secrets
import shlex

import orjson
from sqlalchemy import Connection, insert, select, update

from records.errors import ConflictError
from records.storage import schema
from records.storage.database import Database
from records.storage.register import Record
from records.units import DEFAULT_UNIT, is_same_unit


def get(db: Connection) -> Record:
    return db.execute(select(schema.installation)).one()


def settle(database: Database, configured_unit: str | None) -> str:
    """Complete the installation if need be, and return its unit.

    The configured unit holds only until there are amounts. From then on it has to agree.
    """
    with database.read() as db:
        unit = _unit(db, configured_unit)
        if unit == _stored_unit(db):
            return unit
    with database.write("edit") as db:
        if db.scalar(select(schema.installation.c.id)) is None:
            made = {"id": secrets.token_hex(8), "cookie_key": secrets.token_hex(32)}
            db.execute(insert(schema.installation), made)
        unit = _unit(db, configured_unit)
        set_unit(db, unit)
    return unit


def set_unit(db: Connection, unit: str) -> None:
    db.execute(update(schema.installation).values(unit=unit))


def check_unchanged(db: Connection, unit: str) -> None:
    """Stop a process that was started before the unit changed from storing amounts in the old."""
    if not is_same_unit(unit, stored := _stored_unit(db) or unit):
        raise ConflictError(
            f"The unit was changed from {unit} to {stored} while Fairstop was running. "
            "Nothing was saved: restart Fairstop."
        )


def unit_in_conflict(db: Connection, configured: str | None) -> str | None:
    """The unit of the stored amounts, if there are any and it is not the configured one."""
    kept = _kept_unit(db)
    if configured and kept and not is_same_unit(configured, kept) and _has_amounts(db):
        return kept
    return None


def _unit(db: Connection, configured: str | None) -> str:
    if configured and (kept := unit_in_conflict(db, configured)):
        raise ConflictError(
            f"FAIRSTOP_UNIT is {configured}, but this database counts in {kept}. "
            f"Nothing was changed. Unset FAIRSTOP_UNIT, or set it to {kept}.\n"
            f"If the amounts have been in {configured} all along and only the label is wrong, "
            f"run `fairstop relabel {shlex.quote(configured)}`."
        )
    kept = _kept_unit(db)
    if kept and is_same_unit(configured or kept, kept):
        return kept
    return configured or DEFAULT_UNIT


def _stored_unit(db: Connection) -> str | None:
    unit: str | None = db.scalar(select(schema.installation.c.unit))
    return unit


def _kept_unit(db: Connection) -> str | None:
    """An older database has no stored unit, but its newest table has the one last in use."""
    if unit := _stored_unit(db):
        return unit
    tables = schema.tables.c
    newest = db.scalar(select(tables.gzipped).order_by(tables.published_at.desc()).limit(1))
    return orjson.loads(gzip.decompress(newest))["unit"] if newest else None


def _has_amounts(db: Connection) -> bool:
    """Every amount belongs to an agency, a donor, or a route, which needs an agency."""
    return any(db.scalar(select(table.c.id).limit(1)) for table in (schema.agencies, schema.donors))
