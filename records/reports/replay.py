"""Recorded days driven again under each policy, planned on what was known before each day."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean

import policy_tables
from policy_tables import Demand
from policy_tables.donations import Donations
from records.food_bank import FoodBank
from records.learning.donations import DonorBeliefs
from records.learning.refit import Beliefs
from records.reports.replay_sample import Load
from records.runs.cargo import Visit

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
    """The counts are of loads."""

    replayed: int
    unsuitable: int
    beyond_limit: int
    policies: Sequence[Outcome]  # fairest first

    @property
    def lowest(self) -> dict[str, float]:
        """The average lowest fill rate, by policy."""
        return {outcome.policy: outcome.min_fill_rate for outcome in self.policies}


def work_out(
    bank: FoodBank, loads: Sequence[Load], progress: Callable[[int, int], None] | None = None
) -> list[Outcome]:
    if not loads:
        return []
    first, last = min(load.day for load in loads), max(load.day for load in loads)
    with bank.snapshot() as db:
        stops = {stop for load in loads for stop in load.stops}
        agencies = Beliefs(db, stops, bank.timezone, first=first, last=last)
        donors = DonorBeliefs(db, {donor for load in loads for donor in load.donors}, first=first)
    results = defaultdict(list)
    for done, load in enumerate(loads, start=1):
        day, category = load.day, load.category
        demands = [agencies.before(day, stop).get(category, _NOTHING) for stop in load.stops]
        donations = [
            (place, donors.before(day, donor).get(category, _NOTHING))
            for donor, place in load.donors.items()
        ]
        for policy, amounts in _driven(load, demands, donations).items():
            lowest = min(visit.fill_rate for visit in map(Visit, load.requests, amounts))
            results[policy].append((lowest, max(0.0, load.loaded - sum(amounts))))
        if progress:
            progress(done, len(loads))
    outcomes = [
        Outcome(policy, *map(fmean, zip(*days, strict=True))) for policy, days in results.items()
    ]
    return sorted(outcomes, key=lambda outcome: -round(outcome.min_fill_rate, 9))


def _driven(
    load: Load, demands: Sequence[Demand], donations: Donations
) -> dict[str, Sequence[float]]:
    """What each stop gets, by policy. If the driver went back with leftovers, they all may."""
    if load.went_back:
        best = policy_tables.best_in_hindsight(load.loaded, load.requests)
    else:
        best = policy_tables.best_in_hindsight(load.supply, load.requests, pickups=load.pickups)
    found: dict[str, Sequence[float]] = {"hindsight": best.allocations}
    for policy in policy_tables.POLICIES:
        day = policy_tables.replay(
            policy, demands, load.supply, load.requests, donations=donations, pickups=load.pickups
        )
        found[policy] = _topped_up(load.requests, day.allocations, day.waste * load.went_back)
    return found | {"recorded": load.received}


def _topped_up(requests: Sequence[float], amounts: Sequence[float], left: float) -> Sequence[float]:
    """The amounts once what is left has raised the worst served to a common fill rate."""
    if not left:
        return amounts
    visits = list(map(Visit, requests, amounts))
    level, asked, shared = 1.0, 0.0, left
    for visit in sorted(visits, key=lambda visit: visit.fill_rate):
        if visit.fill_rate >= level:
            break
        asked, shared = asked + visit.demand, shared + visit.amount
        level = min(1.0, shared / asked)
    return [max(visit.amount, level * visit.demand) for visit in visits]
