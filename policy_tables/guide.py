"""What advice at one stop needs to know about the stops that follow."""

from typing import NamedTuple

from policy_tables.curve import Curve


class Guide(NamedTuple):
    """The reserve by request, and the value of the load on leaving, with no donor to come.

    `cap` is the lowest fill rate so far, above 0.
    """

    reserve: Curve
    value_after: Curve

    def fresh(self, supply: float, demand: float) -> float:
        """The best amount if nobody had gone short yet, before it is held to the request."""
        return supply * (demand / (demand + self.reserve.at(demand)))

    def worth(self, amount: float, supply: float, cap: float, demand: float) -> float:
        """The route's expected lowest fill rate if this stop gets `amount`."""
        lowest = min(cap, amount / demand) if demand > 0 else cap
        return lowest * self.value_after.at((supply - amount) / lowest) if lowest > 0 else 0.0

    def needed(self, left: float, cap: float, slack: float) -> float:
        """The least load to leave with that is worth within `slack` of leaving with `left`."""
        return cap * self.value_after.reach(self.value_after.at(left / cap) - slack / cap)
