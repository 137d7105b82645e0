"""Value curves of a route's stops in any order, without the tables that `solve` would add."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from policy_tables.demand import Demand
from policy_tables.packing import pack_outcomes
from policy_tables.solver import LISTED_GRAIN, SMOOTH_GRAIN

Kinks = NDArray[np.float64]

FEW_OUTCOMES = 32


class Sweep:
    """The planners' one door to the kernels, for one set of stops and one starting load."""

    def __init__(self, demands: Sequence[Demand], supply: float) -> None:
        # Imported late, so that a program that only reads tables never loads numba.
        from policy_tables.kernels.envelope import envelope
        from policy_tables.kernels.points import keeps_smooth
        from policy_tables.kernels.recursion import arrive, final_curve

        self.demands = demands
        self.envelope = envelope
        self.end = final_curve()
        self.steps = 0  # work done, for searches to keep to a budget that no clock can sway
        self._arrive = arrive
        self._supply = float(supply)
        self._grain = LISTED_GRAIN if all(map(_has_few_outcomes, demands)) else SMOOTH_GRAIN
        self._smooth = all(keeps_smooth(np.frombuffer(demand.packed)) for demand in demands)
        self._packed = [
            pack_outcomes(self.outcomes(stop, self._grain)) if demand.outcomes else demand.packed
            for stop, demand in enumerate(demands)
        ]

    def before(self, stops: Sequence[int], curve: Kinks, *, then: float | None = None) -> Kinks:
        """The curve once `stops` are put ahead of it, with a known request `then` between."""
        parts = [] if then is None else [pack_outcomes(((then, 1.0),))]
        parts += [self._packed[stop] for stop in reversed(stops)]
        self.steps += len(parts)
        return self._arrive(curve, np.frombuffer(b"".join(parts)), self._smooth, self._grain)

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
        demand = self.demands[stop]
        if demand.outcomes and _has_few_outcomes(demand):
            return demand.outcomes
        # Alone on a route, a stop has a kink at each request, bent by probability / request.
        alone = self._arrive(self.end, np.frombuffer(demand.packed), False, grain)
        (_, zero_probability), *kinks = alone.tolist()
        points = [(0.0, zero_probability), *((load, load * bend) for load, bend in kinks)]
        return tuple(point for point in points if point[1] > 0)


def _has_few_outcomes(demand: Demand) -> bool:
    return demand.outcomes is not None and len(demand.outcomes) <= FEW_OUTCOMES
