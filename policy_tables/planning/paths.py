"""The days on which policies are compared: all of them if they are few, or else a seeded sample."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import ndtr, ndtri

from policy_tables.demand import Demand
from policy_tables.donations import Donations
from policy_tables.packing import SMALLEST
from policy_tables.planning.driving import Days, Pickups
from policy_tables.profile import gamma_shape

DRAWS = 40_000
MOST_LISTED = 80_000


@dataclass(frozen=True)
class Paths:
    """Requests with a row for each stop and a column for each day, and each day's probability."""

    requests: Days
    weights: Days
    exact: bool
    pickups: Pickups = ()

    @classmethod
    def of(cls, demands: Sequence[Demand], *, seed: int = 0, donations: Donations = ()) -> Self:
        unknowns = [*demands, *(donation for _, donation in donations)]
        listed = [np.array(each.outcomes) for each in unknowns if each.outcomes]
        if len(listed) == len(unknowns) and math.prod(map(len, listed)) <= MOST_LISTED:
            (amounts, weights), exact = _every_day(listed), True
        else:
            random = np.random.default_rng(seed)
            amounts = np.array([_draw(each, random) for each in unknowns])
            weights, exact = np.full(DRAWS, 1 / DRAWS), False
        np.maximum(amounts, SMALLEST, out=amounts, where=amounts > 0)
        places = [place for place, _ in donations]
        pickups = list(zip(places, amounts[len(demands) :], strict=True))
        return cls(amounts[: len(demands)], weights, exact, pickups)

    def mean(self, by_day: Days) -> float:
        # Not a dot product: that would start BLAS threads, and its sum would vary with their count.
        return float((by_day * self.weights).sum())

    def standard_error(self, by_day: Days) -> float:
        return 0.0 if self.exact else float(by_day.std(ddof=1)) / math.sqrt(len(by_day))


def _every_day(listed: Sequence[Days]) -> tuple[Days, Days]:
    day = np.arange(math.prod(map(len, listed)))
    requests, weights = np.empty((len(listed), len(day))), np.ones(len(day))
    for stop, outcomes in enumerate(listed):
        day, choice = np.divmod(day, len(outcomes))
        requests[stop] = outcomes[choice, 0]
        weights *= outcomes[choice, 1]
    return requests, weights


def _draw(demand: Demand, random: np.random.Generator) -> Days:
    if demand.outcomes:
        values, probabilities = np.array(demand.outcomes).T
        return np.asarray(random.choice(values, DRAWS, p=probabilities), dtype=float)
    mean, sd = demand.stated_mean, demand.stated_sd
    if demand.kind == "gamma":
        shape = gamma_shape(mean, sd)
        requests = mean * (random.standard_gamma(shape, DRAWS) / shape)
    else:
        requests = mean - sd * ndtri((1 - random.random(DRAWS)) * ndtr(mean / sd))
    return np.where(random.random(DRAWS) < demand.zero_probability, 0, requests.clip(SMALLEST))
