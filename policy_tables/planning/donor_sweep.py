"""The values of a route's stops in any order, when donors follow some of them."""

import math
from collections.abc import Sequence

import numpy as np

from policy_tables import grids
from policy_tables.curve import Curve
from policy_tables.demand import Demand
from policy_tables.donations import Donations
from policy_tables.kernels import Floats, donors
from policy_tables.packing import SMALLEST
from policy_tables.planning.sweep import Sweep

GRAIN = 1e-2
WORK = 5e5
FEWEST_LEVELS, MOST_LEVELS = 40, 160


class DonorSweep(Sweep):
    """In place of each curve it has a coarse grid: enough to compare, but not to advise by."""

    most_steps = 30_000

    def __init__(self, demands: Sequence[Demand], supply: float, donations: Donations) -> None:
        super().__init__(demands, supply)
        self._requests = [grids.points_of(demand, GRAIN) for demand in demands]
        self._given = [(place, grids.points_of(each, GRAIN)) for place, each in donations]
        points = [*self._requests, *(each for _, each in self._given)]
        levels = grids.levels_for(points, WORK, FEWEST_LEVELS, MOST_LEVELS)
        most_loaded = supply + _most([each for _, each in donations])
        largest = min(_most(demands), most_loaded) + SMALLEST
        self._loads = grids.spread_loads(levels, max(supply / 4, largest / 100), largest)
        self.end = grids.from_curve(Curve([0.0], [1.0]), levels, self._loads)

    def before(self, stops: Sequence[int], curve: Floats) -> Floats:
        for stop in reversed(stops):
            curve = self._visit(stop, self._requests[stop], curve)
        return curve

    def before_known(self, stop: int, request: float, curve: Floats) -> Floats:
        return self._visit(stop, np.array([[request, 1.0]]), curve)

    def value(self, curve: Floats) -> float:
        return donors.value_at(self._loads, curve, self._supply, 1.0)

    def _visit(self, stop: int, requests: Floats, values: Floats) -> Floats:
        self.steps += 1
        for place, points in self._given:
            if place == stop:
                values = donors.at_donor(self._loads, values, points)
        return donors.at_agency(self._loads, values, requests, self._loads)


def _most(demands: Sequence[Demand]) -> float:
    """A little more than these add up to on all but the rarest days."""
    spread = math.hypot(*(demand.sd for demand in demands))
    return 1.05 * sum(demand.mean for demand in demands) + 5 * spread
