"""What a policy would have done on one recorded day."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from policy_tables.demand import Demand
from policy_tables.planning.policies import (
    Days,
    drive,
    fill_rates,
    hindsight_fill_rate,
    make_policy,
)
from policy_tables.table import check_amount


@dataclass(frozen=True)
class Replay:
    """One day's unrounded allocations, stop by stop."""

    allocations: tuple[float, ...]
    fill_rates: tuple[float, ...]
    min_fill_rate: float
    waste: float


def replay(
    policy: str, demands: Sequence[Demand], supply: float, requests: Sequence[float]
) -> Replay:
    """Drive one of `POLICIES`, planned on `demands`, past the requests that were really made."""
    if len(demands) != len(requests):
        raise ValueError(f"There are {len(demands)} stops but {len(requests)} requests.")
    day = _day(supply, requests)
    return _replay(drive(make_policy(policy, demands, supply), supply, day), supply, day)


def best_in_hindsight(supply: float, requests: Sequence[float]) -> Replay:
    """The fairest split of the load, had every request been known at the start."""
    day = _day(supply, requests)
    return _replay(day * hindsight_fill_rate(supply, day), supply, day)


def _day(supply: float, requests: Sequence[float]) -> Days:
    check_amount("supply", supply)
    for request in requests:
        check_amount("Each request", request)
    return np.array(requests, dtype=float).reshape(-1, 1)


def _replay(amounts: Days, supply: float, day: Days) -> Replay:
    rates = fill_rates(amounts, day).ravel().tolist()
    waste = max(0.0, supply - float(amounts.sum()))
    return Replay(tuple(amounts.ravel().tolist()), tuple(rates), min(rates, default=1.0), waste)
