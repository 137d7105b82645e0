"""Reading runs. `intake` is the only writer."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import UTC, date, datetime
from typing import TypeAlias, TypeVar

from sqlalchemy import ColumnElement, Connection, Table, or_, select

from records.agenda.arrangements import Arrangements
from records.network import agencies, merged, plans, routes
from records.runs import event_rows, twins
from records.runs.events import Event, after_merges, standing
from records.runs.fold import Run, fold
from records.runs.lineup import Lineup
from records.storage import schema
from records.storage.register import Record

RunKey: TypeAlias = tuple[date, str]  # its date and its route
Kind = TypeVar("Kind", bound=Event)

_events, _runs = schema.events.c, schema.runs.c


def get(db: Connection, route_id: str, day: date) -> Run:
    """A run on which nothing has happened yet is simply empty."""
    return some(db, [(day, route_id)])[day, route_id]


def some(db: Connection, keys: Collection[RunKey]) -> dict[RunKey, Run]:
    """These runs, begun or not."""
    if not keys:
        return {}
    first, last, route_ids = min(keys)[0], max(keys)[0], {route_id for _, route_id in keys}
    return _oldest_first(_read(db, first, last, route_ids, keys))


def between(
    db: Connection, first: date, last: date, route_ids: Collection[str] | None = None
) -> dict[RunKey, Run]:
    """Every run with events from `first` to `last` inclusive, oldest first."""
    return _oldest_first(latest_first(db, first, last, route_ids))


def latest_first(
    db: Connection, first: date, last: date, route_ids: Collection[str] | None = None
) -> Iterator[tuple[RunKey, Run]]:
    """The runs of `between`, each read and folded only when its turn comes."""
    return _read(db, first, last, route_ids, None)


def has_driven(db: Connection, driver_id: str, route_id: str, first: date, last: date) -> bool:
    query = select(_runs.date).where(_runs.route_id == route_id, _runs.driver_id == driver_id)
    return db.scalar(query.where(_runs.date.between(first, last)).limit(1)) is not None


def lineups(
    db: Connection, stored: Mapping[RunKey, Record | None], survivors: Mapping[str, str]
) -> dict[RunKey, Lineup]:
    """Each run's line-up, from its row in `runs` if it has one, before any change for its date.

    A run follows its route until it begins. Under way, it gains and loses stops to come. Once it
    is finished or its day is over, it stays as it is.
    """
    unsettled = {key for key, row in stored.items() if not is_settled(row)}
    as_routed = _as_routed(db, {route_id for _, route_id in unsettled})
    found = {}
    for key, row in stored.items():
        if row is None:
            found[key] = as_routed[key[1]]
            continue
        kept = _as_stored(row).after_merges(survivors)
        found[key] = kept.following(as_routed[key[1]]) if key in unsettled else kept
    return found


def is_settled(row: Record | None) -> bool:
    return row is not None and (row.settled or row.day_ends_at <= datetime.now(UTC))


def standing_events(
    db: Connection,
    kind: type[Kind],
    column: str,
    keys: Collection[str],
    first: date = date.min,
    last: date = date.max,
    *,
    survivors: Mapping[str, str],
) -> Iterator[tuple[RunKey, Kind]]:
    """The events of one kind to learn from, whose `column` holds one of `keys`.

    Only a run with a void or a correction needs to be read whole.
    """
    keys = [*keys, *(old for old, survivor in survivors.items() if survivor in keys)]
    other = schema.events.alias().c
    amendment = select(other.id).where(
        other.date == _events.date,
        other.route_id == _events.route_id,
        or_(other.kind == "void", other.replaces.is_not(None)),
    )
    query = event_rows.QUERY.add_columns(amendment.exists().label("is_amended")).where(
        _events[column].in_(keys),
        _events.date.between(first, last),
        _events.kind == kind.kind,
        ~_events.too_early,
    )
    counting: dict[RunKey, set[str]] = {}
    for row in db.execute(query).all():
        key = row.date, row.route_id
        if row.is_amended and key not in counting:
            of_run = _events.date == row.date, _events.route_id == row.route_id
            ((_, whole),) = event_rows.by_run(db, survivors, *of_run)
            counting[key] = {event.id for event in standing(whole)}
        if not row.is_amended or row.id in counting[key]:
            event = after_merges(event_rows.event_in(row), survivors)
            assert isinstance(event, kind)
            yield key, event


def _read(
    db: Connection,
    first: date,
    last: date,
    route_ids: Collection[str] | None,
    keys: Collection[RunKey] | None,
) -> Iterator[tuple[RunKey, Run]]:
    def within(table: Table) -> list[ColumnElement[bool]]:
        of_routes = [] if route_ids is None else [table.c.route_id.in_(route_ids)]
        return [table.c.date.between(first, last), *of_routes]

    begun = db.execute(select(schema.runs).where(*within(schema.runs)))
    rows = {(row.date, row.route_id): row for row in begun}
    survivors = merged.survivors(db)
    wanted = lineups(db, rows if keys is None else {key: rows.get(key) for key in keys}, survivors)
    arranged, now = Arrangements(db, first, last, route_ids), datetime.now(UTC)

    def folded(key: RunKey, events: list[Event]) -> Run:
        row, lineup = rows.get(key), _as_arranged(db, wanted.pop(key), arranged, key)
        run = fold(lineup, events, day_is_over=row is not None and row.day_ends_at <= now)
        if row and survivors and not survivors.keys().isdisjoint(row.usual):
            twins.keep_estimates(run, _as_stored(row), survivors)
        if run.flags and row and row.accepted:
            run.accepted_flags = [f for f in run.flags if [f.code, f.event] in row.accepted]
            run.flags = [flag for flag in run.flags if flag not in run.accepted_flags]
        return run

    for key, events in event_rows.by_run(db, survivors, *within(schema.events)) if rows else ():
        if key in wanted:
            yield key, folded(key, events)
    for key in list(wanted):
        yield key, folded(key, [])


def _oldest_first(runs: Iterator[tuple[RunKey, Run]]) -> dict[RunKey, Run]:
    return dict(sorted(runs, key=lambda each: each[0]))


def _as_stored(row: Record) -> Lineup:
    return Lineup(row.usual, row.pickup_after, row.driver_id, frozenset(row.dropped))


def _as_routed(db: Connection, route_ids: Collection[str]) -> dict[str, Lineup]:
    if not route_ids:
        return {}
    found, planned = routes.by_id(db, route_ids), plans.by_route(db, route_ids, archived_too=True)
    for route_id in set(route_ids) - found.keys():
        routes.get(db, route_id)  # says that there is no such route
    return {key: Lineup.of(planned[key], route.driver) for key, route in found.items()}


def _as_arranged(db: Connection, lineup: Lineup, arranged: Arrangements, key: RunKey) -> Lineup:
    """Closures and changes for one date apply whenever they were entered, even afterwards."""
    day, route_id = key
    if (route_id, day) not in arranged.by_run and not arranged.closed_on(day):
        return lineup
    run = arranged.of(route_id, day)
    waiting = dict(run.added)
    while waiting:
        # An added stop may follow another, which then has to be placed first.
        stop = min(waiting, key=lambda each: waiting[each] in waiting)
        believed = agencies.by_id(db, [stop])[stop].believed
        usual = {category: demand.mean for category, demand in believed.items()}
        lineup = lineup.with_stop(stop, usual, waiting.pop(stop))
    left_out = lineup.usual.keys() & arranged.left_out(route_id, day)
    if not (left_out or run.stand_in):
        return lineup
    return replace(lineup, driver=run.stand_in or lineup.driver, dropped=lineup.dropped | left_out)
