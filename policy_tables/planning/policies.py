"""Every allocation policy behind one interface, applied to many days at once.

A policy is made from the demands believed beforehand and the starting load. It then maps a stop
and arrays of the load left, the lowest fill rate so far and the request to an array of amounts.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from policy_tables.demand import Demand
from policy_tables.solver import solve
from policy_tables.table import slack
from policy_tables.tnd import tnd_terms

Days = NDArray[np.float64]
Policy = Callable[[int, Days, Days, Days], Days]


def optimal(demands: Sequence[Demand], _supply: float) -> Policy:
    table = solve(demands)

    def allocate(stop: int, supply: Days, min_fill_rate: Days, demand: Days) -> Days:
        if stop >= table.last_asking:
            return np.minimum(supply, demand)
        reserve = np.interp(demand, *table.stops[stop].reserve)
        return np.minimum(_capped(min_fill_rate, demand), supply * _share(demand, reserve))

    return allocate


def generous(demands: Sequence[Demand], start: float) -> Policy:
    """The optimal amount, and as much more as costs the later stops next to nothing."""
    table, least = solve(demands), optimal(demands, start)

    def allocate(stop: int, supply: Days, min_fill_rate: Days, demand: Days) -> Days:
        amount = least(stop, supply, min_fill_rate, demand)
        fresh = least(stop, supply, np.ones_like(supply), demand)
        cap = np.where(min_fill_rate > 0, min_fill_rate, 1.0)
        loads, values = table.stops[stop].value_after
        with np.errstate(over="ignore"):  # a tiny cap gives infinity, where the curve is flat
            height = np.interp((supply - amount) / cap, loads, values) - slack(len(demands)) / cap
        return np.clip(supply - cap * np.interp(height, values, loads), amount, fresh)

    return allocate


def tnd(demands: Sequence[Demand], _supply: float) -> Policy:
    profiles = [demand.profile for demand in demands]

    def allocate(stop: int, supply: Days, min_fill_rate: Days, demand: Days) -> Days:
        if not any(profile.mean for profile in profiles[stop + 1 :]):
            return np.minimum(supply, demand)
        share, forecast = tnd_terms(profiles[stop], profiles[stop + 1 :])
        return np.minimum(_capped(min_fill_rate, demand), supply * share * _share(demand, forecast))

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


POLICIES: dict[str, Callable[[Sequence[Demand], float], Policy]] = {
    "optimal": optimal,
    "tnd": tnd,
    "priority_mean": partial(excess_priority, by="mean"),
    "priority_median": partial(excess_priority, by="median"),
    "sharing_mean": partial(excess_sharing, by="mean"),
    "sharing_median": partial(excess_sharing, by="median"),
    "give_all": give_all,
    "proportional": proportional,
    "generous": generous,
}


def make_policy(name: str, demands: Sequence[Demand], supply: float) -> Policy:
    if name not in POLICIES:
        raise ValueError(f"policy must be one of {', '.join(POLICIES)}, not {name!r}.")
    return POLICIES[name](demands, supply)


def fill_rates(amounts: Days, requests: Days) -> Days:
    """A request of 0 counts as filled."""
    if requests.all():  # the usual case, which needs no mask
        return amounts / requests
    return np.divide(amounts, requests, out=np.ones_like(amounts), where=requests > 0)


def drive(policy: Policy, supply: float, requests: Days) -> Days:
    """The amounts handed over. Like `requests`, it has a row for each stop and a column a day."""
    amounts = np.empty_like(requests)
    left = np.full(requests.shape[1], float(supply))
    lowest = np.ones_like(left)
    for stop, demand in enumerate(requests):
        amounts[stop] = policy(stop, left, lowest, demand)
        left = left - amounts[stop]
        lowest = np.minimum(lowest, fill_rates(amounts[stop], demand))
    return amounts


def hindsight_fill_rate(supply: float, requests: Days) -> Days:
    """With every request known in advance, all stops get the same fill rate."""
    total = requests.sum(axis=0)
    return fill_rates(np.minimum(supply, total), total)


def _capped(min_fill_rate: Days, demand: Days) -> Days:
    """No stop is served above the lowest fill rate so far, unless that is already 0."""
    return np.where(min_fill_rate > 0, min_fill_rate, 1.0) * demand


def _share(demand: Days, reserve: Days | float) -> Days:
    return fill_rates(demand, demand + reserve)
