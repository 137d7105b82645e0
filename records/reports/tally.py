"""Runs added up by agency, route, donor and month. Only the sums are kept, never the runs."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from records.reports.totals import (
    AgencyTotal,
    DonorTotal,
    MonthTotal,
    RouteTotal,
    UnservedStop,
    tidy,
)
from records.runs.cargo import Cargo, Visit
from records.runs.events import Delivery, Pickup, Skip
from records.runs.fold import Run
from records.sorting import naturally

NO_DONOR = "No donor named"
FOLLOWED_WITHIN = 0.02
"""Food is handed over in boxes, so an amount this close to the advice, as a share, follows it."""

Names = Mapping[str, str]


@dataclass(slots=True)
class _Served:
    """One agency's sums in one category."""

    visits: int = 0
    went_without: int = 0
    requested: float = 0
    estimated: float = 0
    received: float = 0
    met: float = 0  # A surplus on one day does not make up for a shortfall on another.
    lowest: float = 1

    def add(self, visit: Visit, requests: int) -> None:
        demand, amount = visit
        self.visits += requests
        self.requested += demand
        self.received += amount
        if amount >= demand:
            self.met += demand
        else:
            self.met += amount
            self.lowest = min(self.lowest, amount / demand)

    def go_without(self, usual: float) -> None:
        self.went_without += 1
        self.estimated += usual
        self.add(Visit(usual, 0), requests=0)

    @property
    def fill_rate(self) -> float:
        return Visit(tidy(self.requested), tidy(self.met)).fill_rate


@dataclass(slots=True)
class _Carried:
    """One route's sums in one category."""

    runs: int = 0
    picked_up: float = 0
    delivered: float = 0
    lost: float = 0
    left_over: float = 0
    advised: int = 0
    followed: int = 0


@dataclass(slots=True)
class _Sum:
    count: int = 0
    amount: float = 0

    def add(self, amount: float) -> None:
        self.count += 1
        self.amount += amount


class Tally:
    def __init__(self) -> None:
        self._agencies: dict[tuple[str, str], _Served] = defaultdict(_Served)
        self._routes: dict[tuple[str, str], _Carried] = defaultdict(_Carried)
        self._donors: dict[tuple[str | None, str], _Sum] = defaultdict(_Sum)
        self._months: dict[date, _Sum] = defaultdict(_Sum)
        self._skips, self._excused, self._missed = Counter[str](), Counter[str](), Counter[str]()
        self._unserved: list[tuple[date, str, str, str, str | None, float | None]] = []

    def add(self, day: date, route_id: str, run: Run) -> None:
        delivered = 0.0
        for category, cargo in run.categories.items():
            delivered += self._add_cargo(self._routes[route_id, category], cargo, run)
            for agency, visit in cargo.visits.items():
                self._agencies[agency, category].add(visit, len(cargo.requests[agency]))
            for agency, usual in cargo.went_without.items():
                self._agencies[agency, category].go_without(usual)
                self._unserved.append((day, route_id, agency, "ran_out", category, usual))
        self._months[day.replace(day=1)].add(delivered)
        for agency in run.missed:
            self._missed[agency] += 1
            self._unserved.append((day, route_id, agency, run.unserved[agency], None, None))
        self._add_events(route_id, run)

    def _add_cargo(self, route: _Carried, cargo: Cargo, run: Run) -> float:
        route.runs += 1
        route.picked_up += cargo.picked_up
        route.delivered += (delivered := cargo.delivered)
        route.lost += cargo.lost
        if run.has_ended:  # The day's balance holds even if a pickup was entered afterwards.
            route.left_over += max(0.0, cargo.picked_up - delivered - cargo.lost)
        return delivered

    def _add_events(self, route_id: str, run: Run) -> None:
        # An agency that has since been merged counts apart, so that a merge changes no total.
        skips: dict[tuple[str, str | None], Skip] = {}
        for event in run.standing:
            if isinstance(event, Delivery):
                if event.advised is not None:
                    route = self._routes[route_id, event.category]
                    route.advised += 1
                    route.followed += math.isclose(
                        event.amount, event.advised, rel_tol=FOLLOWED_WITHIN
                    )
            elif isinstance(event, Pickup) and event.amount:
                self._donors[event.donor, event.category].add(event.amount)
            elif isinstance(event, Skip):
                skips[event.agency, event.recorded_as] = event
        for (agency, recorded_as), skip in skips.items():
            requests = (cargo.requests.get(agency, ()) for cargo in run.categories.values())
            if not any(recorded_as in each for each in requests):
                self._skips[agency] += 1
                self._excused[agency] += skip.reason in ("closed", "needs_nothing")

    @property
    def runs(self) -> int:
        return sum(month.count for month in self._months.values())

    @property
    def agency_ids(self) -> set[str]:
        return {agency for agency, _ in self._agencies} | self._skips.keys() | self._missed.keys()

    @property
    def route_ids(self) -> set[str]:
        return {route for route, _ in self._routes} | {route for _, route, *_ in self._unserved}

    @property
    def donor_ids(self) -> set[str | None]:
        return {donor for donor, _ in self._donors}

    def by_agency(self, names: Names) -> list[AgencyTotal]:
        never_served = self._skips.keys() - {agency for agency, _ in self._agencies}
        found = [*self._agencies.items(), *(((each, None), _Served()) for each in never_served)]
        totals = [
            AgencyTotal(
                agency,
                names[agency],
                category,
                visits=sums.visits,
                went_without=sums.went_without,
                requested=tidy(sums.requested),
                estimated=tidy(sums.estimated),
                received=tidy(sums.received),
                fill_rate=sums.fill_rate if category else None,
                lowest_fill_rate=sums.lowest if category else None,
                skips=self._skips[agency],
                excused=self._excused[agency],
                missed=self._missed[agency],
            )
            for (agency, category), sums in found
        ]
        return sorted(
            totals, key=lambda each: (each.standing, naturally(each.name), each.category or "")
        )

    def by_route(self, names: Names) -> list[RouteTotal]:
        totals = []
        for (route, category), sums in self._routes.items():
            amounts = map(tidy, (sums.picked_up, sums.delivered, sums.lost, sums.left_over))
            picked_up, delivered, lost, left_over = amounts
            figures = sums.runs, picked_up, delivered, lost, left_over, sums.advised, sums.followed
            totals.append(RouteTotal(route, names[route], category, *figures))
        return sorted(
            totals, key=lambda each: (-each.left_over, naturally(each.name), each.category)
        )

    def by_donor(self, names: Names) -> list[DonorTotal]:
        totals = []
        for (donor, category), sums in self._donors.items():
            name = names.get(donor, donor) if donor else NO_DONOR
            figures = sums.count, tidy(sums.amount)
            totals.append(DonorTotal(donor, name, category, *figures, is_on_record=donor in names))
        return sorted(totals, key=lambda each: (-each.amount, naturally(each.name), each.category))

    def by_month(self) -> list[MonthTotal]:
        months = sorted(self._months.items())
        return [MonthTotal(month, sums.count, tidy(sums.amount)) for month, sums in months]

    def unserved(self, routes: Names, agencies: Names) -> list[UnservedStop]:
        return [
            UnservedStop(day, route, routes[route], agency, agencies[agency], why, category, usual)
            for day, route, agency, why, category, usual in self._unserved
        ]
