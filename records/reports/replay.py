"""Recorded days driven again under each policy, planned on what was known before each day."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from statistics import fmean

import policy_tables
from policy_tables import Demand
from records.limits import MAX_AMOUNT, MAX_STOPS
from records.network.demands import Demands
from records.reports.totals import is_over
from records.runs.cargo import Visit
from records.runs.events import Loss, Pickup
from records.runs.fold import Run

MAX_VISITS = 3_000
"""Each costs a fit and a part of a solve, so a long range replays only its latest loads."""

POLICY_NAMES = {
    "hindsight": "Best possible, knowing every request ahead",
    "recorded": "What really happened",
    "generous": "Fairstop's advice",
    "optimal": "Optimal, never above the lowest so far",
    "tnd": "Look one stop ahead (TND)",
    "proportional": "In proportion to what is still expected",
    "priority_mean": "Quotas by average, spare to the next stop",
    "priority_median": "Quotas by median, spare to the next stop",
    "sharing_mean": "Quotas by average, spare shared out",
    "sharing_median": "Quotas by median, spare shared out",
    "give_all": "First come, first served",
}

_NOTHING = Demand.fixed(0)
_SIGNS = {"pickup": 1, "loss": -1}


@dataclass(frozen=True)
class Outcome:
    """One policy's averages over the loads."""

    policy: str
    min_fill_rate: float
    left_over: float

    @property
    def name(self) -> str:
        return POLICY_NAMES[self.policy]


@dataclass(frozen=True)
class Replay:
    """A load is one category on one run."""

    replayed: int
    unsuitable: int
    beyond_limit: int
    policies: Sequence[Outcome]  # fairest first


@dataclass(frozen=True)
class _Load:
    day: date
    category: str
    supply: float
    visits: dict[str, Visit]  # in the order driven. A stop that was skipped asks for nothing.


class Sample:
    """Gathers loads to replay, until it is full."""

    def __init__(self) -> None:
        self._loads: list[_Load] = []
        self._visits = self._unsuitable = self._beyond_limit = 0

    @property
    def agencies(self) -> set[str]:
        return {agency for load in self._loads for agency in load.visits}

    def add(self, day: date, run: Run) -> None:
        for category in run.categories:
            if self._visits >= MAX_VISITS:
                self._beyond_limit += 1
            elif load := _load(day, run, category):
                self._loads.append(load)
                self._visits += len(load.visits)
            else:
                self._unsuitable += 1

    def replay(self, believed_before: Callable[[date, str], Demands]) -> Replay:
        results = defaultdict(list)
        for load in self._loads:
            believed = (believed_before(load.day, agency) for agency in load.visits)
            demands = [each.get(load.category, _NOTHING) for each in believed]
            for policy, result in _driven(load, demands).items():
                results[policy].append(result)
        outcomes = [
            Outcome(policy, *map(fmean, zip(*days, strict=True)))
            for policy, days in results.items()
        ]
        outcomes.sort(key=lambda outcome: -round(outcome.min_fill_rate, 9))
        return Replay(len(self._loads), self._unsuitable, self._beyond_limit, outcomes)


def _load(day: date, run: Run, category: str) -> _Load | None:
    """None unless the run is over, and shared out one load that was known at the first stop."""
    cargo = run.categories[category]
    events = [event for event in run.standing if event.category == category]
    deliveries = [at for at, event in enumerate(events) if event.kind == "delivery"]
    if not (is_over(run) and deliveries):
        return None
    on_the_road = events[deliveries[0] : deliveries[-1]]
    before = events[: deliveries[0]]
    changes = (each for each in before if isinstance(each, Pickup | Loss))
    supply = round(sum(each.amount * _SIGNS[each.kind] for each in changes), 6)
    visits = {
        agency: cargo.visits.get(agency, Visit()) for agency in [*run.reached, *run.remaining]
    }
    is_steady = not any(event.kind in _SIGNS for event in on_the_road)
    fits = cargo.delivered <= supply <= MAX_AMOUNT and len(visits) <= MAX_STOPS
    return _Load(day, category, supply, visits) if is_steady and fits else None


def _driven(load: _Load, demands: Sequence[Demand]) -> dict[str, tuple[float, float]]:
    """The lowest fill rate and the amount left over, by policy."""
    visits = load.visits.values()
    requests = [visit.demand for visit in visits]
    replays = {"hindsight": policy_tables.best_in_hindsight(load.supply, requests)} | {
        policy: policy_tables.replay(policy, demands, load.supply, requests)
        for policy in policy_tables.POLICIES
    }
    left = max(0.0, load.supply - sum(visit.amount for visit in visits))
    recorded = min(visit.fill_rate for visit in visits), left
    results = {policy: (each.min_fill_rate, each.waste) for policy, each in replays.items()}
    return results | {"recorded": recorded}
