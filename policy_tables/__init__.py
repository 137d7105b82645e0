"""Share a load among agencies whose requests are learned one stop at a time.

>>> table = solve([Demand.discrete([80, 120], [0.5, 0.5]), Demand.discrete([40, 60], [0.5, 0.5])])
>>> table.advise(0, supply=130, min_fill_rate=1, demand=80).allocation
75.0
"""

from policy_tables.demand import Demand
from policy_tables.planning.analysis import Analysis, analyse, is_quick
from policy_tables.planning.evaluation import evaluate
from policy_tables.planning.information import value_of_information
from policy_tables.planning.order import best_order, cv_order
from policy_tables.planning.policies import POLICIES
from policy_tables.planning.replay import Replay, best_in_hindsight, replay
from policy_tables.planning.rules import OrderRules
from policy_tables.planning.thresholds import demand_threshold, supply_for_target, supply_threshold
from policy_tables.route_table import RouteTable
from policy_tables.solver import solve
from policy_tables.table import Advice, Table

__all__ = [
    "POLICIES",
    "Advice",
    "Analysis",
    "Demand",
    "OrderRules",
    "Replay",
    "RouteTable",
    "Table",
    "analyse",
    "best_in_hindsight",
    "best_order",
    "cv_order",
    "demand_threshold",
    "evaluate",
    "is_quick",
    "replay",
    "solve",
    "supply_for_target",
    "supply_threshold",
    "value_of_information",
    "warm_up",
]


def warm_up() -> None:
    """Compile or load every kernel, so that no request or forked job has to."""
    best_order([Demand.gamma(mean, 1) for mean in (2, 3, 4)], 9)
