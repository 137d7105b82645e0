"""What a policy would have done on one recorded day."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from policy_tables.demand import Demand
from policy_tables.donations import Donations, check_place
from policy_tables.planning.driving import Days, Pickups, drive, fill_rates, hindsight_fill_rate
from policy_tables.planning.policies import make_policy
from policy_tables.table import check_amount


@dataclass(frozen=True)
class Replay:
    """One day's unrounded allocations, stop by stop."""

    allocations: tuple[float, ...]
    fill_rates: tuple[float, ...]
    min_fill_rate: float
    waste: float


def replay(
    policy: str,
    demands: Sequence[Demand],
    supply: float,
    requests: Sequence[float],
    *,
    donations: Donations = (),
    pickups: Sequence[tuple[int, float]] = (),
) -> Replay:
    """Drive one of `POLICIES`, planned on `demands` and `donations`, through a real day.

    `pickups` has what was really loaded on the way: the stop that it followed, and the amount.
    """
    if len(demands) != len(requests):
        raise ValueError(f"There are {len(demands)} stops but {len(requests)} requests.")
    day, loaded = _day(supply, requests, pickups)
    amounts = drive(make_policy(policy, demands, supply, donations), supply, day, loaded)
    return _replay(amounts, supply + sum(amount for _, amount in pickups), day)


def best_in_hindsight(
    supply: float, requests: Sequence[float], *, pickups: Sequence[tuple[int, float]] = ()
) -> Replay:
    """The fairest split of the food, had every request and pickup been known at the start.

    Where a pickup comes too late to help the worst served, it is shared among the stops after it.
    """
    day, loaded = _day(supply, requests, pickups)
    amounts, left, start = np.empty_like(day), float(supply), 0
    for end in sorted({place + 1 for place, _ in pickups} | {len(day)}):
        ahead = [(place - start, amount) for place, amount in loaded if place >= start]
        amounts[start:end] = day[start:end] * hindsight_fill_rate(left, day[start:], ahead)
        left = max(0.0, left - float(amounts[start:end].sum()))
        left += sum(amount for place, amount in pickups if place + 1 == end)
        start = end
    return _replay(amounts, supply + sum(amount for _, amount in pickups), day)


def _day(
    supply: float, requests: Sequence[float], pickups: Sequence[tuple[int, float]]
) -> tuple[Days, Pickups]:
    check_amount("supply", supply)
    for request in requests:
        check_amount("Each request", request)
    for place, amount in pickups:
        check_place(place, len(requests))
        check_amount("Each pickup", amount)
    loaded = [(place, np.array([amount], dtype=float)) for place, amount in pickups]
    return np.array(requests, dtype=float).reshape(-1, 1), loaded


def _replay(amounts: Days, loaded: float, day: Days) -> Replay:
    rates = fill_rates(amounts, day).ravel().tolist()
    waste = max(0.0, loaded - float(amounts.sum()))
    return Replay(tuple(amounts.ravel().tolist()), tuple(rates), min(rates, default=1.0), waste)
