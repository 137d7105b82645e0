"""An agency's statement: each time the truck came or should have, and nothing of other agencies."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from records.food_bank import FoodBank
from records.network import agencies, depot, merged, names
from records.network.agencies import Agency
from records.network.depot import Depot
from records.reports.period import Period
from records.reports.tally import Tally
from records.reports.totals import AgencyTotal, tidy
from records.runs.events import Delivery
from records.runs.fold import UNSERVED, Run
from records.storage.register import AGENCIES


@dataclass(frozen=True)
class Line:
    """One category on one run. A stop that was passed by for any cause but lack has no category."""

    date: date
    category: str | None = None
    requested: float | None = None
    received: float = 0
    fill_rate: float | None = None
    received_by: str | None = None
    reason: str | None = None  # why there was no delivery: a key of UNSERVED

    @property
    def is_estimate(self) -> bool:
        """Nobody asked a stop that went without, so its usual request stands in."""
        return self.requested is not None and self.reason is not None

    @property
    def why(self) -> str | None:
        return self.reason and UNSERVED[self.reason]


@dataclass(frozen=True)
class Statement:
    food_bank: Depot
    agency: Agency
    period: Period
    unit: str
    lines: Sequence[Line]  # earliest first
    totals: Sequence[AgencyTotal]  # its rows of the report, by category

    @property
    def received(self) -> float:
        return tidy(sum(total.received for total in self.totals))


def statement(bank: FoodBank, agency_id: str, first: date, last: date) -> Statement:
    """An archived agency can still have one. One that was merged away gets the survivor's."""
    period, tally, lines = Period.of(bank, first, last), Tally(), list[Line]()
    with bank.snapshot() as db:
        AGENCIES.get(db, agency_id, archived_too=True)
        agency_id = merged.survivor(db, agency_id)
        for day, route_id, run in period.runs(db):
            if agency_id in run.reached or agency_id in run.unserved:
                tally.add(day, route_id, run)
                lines += lines_of(day, run, agency_id)
        rows = tally.by_agency(names.of(db, AGENCIES, tally.agency_ids))
        totals = [total for total in rows if total.agency == agency_id and total.category]
        return Statement(
            depot.get(db),
            agencies.by_id(db, [agency_id])[agency_id],
            period,
            bank.unit,
            lines=sorted(lines, key=lambda line: (line.date, line.category or "")),
            totals=sorted(totals, key=lambda total: total.category or ""),
        )


def lines_of(day: date, run: Run, agency: str) -> Iterator[Line]:
    deliveries = (e for e in run.standing if isinstance(e, Delivery) and e.agency == agency)
    signed = next((each.received_by for each in deliveries if each.received_by), None)
    for category, cargo in run.categories.items():
        if visit := cargo.visits.get(agency):
            yield Line(day, category, visit.demand, visit.amount, visit.fill_rate, signed)
        if usual := cargo.went_without.get(agency):
            yield Line(day, category, usual, fill_rate=0, reason="ran_out")
    if agency in run.unserved and agency not in run.went_without:
        yield Line(day, reason=run.unserved[agency])
