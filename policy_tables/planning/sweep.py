"""Value curves of a route's stops in any order, without the tables that `solve` would add."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from policy_tables.demand import Demand
from policy_tables.kernels.points import keeps_smooth
from policy_tables.kernels.recursion import arrive, final_curve
from policy_tables.outcomes import few_outcomes, has_few_outcomes
from policy_tables.packing import pack_outcomes
from policy_tables.solver import LISTED_GRAIN, SMOOTH_GRAIN

Kinks = NDArray[np.float64]


class Sweep:
    """For one set of stops and one starting load."""

    most_steps = math.inf  # after which a local search makes do with what it has

    def __init__(self, demands: Sequence[Demand], supply: float) -> None:
        self.demands = demands
        self.end = final_curve()
        self.steps = 0  # work done, for searches to keep to a budget that no clock can sway
        self._supply = float(supply)
        self._grain = LISTED_GRAIN if all(map(has_few_outcomes, demands)) else SMOOTH_GRAIN
        self._smooth = all(keeps_smooth(np.frombuffer(demand.packed)) for demand in demands)
        self._packed = [
            pack_outcomes(self.outcomes(stop, self._grain)) if demand.outcomes else demand.packed
            for stop, demand in enumerate(demands)
        ]

    def before(self, stops: Sequence[int], curve: Kinks) -> Kinks:
        """The curve once `stops` are put ahead of it."""
        return self._ahead([self._packed[stop] for stop in reversed(stops)], curve)

    def before_known(self, stop: int, request: float, curve: Kinks) -> Kinks:
        """The curve once `stop` is put ahead of it, with its request known."""
        return self._ahead([pack_outcomes(((request, 1.0),))], curve)

    def value(self, curve: Kinks) -> float:
        """The curve's height at the starting load."""
        return float(curve[0, 1] + np.minimum(curve[:, 0], self._supply).dot(curve[:, 1]))

    def suffixes(self, order: Sequence[int]) -> list[Kinks]:
        """The curve on arriving at each position of `order`, and then the one after its end."""
        curves = [self.end]
        for stop in reversed(order):
            curves.append(self.before([stop], curves[-1]))
        return curves[::-1]

    def outcomes(self, stop: int, grain: float) -> tuple[tuple[float, float], ...]:
        """A stop's requests and their probabilities, merged up to the grain if they are many."""
        return few_outcomes(self.demands[stop], grain)

    def _ahead(self, packed: Sequence[bytes], curve: Kinks) -> Kinks:
        self.steps += len(packed)
        return arrive(curve, np.frombuffer(b"".join(packed)), self._smooth, self._grain)
