"""What agencies have requested: imported from sheets, or recorded on runs."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from datetime import date, timedelta
from typing import Literal, NamedTuple, TypeAlias

from sqlalchemy import Connection, select

from records.network import merged
from records.runs.events import Delivery
from records.runs.store import standing_events
from records.storage import schema

AGENCIES_PER_QUERY = 2_000

_history = schema.history.c

Key: TypeAlias = tuple[str, str, date]  # the agency, category and date of a request


class HistoryRow(NamedTuple):
    agency: str
    category: str
    date: date
    amount: float
    delivered: bool


class Request(NamedTuple):
    date: date
    amount: float
    source: Literal["run", "sheet", "delivered"]  # the last is a sheet of amounts handed over


Requests: TypeAlias = dict[str, list[Request]]  # by category, oldest first


def of_agency(db: Connection, agency_id: str) -> Requests:
    return of_agencies(db, [agency_id]).get(agency_id, {})


def of_agencies(
    db: Connection,
    agency_ids: Collection[str],
    first: date = date.min,
    last: date = date.max,
    *,
    removed_too: bool = False,
) -> dict[str, Requests]:
    """One request for each visit from `first` to `last`. A run's record beats a sheet's."""
    survivors, found = merged.survivors(db), dict[str, Requests]()
    for batch in batches(agency_ids):
        left_out = set() if removed_too else removed(db, batch)
        found |= _requests(db, batch, first, last, survivors, left_out)
    return found


def reaching_back(
    db: Connection,
    categories: Mapping[str, Collection[str]],
    count: int,
    first: date,
    last: date = date.max,
) -> dict[str, Requests]:
    """The requests from `first` on, and all earlier ones of any agency that has under `count`.

    `categories` gives those that matter for each agency.
    """
    survivors, found = merged.survivors(db), dict[str, Requests]()
    for batch in batches(categories):
        left_out = removed(db, batch)
        found |= _requests(db, batch, first, last, survivors, left_out)
        short = [
            key
            for key in batch
            if any(len(found.get(key, {}).get(each, ())) < count for each in categories[key])
        ]
        if short:
            eve = first - timedelta(days=1)
            put_before(found, _requests(db, short, date.min, eve, survivors, left_out))
    return found


def put_before(requests: dict[str, Requests], earlier: Mapping[str, Requests]) -> None:
    for key, by_category in earlier.items():
        later = requests.setdefault(key, {})
        for category, older in by_category.items():
            later[category] = older + later.get(category, [])


def recorded(
    db: Connection, agency_ids: Collection[str], first: date, last: date
) -> dict[Key, float]:
    """The requests on runs."""
    return _recorded(db, agency_ids, first, last, merged.survivors(db))


def removed(db: Connection, agency_ids: Collection[str]) -> set[Key]:
    marks = schema.removed_visits
    return {row[:] for row in db.execute(select(marks).where(marks.c.agency_id.in_(agency_ids)))}


def batches(agency_ids: Collection[str]) -> Iterator[list[str]]:
    ordered = sorted(agency_ids)
    for start in range(0, len(ordered), AGENCIES_PER_QUERY):
        yield ordered[start : start + AGENCIES_PER_QUERY]


def _requests(
    db: Connection,
    agency_ids: list[str],
    first: date,
    last: date,
    survivors: Mapping[str, str],
    left_out: set[Key],
) -> dict[str, Requests]:
    visits: dict[tuple[str, str], dict[date, Request]] = defaultdict(dict)
    for agency, category, day, amount, delivered in _imported(db, agency_ids, first, last):
        visits[agency, category][day] = Request(day, amount, "delivered" if delivered else "sheet")
    for (agency, category, day), amount in _recorded(
        db, agency_ids, first, last, survivors
    ).items():
        visits[agency, category][day] = Request(day, amount, "run")
    for agency, category, day in left_out:
        visits[agency, category].pop(day, None)
    requests: dict[str, Requests] = defaultdict(dict)
    for (agency, category), by_date in visits.items():
        if by_date:
            requests[agency][category] = sorted(by_date.values())
    return dict(requests)


def _recorded(
    db: Connection,
    agency_ids: Collection[str],
    first: date,
    last: date,
    survivors: Mapping[str, str],
) -> dict[Key, float]:
    """A second delivery on one day tops up the largest request. Merged ids' requests add up."""
    amounts: dict[Key, float] = {}
    by_id: dict[Key, dict[str | None, float]] = defaultdict(dict)
    found = standing_events(db, Delivery, "agency", agency_ids, first, last, survivors=survivors)
    for (day, _), each in found:
        key = each.agency, each.category, day
        asked = by_id[key]
        if not each.top_up:
            asked[each.recorded_as] = max(each.demand, asked.get(each.recorded_as, 0))
        amounts[key] = max(each.demand, sum(asked.values()), amounts.get(key, 0))
    return amounts


def _imported(
    db: Connection, agency_ids: list[str], first: date, last: date
) -> Iterator[tuple[str, str, date, float, bool]]:
    columns = (_history[name] for name in ("agency_id", "category", "date", "amount", "delivered"))
    query = select(*columns).where(_history.agency_id.in_(agency_ids))
    yield from db.execute(query.where(_history.date.between(first, last)))
