"""Every allocation policy behind one interface, applied to many days at once.

A policy is made from the demands believed beforehand and the starting load. It then maps a stop
and arrays of the load left, the lowest fill rate so far and the request to an array of amounts.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from policy_tables.demand import Demand
from policy_tables.donations import Donations, horizons, useful
from policy_tables.guide import Guide
from policy_tables.planning.driving import Days, Policy, fill_rates
from policy_tables.solver import solve
from policy_tables.table import Table, slack
from policy_tables.tnd import tnd_terms

Maker = Callable[[Sequence[Demand], float], Policy]


def optimal(table: Table) -> Policy:
    def allocate(stop: int, supply: Days, min_fill_rate: Days, demand: Days) -> Days:
        if stop >= table.last_asking:
            return np.minimum(supply, demand)
        return np.minimum(_cap(min_fill_rate) * demand, _fresh(table, stop, supply, demand))

    return allocate


def generous(table: Table) -> Policy:
    """The optimal amount, and as much more as costs the later stops next to nothing."""

    def allocate(stop: int, supply: Days, min_fill_rate: Days, demand: Days) -> Days:
        if stop >= table.last_asking:
            return np.minimum(supply, demand)
        cap, fresh = _cap(min_fill_rate), np.minimum(demand, _fresh(table, stop, supply, demand))
        least = np.minimum(cap * demand, fresh)
        return np.clip(supply - _needed(table, stop, supply - least, cap), least, fresh)

    return allocate


def tnd(demands: Sequence[Demand], _supply: float) -> Policy:
    profiles = [demand.profile for demand in demands]

    def allocate(stop: int, supply: Days, min_fill_rate: Days, demand: Days) -> Days:
        if not any(profile.mean for profile in profiles[stop + 1 :]):
            return np.minimum(supply, demand)
        share, forecast = tnd_terms(profiles[stop], profiles[stop + 1 :])
        return np.minimum(_cap(min_fill_rate) * demand, supply * share * _share(demand, forecast))

    return allocate


def excess_priority(demands: Sequence[Demand], start: float, *, by: str) -> Policy:
    """Each stop has a quota, and what one leaves goes to the next: only later quotas are held."""
    sizes = [getattr(demand, by) for demand in demands]

    def allocate(stop: int, supply: Days, _min_fill_rate: Days, demand: Days) -> Days:
        later = sum(sizes[stop + 1 :])
        held = start * (later / sum(sizes)) if later else 0.0
        return np.clip(supply - held, 0, demand)

    return allocate


def excess_sharing(demands: Sequence[Demand], _supply: float, *, by: str) -> Policy:
    """Each stop has a quota, and what one leaves is spread over the rest in proportion."""
    sizes = [getattr(demand, by) for demand in demands]

    def allocate(stop: int, supply: Days, _min_fill_rate: Days, demand: Days) -> Days:
        remaining = sum(sizes[stop:])
        return np.minimum(demand, supply * (sizes[stop] / remaining if remaining else 1.0))

    return allocate


def give_all(_demands: Sequence[Demand], _supply: float) -> Policy:
    """First come, first served: the least waste."""
    return lambda _stop, supply, _min_fill_rate, demand: np.minimum(supply, demand)


def proportional(demands: Sequence[Demand], _supply: float) -> Policy:
    """Projected proportional allocation (Manshadi, Niazadeh and Rodilitz, 2023)."""
    means = [demand.mean for demand in demands]

    def allocate(stop: int, supply: Days, _min_fill_rate: Days, demand: Days) -> Days:
        return np.minimum(demand, supply * _share(demand, sum(means[stop + 1 :])))

    return allocate


SOLVED = {"optimal": optimal, "generous": generous}
POLICIES: dict[str, Maker] = {
    "optimal": lambda demands, _supply: optimal(solve(demands)),
    "tnd": tnd,
    "priority_mean": partial(excess_priority, by="mean"),
    "priority_median": partial(excess_priority, by="median"),
    "sharing_mean": partial(excess_sharing, by="mean"),
    "sharing_median": partial(excess_sharing, by="median"),
    "give_all": give_all,
    "proportional": proportional,
    "generous": lambda demands, _supply: generous(solve(demands)),
}


def make_policy(
    name: str, demands: Sequence[Demand], supply: float, donations: Donations = ()
) -> Policy:
    if name not in POLICIES:
        raise ValueError(f"policy must be one of {', '.join(POLICIES)}, not {name!r}.")
    if not (counted := useful(donations, demands)):
        return POLICIES[name](demands, supply)
    if name in SOLVED:
        return SOLVED[name](solve(demands, counted))
    return _counting_on(counted, POLICIES[name], demands, supply)


def _counting_on(
    donations: Donations, make: Maker, demands: Sequence[Demand], start: float
) -> Policy:
    """A rule of thumb that adds mean donations to the load, yet keeps enough to reach a donor."""
    cuts = horizons(0, len(demands), donations)
    rules = {end: make(demands[:end], start + expected) for end, expected in cuts}

    def allocate(stop: int, supply: Days, min_fill_rate: Days, demand: Days) -> Days:
        amount = supply
        for end, expected in horizons(stop, len(demands), donations):
            amount = np.minimum(amount, rules[end](stop, supply + expected, min_fill_rate, demand))
        return amount

    return allocate


def _cap(min_fill_rate: Days) -> Days:
    """No stop is served above the lowest fill rate so far, unless that is already 0."""
    return np.where(min_fill_rate > 0, min_fill_rate, 1.0)


def _share(demand: Days, reserve: Days | float) -> Days:
    return fill_rates(demand, demand + reserve)


def _fresh(table: Table, stop: int, supply: Days, demand: Days) -> Days:
    guide = table.guide(stop)
    if isinstance(guide, Guide):
        return supply * _share(demand, np.interp(demand, *guide.reserve))
    return guide.fresh_by_day(supply, demand)


def _needed(table: Table, stop: int, left: Days, cap: Days) -> Days:
    guide, given_up = table.guide(stop), slack(table.stop_count)
    if not isinstance(guide, Guide):
        return guide.needed_by_day(left, cap, given_up)
    loads, values = guide.value_after
    with np.errstate(over="ignore"):  # a tiny cap gives infinity, where the curve is flat
        return cap * np.interp(np.interp(left / cap, loads, values) - given_up / cap, values, loads)
