"""Keeping each agency's learned demand in step with its history."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from datetime import UTC, date, datetime, time, timedelta, tzinfo

from sqlalchemy import Connection

from policy_tables import Demand
from records.food_bank import FoodBank
from records.learning import history
from records.learning.fit import VISITS_USED, fit
from records.learning.history import HistoryRow, Request, Requests
from records.network import agencies, estimates
from records.network.agencies import Agency

# Holds all the visits that a weekly agency's fit uses, so older ones are seldom read.
_RECENT = timedelta(weeks=VISITS_USED + 8)
_LATELY = timedelta(days=2 * VISITS_USED)  # the same, for one that is visited most days


def refit(bank: FoodBank, agency_ids: Collection[str]) -> None:
    """Fit the agencies again. Where that changes nothing, nothing is written or locked."""
    for batch in history.batches(agency_ids):
        with bank.snapshot() as db:
            stored = agencies.by_id(db, batch)
            requests = _enough_to_fit(db, stored, since=bank.today() - _RECENT)
        fits = {key: _fits(agency, requests.get(key, {})) for key, agency in stored.items()}
        if changed := [key for key, agency in stored.items() if agency.learned != fits[key]]:
            with bank.edit() as db:
                # An estimate that was edited meanwhile gets a refit of its own.
                current = agencies.by_id(db, changed)
                unedited = [key for key in changed if current[key].demand == stored[key].demand]
                agencies.set_learned(db, {key: fits[key] for key in unedited})


def foresee(
    bank: FoodBank, stored: Mapping[str, Agency], rows: Iterable[HistoryRow]
) -> dict[str, dict[str, Demand]]:
    """What would be learned of the agencies in these rows, if the rows were stored."""
    news: dict[str, dict[str, list[HistoryRow]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        news[row.agency][row.category].append(row)
    fits = {}
    for batch in history.batches(news):
        with bank.snapshot() as db:
            some = {key: stored[key] for key in batch}
            known = _enough_to_fit(db, some, since=bank.today() - _RECENT)
        for key, agency in some.items():
            requests = known.get(key, {})
            for category, theirs in news[key].items():
                requests[category] = _with_rows(requests.get(category, []), theirs)
            fits[key] = _fits(agency, requests)
    return fits


def _with_rows(requests: list[Request], rows: list[HistoryRow]) -> list[Request]:
    by_date = {request.date: request for request in requests}
    for row in sorted(rows)[-VISITS_USED:]:
        if row.date not in by_date or by_date[row.date].source != "run":
            by_date[row.date] = Request(row.date, row.amount, "sheet")
    return sorted(by_date.values())


class Beliefs:
    """What was known of each agency's demand before any date from `first` to `last`."""

    def __init__(
        self,
        db: Connection,
        agency_ids: Collection[str],
        timezone: tzinfo = UTC,
        *,
        first: date | None = None,
        last: date = date.max,
    ) -> None:
        self._timezone = timezone
        self._estimates = estimates.of_agencies(db, agency_ids)
        self._requests = history.of_agencies(db, agency_ids, first or date.min, last)
        if first:
            stored, eve = agencies.by_id(db, agency_ids), first - timedelta(days=1)
            earlier = _enough_to_fit(db, stored, first - _LATELY, last=eve)
            history.put_before(self._requests, earlier)

    def before(self, day: date, agency_id: str) -> dict[str, Demand]:
        """The estimate in force as `day` began, fitted to the visits before it.

        For a day before the agency was entered at all, its first estimate stands in.
        """
        if not (entered := [each for each in self._estimates[agency_id] if each.demand]):
            return {}
        midnight = datetime.combine(day, time(), self._timezone)
        earlier = bisect_left(entered, midnight, key=lambda estimate: estimate.entered_at)
        _, demand, pinned = entered[max(0, earlier - 1)]
        if pinned:
            return dict(demand)
        known = {
            category: requests[: bisect_left(requests, day, key=lambda request: request.date)]
            for category, requests in self._requests.get(agency_id, {}).items()
        }
        return {name: _fit(known.get(name, []), estimate) for name, estimate in demand.items()}


def _enough_to_fit(
    db: Connection, stored: Mapping[str, Agency], since: date, last: date = date.max
) -> dict[str, Requests]:
    categories = {key: agency.demand.keys() for key, agency in stored.items()}
    return history.reaching_back(db, categories, VISITS_USED, since, last)


def _fits(agency: Agency, requests: Requests) -> dict[str, Demand]:
    return {
        category: _fit(requests[category], estimate)
        for category, estimate in agency.demand.items()
        if category in requests
    }


def _fit(requests: list[Request], estimate: Demand) -> Demand:
    return fit([request.amount for request in requests[-VISITS_USED:]], estimate)
