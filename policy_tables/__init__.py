"""Share a load among agencies whose requests are learned one stop at a time.

>>> table = solve([Demand.discrete([80, 120], [0.5, 0.5]), Demand.discrete([40, 60], [0.5, 0.5])])
>>> table.advise(0, supply=130, min_fill_rate=1, demand=80).allocation
75.0
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from policy_tables.curve import Curve
from policy_tables.demand import Demand
from policy_tables.guide import Guide
from policy_tables.planning.rules import OrderRules
from policy_tables.planning.thresholds import demand_threshold, supply_for_target, supply_threshold
from policy_tables.profile import Profile
from policy_tables.route_table import RouteTable
from policy_tables.solver import solve
from policy_tables.table import Advice, Stop, Table

if TYPE_CHECKING:
    from policy_tables.donor_guide import DonorGuide
    from policy_tables.planning.analysis import Analysis, Threshold, analyse, is_quick
    from policy_tables.planning.evaluation import Evaluation, evaluate
    from policy_tables.planning.information import Call, Information, value_of_information
    from policy_tables.planning.order import Order, best_order, cv_order
    from policy_tables.planning.policies import POLICIES
    from policy_tables.planning.replay import Replay, best_in_hindsight, replay
    from policy_tables.routing import (
        Agency,
        Donor,
        Load,
        Plan,
        PlanningError,
        Problem,
        Reordering,
        Route,
        ScoredRoute,
        Site,
        Timetable,
        Travel,
        Truck,
        Unserved,
        Visit,
        better_order,
        plan_routes,
        score_routes,
        share_load,
    )

__all__ = [
    "POLICIES",
    "Advice",
    "Agency",
    "Analysis",
    "Call",
    "Curve",
    "Demand",
    "Donor",
    "DonorGuide",
    "Evaluation",
    "Guide",
    "Information",
    "Load",
    "Order",
    "OrderRules",
    "Plan",
    "PlanningError",
    "Problem",
    "Profile",
    "Reordering",
    "Replay",
    "Route",
    "RouteTable",
    "ScoredRoute",
    "Site",
    "Stop",
    "Table",
    "Threshold",
    "Timetable",
    "Travel",
    "Truck",
    "Unserved",
    "Visit",
    "analyse",
    "best_in_hindsight",
    "best_order",
    "better_order",
    "cv_order",
    "demand_threshold",
    "evaluate",
    "is_quick",
    "plan_routes",
    "replay",
    "score_routes",
    "share_load",
    "solve",
    "supply_for_target",
    "supply_threshold",
    "value_of_information",
    "warm_up",
]

# These need numpy, scipy or numba, so each is imported when it is first used. The names in
# `__all__` that are neither here nor imported above are those of `routing`.
_HEAVY = {
    "planning.analysis": ("Analysis", "Threshold", "analyse", "is_quick"),
    "planning.evaluation": ("Evaluation", "evaluate"),
    "planning.information": ("Call", "Information", "value_of_information"),
    "planning.order": ("Order", "best_order", "cv_order"),
    "planning.policies": ("POLICIES",),
    "planning.replay": ("Replay", "best_in_hindsight", "replay"),
    "donor_guide": ("DonorGuide",),
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = next((module for module, names in _HEAVY.items() if name in names), "routing")
    return getattr(import_module(f"{__name__}.{module}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def warm_up() -> None:
    """Compile or load every kernel, so that no request or forked job has to."""
    from policy_tables.planning.order import best_order

    demands = [Demand.gamma(mean, 1) for mean in (2, 3, 4)]
    best_order(demands, 9)
    table = solve(demands, [(0, Demand.fixed(3))])
    table.advise(0, supply=9, min_fill_rate=0.5, demand=2, policy="generous")
