"""What advice at one stop needs to know about the rest of the route, when a donor is to come."""

from typing import NamedTuple

import numpy as np

from policy_tables.guide import Guide
from policy_tables.kernels import Floats, donors


class DonorGuide(NamedTuple):
    """The value on leaving, by lowest fill rate and load. It answers what `Guide` answers."""

    ignoring_donors: Guide
    loads: Floats
    values: Floats

    def fresh(self, supply: float, demand: float) -> float:
        return float(self.fresh_by_day(np.array([supply]), np.array([demand]))[0])

    def worth(self, amount: float, supply: float, cap: float, demand: float) -> float:
        lowest = min(cap, amount / demand) if demand > 0 else cap
        return min(donors.value_at(self.loads, self.values, supply - amount, float(lowest)), lowest)

    def needed(self, left: float, cap: float, slack: float) -> float:
        return float(self.needed_by_day(np.array([left]), np.array([cap]), slack)[0])

    def fresh_by_day(self, supply: Floats, demand: Floats) -> Floats:
        amounts = donors.best_amounts(self.loads, self.values, supply, demand)
        # A fill rate below the lowest level is lost on the grid, but must not become nothing.
        for day in np.flatnonzero((amounts == 0) & (supply > 0) & (demand > 0)):
            amounts[day] = min(demand[day], self.ignoring_donors.fresh(supply[day], demand[day]))
        return amounts

    def needed_by_day(self, left: Floats, cap: Floats, slack: float) -> Floats:
        return donors.needed_loads(self.loads, self.values, left, cap, slack)
