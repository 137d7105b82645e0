"""A solved route that counts on donors between its agencies."""

import math
from collections.abc import Sequence

import numpy as np

from policy_tables import grids
from policy_tables.curve import Curve
from policy_tables.demand import Demand
from policy_tables.donations import Donations, horizons
from policy_tables.donor_guide import DonorGuide
from policy_tables.guide import Guide
from policy_tables.kernels import Floats, donors
from policy_tables.table import Table
from policy_tables.tnd import tnd_terms

GRAIN = 2e-3
WORK = 8e6
FEWEST_LEVELS, MOST_LEVELS = 120, 400
MOST_CELLS = 4e6  # of all stops together, at 8 bytes each


class DonorTable(Table):
    """`value`, `guide` and the advice count on the donors. The curves in `stops` ignore them."""

    def __init__(self, plain: Table, demands: Sequence[Demand], donations: Donations) -> None:
        self._plain, self.donations = plain, donations
        self._guides, value = _solve(plain, demands, donations)
        super().__init__(value, plain.stops, demands)

    @property
    def ignoring_donors(self) -> Table:
        return self._plain

    def guide(self, stop: int) -> Guide | DonorGuide:
        return self._guides[stop] if stop < len(self._guides) else self._plain.guide(stop)

    def _fresh_by_tnd(self, stop: int, supply: float, demand: float) -> float:
        here, *later = (each.profile for each in self.stops[stop:])
        amounts = []
        for end, expected in horizons(stop, self.stop_count, self.donations):
            share, forecast = tnd_terms(here, later[: end - stop - 1])
            amounts.append((supply + expected) * share * (demand / (demand + forecast)))
        return min(amounts)


def _solve(
    plain: Table, demands: Sequence[Demand], donations: Donations
) -> tuple[list[DonorGuide], Curve]:
    """The guides up to the last donor, and the route's value by starting load."""
    last = max(place for place, _ in donations)
    requests = [grids.points_of(demand, GRAIN) for demand in demands[: last + 1]]
    given = [(place, grids.points_of(donation, GRAIN)) for place, donation in donations]
    most = min(MOST_LEVELS, math.isqrt(int(MOST_CELLS / grids.LOADS_PER_LEVEL / len(requests))))
    levels = grids.levels_for([*requests, *(each for _, each in given)], WORK, FEWEST_LEVELS, most)

    def loads_on_arriving(stop: int) -> Floats:
        # Past the load that serves everyone with no donor's help, the value is flat.
        unaided = plain.stops[stop - 1].value_after if stop else plain.value
        end = horizons(stop, len(demands), donations)[0].end
        scale = _least_need(demands[stop:end]) or _least_need(demands[stop:])
        return grids.spread_loads(levels, scale, unaided.x[-1])

    loads = loads_on_arriving(last + 1)
    values = grids.from_curve(plain.stops[last].value_after, levels, loads)
    guides = []
    for stop in range(last, -1, -1):
        for place, points in given:
            if place == stop:
                values = donors.at_donor(loads, values, points)
        guides.append(DonorGuide(plain.stops[stop].guide, loads, values))
        if demands[stop].mean > 0:
            loads = loads_on_arriving(stop)
            values = donors.at_agency(guides[-1].loads, values, requests[stop], loads)
    rising = np.maximum.accumulate(values[-1, :-1].clip(0, 1))
    return guides[::-1], Curve(loads.tolist(), [*rising.tolist(), 1.0])


def _least_need(demands: Sequence[Demand]) -> float:
    """A load that is small beside what these stops ask for, even on a quiet day."""
    quiet = sum(each.mean for each in demands) - 2 * math.hypot(*(each.sd for each in demands))
    return max(quiet, min((each.mean / 2 for each in demands if each.mean), default=0)) / 2
