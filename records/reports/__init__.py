"""What happened over a range of dates.

`period` reads the runs and `tally` adds them up.
`replay_sample` picks those that `replay` drives again.
`export` writes a report as sheets. `receipts`, `statements` and `board` are the handouts.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from records.food_bank import FoodBank
from records.network import names
from records.reports import replay_job
from records.reports.period import Period
from records.reports.replay import Replay
from records.reports.replay_sample import Sample
from records.reports.tally import Tally
from records.reports.totals import (
    AgencyTotal,
    DonorTotal,
    MonthTotal,
    RouteTotal,
    UnservedStop,
    tidy,
)
from records.storage.jobs import Job
from records.storage.register import AGENCIES, DONORS, ROUTES


@dataclass(frozen=True)
class Report:
    first: date
    last: date
    unit: str
    runs: int
    future_runs: int  # left out, since their dates have not come
    agencies: Sequence[AgencyTotal]  # worst served first
    routes: Sequence[RouteTotal]  # most left over first
    donors: Sequence[DonorTotal]  # most given first
    months: Sequence[MonthTotal]  # those with runs, earliest first
    unserved: Sequence[UnservedStop]  # latest first
    sample: Sample
    # `with_replay` sets one of these two.
    replay: Replay | None = None
    job: Job | None = None

    @property
    def delivered(self) -> float:
        return tidy(sum(route.delivered for route in self.routes))

    @property
    def agencies_served(self) -> int:
        return len({total.agency for total in self.agencies if total.received})

    @property
    def worst_served(self) -> AgencyTotal | None:
        return next((total for total in self.agencies if total.fill_rate is not None), None)

    @property
    def stops_without(self) -> int:
        """Counted once each, however many categories had run out."""
        lacking = (stop for stop in self.unserved if stop.category)
        return len({(stop.date, stop.route, stop.agency) for stop in lacking})

    @property
    def stops_missed(self) -> int:
        return sum(stop.category is None for stop in self.unserved)


def report(bank: FoodBank, first: date, last: date) -> Report:
    """The totals of the runs from `first` to `last` inclusive, finished or not."""
    period, tally, sample = Period.of(bank, first, last), Tally(), Sample()
    with bank.snapshot() as db:
        for day, route_id, run in period.runs(db):
            tally.add(day, route_id, run)
            sample.add(day, run)
        agencies = names.of(db, AGENCIES, tally.agency_ids)
        routes = names.of(db, ROUTES, tally.route_ids)
        return Report(
            first,
            last,
            bank.unit,
            runs=tally.runs,
            future_runs=period.count_future_runs(db),
            agencies=tally.by_agency(agencies),
            routes=tally.by_route(routes),
            donors=tally.by_donor(names.of(db, DONORS, tally.donor_ids)),
            months=tally.by_month(),
            unserved=tally.unserved(routes, agencies),
            sample=sample,
        )


def with_replay(bank: FoodBank, totals: Report) -> Report:
    """With the replay if that is quick or was made before, and otherwise with its job."""
    found = replay_job.request(bank, totals.sample)
    return replace(totals, job=found) if isinstance(found, Job) else replace(totals, replay=found)
