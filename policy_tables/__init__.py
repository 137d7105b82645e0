"""Share a load among agencies whose requests are learned one stop at a time.

>>> table = solve([Demand.discrete([80, 120], [0.5, 0.5]), Demand.discrete([40, 60], [0.5, 0.5])])
>>> table.advise(0, supply=130, min_fill_rate=1, demand=80).allocation
75.0
"""

from policy_tables.demand import Demand
from policy_tables.route_table import RouteTable
from policy_tables.solver import solve
from policy_tables.table import Advice, Table

__all__ = ["Advice", "Demand", "RouteTable", "Table", "solve", "warm_up"]


def warm_up() -> None:
    """Compile or load every kernel, so that no request or forked job has to."""
    solve([Demand.gamma(2, 1)])
