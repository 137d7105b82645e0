"""The paper's thresholds, and the load that a target needs, read off a table."""

from policy_tables.curve import Curve
from policy_tables.table import Table, check_amount


def supply_threshold(table: Table, stop: int, demand: float) -> float:
    """T_s(d): the least load on arrival at which this request is met in full.

    Like `demand_threshold`, it holds while every earlier stop has been served in full.
    """
    check_amount("demand", demand)
    return demand + table.stops[stop].reserve.at(demand) if demand > 0 else 0.0


def demand_threshold(table: Table, stop: int, supply: float) -> float:
    """T_d(s): every request below this is met in full with this load on arrival."""
    check_amount("supply", supply)
    requests, reserves = table.stops[stop].reserve
    loads = [request + reserve for request, reserve in zip(requests, reserves, strict=True)]
    if supply >= loads[-1]:
        return supply - reserves[-1]
    return Curve([0.0, *loads], [0.0, *requests]).at(supply)


def supply_for_target(table: Table, target: float) -> float:
    """The least starting load whose expected lowest fill rate reaches `target`."""
    if not 0 < target <= 1:
        raise ValueError(f"target must be above 0 and at most 1, not {target}.")
    return table.value.reach(target)
