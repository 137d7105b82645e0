"""The paper's thresholds, and the load that a target needs, read off a table."""

from collections.abc import Callable

from policy_tables.curve import Curve
from policy_tables.guide import Guide
from policy_tables.table import Table, check_amount


def supply_threshold(table: Table, stop: int, demand: float) -> float:
    """T_s(d): the least load on arrival at which this request is met in full.

    Like `demand_threshold`, it holds while every earlier stop has been served in full.
    """
    check_amount("demand", demand)
    guide = table.guide(stop)
    if demand == 0:
        return 0.0
    if isinstance(guide, Guide):
        return demand + guide.reserve.at(demand)
    plenty = demand + float(guide.loads[-1])
    return _edge(lambda supply: guide.fresh(supply, float(demand)) >= demand, plenty, 0.0)


def demand_threshold(table: Table, stop: int, supply: float) -> float:
    """T_d(s): every request below this is met in full with this load on arrival."""
    check_amount("supply", supply)
    guide = table.guide(stop)
    if not isinstance(guide, Guide):
        return _edge(lambda demand: guide.fresh(float(supply), demand) >= demand, 0.0, supply)
    requests, reserves = guide.reserve
    loads = [request + reserve for request, reserve in zip(requests, reserves, strict=True)]
    if supply >= loads[-1]:
        return supply - reserves[-1]
    return Curve([0.0, *loads], [0.0, *requests]).at(supply)


def supply_for_target(table: Table, target: float) -> float:
    """The least starting load whose expected lowest fill rate reaches `target`."""
    if not 0 < target <= 1:
        raise ValueError(f"target must be above 0 and at most 1, not {target}.")
    return table.value.reach(target)


def _edge(holds: Callable[[float], bool], inside: float, outside: float) -> float:
    """By bisection, the amount nearest to `outside` at which `holds` is still true."""
    if holds(float(outside)):
        return float(outside)
    for _ in range(40):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return inside
