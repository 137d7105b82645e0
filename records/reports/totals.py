"""Runs added up by agency, by route and by donor. Categories are never added together."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from records.runs.cargo import Cargo, Visit
from records.runs.events import Delivery, Pickup, Skip
from records.runs.fold import Run

NO_DONOR = "No donor named"
FOLLOWED_WITHIN = 0.02
"""Food is handed over in boxes, so an amount this close to the advice, as a share, follows it."""


@dataclass(frozen=True)
class AgencyTotal:
    agency: str
    name: str
    category: str | None  # None for an agency that was only ever skipped
    visits: int
    skips: int  # of the agency, whatever the category
    requested: float
    received: float
    fill_rate: float | None
    lowest_fill_rate: float | None


@dataclass(frozen=True)
class RouteTotal:
    route: str
    name: str
    category: str
    runs: int
    picked_up: float
    delivered: float
    lost: float
    left_over: float
    advised: int
    followed: int

    @property
    def followed_rate(self) -> float | None:
        return self.followed / self.advised if self.advised else None


@dataclass(frozen=True)
class DonorTotal:
    donor: str | None  # an id, or any name that a driver typed
    name: str
    category: str
    pickups: int
    amount: float


def is_over(run: Run) -> bool:
    """Drivers forget to press Finish."""
    return run.finished or not run.remaining


class Tally:
    def __init__(self) -> None:
        self.runs = 0
        self._visits: dict[tuple[str, str | None], list[Visit]] = defaultdict(list)
        self._skips: Counter[str] = Counter()
        self._days: dict[tuple[str, str], list[tuple[float, ...]]] = defaultdict(list)
        self._advice: dict[tuple[str, str | None], list[bool]] = defaultdict(list)
        self._pickups: dict[tuple[str | None, str], list[float]] = defaultdict(list)

    def add(self, route_id: str, run: Run) -> None:
        self.runs += 1
        for category, cargo in run.categories.items():
            left = _left_over(cargo) if is_over(run) else 0
            day = cargo.picked_up, cargo.delivered, cargo.lost, left
            self._days[route_id, category].append(day)
            for agency, visit in cargo.visits.items():
                self._visits[agency, category].append(visit)
        for event in run.standing:
            if isinstance(event, Pickup) and event.amount:
                self._pickups[event.donor, event.category].append(event.amount)
            elif isinstance(event, Delivery) and event.advised is not None:
                self._advice[route_id, event.category].append(_follows_advice(event))
        served = {event.agency for event in run.standing if isinstance(event, Delivery)}
        skipped = {event.agency for event in run.standing if isinstance(event, Skip)}
        self._skips.update(filter(None, skipped - served))

    @property
    def agency_ids(self) -> set[str]:
        return {agency for agency, _ in self._visits} | self._skips.keys()

    @property
    def route_ids(self) -> set[str]:
        return {route for route, _ in self._days}

    @property
    def donor_ids(self) -> set[str | None]:
        return {donor for donor, _ in self._pickups}

    def by_agency(self, names: Mapping[str, str]) -> list[AgencyTotal]:
        never_served = self._skips.keys() - {agency for agency, _ in self._visits}
        found = self._visits | {(agency, None): list[Visit]() for agency in never_served}
        totals = [
            AgencyTotal(
                agency,
                names[agency],
                category,
                visits=len(visits),
                skips=self._skips[agency],
                requested=_sum(visit.demand for visit in visits),
                received=_sum(visit.amount for visit in visits),
                fill_rate=_fill_rate(visits),
                lowest_fill_rate=min((visit.fill_rate for visit in visits), default=None),
            )
            for (agency, category), visits in found.items()
        ]
        return sorted(totals, key=lambda each: (each.fill_rate or 0, each.name, each.category))

    def by_route(self, names: Mapping[str, str]) -> list[RouteTotal]:
        totals = []
        for (route, category), days in self._days.items():
            picked_up, delivered, lost, left_over = map(_sum, zip(*days, strict=True))
            advice = self._advice[route, category]
            figures = len(days), picked_up, delivered, lost, left_over, len(advice), sum(advice)
            totals.append(RouteTotal(route, names[route], category, *figures))
        return sorted(totals, key=lambda each: (-each.left_over, each.name, each.category))

    def by_donor(self, names: Mapping[str, str]) -> list[DonorTotal]:
        totals = [
            DonorTotal(
                donor, names.get(donor, donor) if donor else NO_DONOR, category, len(of), _sum(of)
            )
            for (donor, category), of in self._pickups.items()
        ]
        return sorted(totals, key=lambda each: (-each.amount, each.name, each.category))


def _left_over(cargo: Cargo) -> float:
    """The day's balance, which holds even when a forgotten pickup was entered afterwards."""
    return max(0.0, cargo.picked_up - cargo.delivered - cargo.lost)


def _follows_advice(delivery: Delivery) -> bool:
    return math.isclose(delivery.amount, delivery.advised or 0, rel_tol=FOLLOWED_WITHIN)


def _fill_rate(visits: Sequence[Visit]) -> float | None:
    """A surplus on one day does not make up for a shortfall on another."""
    met = _sum(min(visit.amount, visit.demand) for visit in visits)
    return Visit(_sum(visit.demand for visit in visits), met).fill_rate if visits else None


def _sum(amounts: Iterable[float]) -> float:
    return round(math.fsum(amounts), 6)
