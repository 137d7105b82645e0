"""Value curves of a route's stops in any order, without the tables that `solve` would add."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from policy_tables.demand import Demand
from policy_tables.packing import pack_outcomes

Front = NDArray[np.float64]
Outcomes = tuple[tuple[float, float], ...]

FEW_OUTCOMES = 32


class Sweep:
    """The planners' one door to the kernels. A front is a run of curves, one for each order."""

    def __init__(self, demands: Sequence[Demand], grain: float) -> None:
        # Imported late, so that a program that only reads tables never loads numba.
        from policy_tables.kernels import fronts, points

        self._fronts = fronts
        self._demands, self._grain = demands, grain
        self._smooth = all(points.keeps_smooth(np.frombuffer(each.packed)) for each in demands)
        self.end: Front = np.array([[1.0, 0.0], [0.0, 1.0]])
        self._packed = [
            pack_outcomes(self.outcomes(stop, grain)) if demand.outcomes else demand.packed
            for stop, demand in enumerate(demands)
        ]

    def before(self, stops: Sequence[int], front: Front, *, then: float | None = None) -> Front:
        """The front once `stops` are put ahead of it, with a known request `then` between."""
        parts = [] if then is None else [pack_outcomes(((then, 1.0),))]
        parts += [self._packed[stop] for stop in reversed(stops)]
        return self._fronts.extend(front, np.frombuffer(b"".join(parts)), self._smooth, self._grain)

    def values(self, front: Front, count: int, supply: float) -> NDArray[np.float64]:
        return self._fronts.values_at(front, count, float(supply))

    def value(self, front: Front, supply: float) -> float:
        return float(self.values(front, 1, supply)[0])

    def undominated(self, front: Front, count: int, slack: float) -> tuple[list[int], Front]:
        kept, smaller = self._fronts.undominated(front, count, slack)
        return kept.tolist(), smaller.copy()  # the copy lets go of the room left by the others

    def suffixes(self, order: Sequence[int]) -> list[Front]:
        """The curve on arriving at each position of `order`, and then the one after its end."""
        fronts = [self.end]
        for stop in reversed(order):
            fronts.append(self.before([stop], fronts[-1]))
        return fronts[::-1]

    def outcomes(self, stop: int, grain: float) -> Outcomes:
        """A stop's requests and their probabilities, merged up to the grain if they are many."""
        demand = self._demands[stop]
        if demand.outcomes and len(demand.outcomes) <= FEW_OUTCOMES:
            return demand.outcomes
        # Alone on a route, a stop has a kink at each request, bent by probability / request.
        kinks = self._fronts.extend(self.end, np.frombuffer(demand.packed), False, grain)
        (_, zero_probability), *asked = kinks[1:].tolist()
        points = [(0.0, zero_probability), *((load, load * bend) for load, bend in asked)]
        return tuple(point for point in points if point[1] > 0)
