"""What happened over a range of dates. `totals` and `replay` compute it, `export` writes it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection, func, select

from records.errors import InvalidError
from records.food_bank import FoodBank
from records.learning.refit import Beliefs
from records.network import names
from records.reports.replay import Replay, Sample
from records.reports.totals import AgencyTotal, DonorTotal, RouteTotal, Tally
from records.runs import store
from records.runs.fold import Run
from records.storage import schema
from records.storage.register import AGENCIES, DONORS, ROUTES

MAX_EVENTS = 150_000


@dataclass(frozen=True)
class Report:
    first: date
    last: date
    unit: str
    runs: int
    agencies: Sequence[AgencyTotal]  # worst served first
    routes: Sequence[RouteTotal]  # most left over first
    donors: Sequence[DonorTotal]  # most given first
    replay: Replay


def report(bank: FoodBank, first: date, last: date) -> Report:
    """Over the runs from `first` to `last` inclusive, finished or not."""
    if last < first:
        raise InvalidError.at("to", "The last date is before the first.")
    tally, sample = Tally(), Sample()
    with bank.snapshot() as db:
        for day, route_id, run in _latest_first(db, first, last):
            tally.add(route_id, run)
            sample.add(day, run)
        beliefs = Beliefs(db, sample.agencies, bank.timezone)
        agencies = tally.by_agency(names.of(db, AGENCIES, tally.agency_ids))
        routes = tally.by_route(names.of(db, ROUTES, tally.route_ids))
        donors = tally.by_donor(names.of(db, DONORS, tally.donor_ids))
    replay = sample.replay(beliefs.before)
    return Report(first, last, bank.unit, tally.runs, agencies, routes, donors, replay)


def _latest_first(db: Connection, first: date, last: date) -> Iterator[tuple[date, str, Run]]:
    """A day at a time, so that memory does not grow with the range."""
    day_of = schema.events.c.date
    query = select(day_of, func.count()).where(day_of.between(first, last)).group_by(day_of)
    counts = dict(db.execute(query).all())
    if (count := sum(counts.values())) > MAX_EVENTS:
        raise InvalidError.at(
            "from",
            f"These dates hold {count:,} entries, and a report takes at most {MAX_EVENTS:,}. "
            "Choose fewer days.",
        )
    for day in sorted(counts, reverse=True):
        for (_, route_id), run in store.between(db, day, day).items():
            if run.standing:
                yield day, route_id, run
