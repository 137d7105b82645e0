"""Records by the names that people know them by."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import count, islice

from sqlalchemy import Connection, select

from records.errors import InvalidError
from records.ids import id_for
from records.limits import MAX_ID_LENGTH
from records.network import merged
from records.sorting import naturally
from records.storage import schema
from records.storage.register import AGENCIES, Register


def in_use(db: Connection, register: Register) -> dict[str, str]:
    """The name of each record in use, by id, in order of name."""
    columns = register.table.c
    rows = db.execute(select(columns.id, columns.name).where(~columns.archived))
    return dict(sorted(rows.all(), key=lambda row: (naturally(row.name), row.id)))


def of(db: Connection, register: Register, keys: Collection[str | None]) -> dict[str, str]:
    """The names of those of the records that exist, archived or not."""
    return {row.id: row.name for row in register.some(db, list(filter(None, keys)))}


def ever_used(db: Connection, register: Register) -> Sequence[str]:
    """Every record's name, archived or not."""
    return db.scalars(select(register.table.c.name)).all()


def numbered(stem: str, taken: Iterable[str], how_many: int) -> list[str]:
    """The first names, from "Route 1" on, that are not taken."""
    used = {name.casefold() for name in taken}
    names = (f"{stem} {number}" for number in count(1))
    return list(islice((name for name in names if name.casefold() not in used), how_many))


def new_id(db: Connection, register: Register, name: str) -> str:
    """The id for a record that is being added: the one a sheet would give it, if that is free.

    The name of an archived record gives that record's id, so it comes back with its history.
    A merged agency has left its history with another, and never comes back.
    """
    columns = register.table.c
    rows = db.execute(select(columns.id, columns.name, columns.archived)).all()
    gone = merged.survivors(db) if register is AGENCIES else {}
    namesakes = [r for r in rows if r.name.casefold() == name.casefold() and r.id not in gone]
    if any(not row.archived for row in namesakes):
        raise InvalidError.at("name", f"Another {register.noun} has this name. Tell them apart.")
    if namesakes:
        return str(namesakes[0].id)
    try:
        key = id_for(name)
    except ValueError:
        raise InvalidError.at("name", "Use some letters or digits.") from None
    taken, stem = {row.id for row in rows}, key[: MAX_ID_LENGTH - 8]
    others = (f"{stem}-{number}" for number in count(2))
    return next(each for each in others if each not in taken) if key in taken else key


def categories(db: Connection) -> list[str]:
    """Every category that an agency in use asks for."""
    asked = db.scalars(select(schema.agencies.c.demand).where(~schema.agencies.c.archived))
    return sorted({category for demand in asked for category in demand})


def routes_visiting(db: Connection, agency_ids: Collection[str]) -> dict[str, dict[str, str]]:
    """For each agency, the names of the routes in use that stop there, by id."""
    routes, stops = schema.routes.c, schema.stops.c
    query = select(stops.agency_id, routes.id, routes.name).join_from(schema.stops, schema.routes)
    found: dict[str, dict[str, str]] = defaultdict(dict)
    rows = db.execute(query.where(stops.agency_id.in_(agency_ids), ~routes.archived))
    for row in sorted(rows, key=lambda row: naturally(row.name)):
        found[row.agency_id][row.id] = row.name
    return found
