"""Routes from demands and a travel matrix: the shortest plan, fairer ones, and each truck's load.

Distances are in kilometres, times in minutes after midnight, and weekdays count from Monday as 0.
"""

from policy_tables.routing.loads import Load, share_load
from policy_tables.routing.obstacles import check_size, servable
from policy_tables.routing.plan import Plan, ScoredRoute, Unserved, score_routes
from policy_tables.routing.planner import plan_routes
from policy_tables.routing.problem import (
    MAX_AGENCIES,
    Agency,
    Donor,
    Hours,
    PlanningError,
    Problem,
    Route,
    Site,
    Travel,
    Truck,
)
from policy_tables.routing.reordering import Reordering, better_order
from policy_tables.routing.timing import Timetable, Visit, timetable

__all__ = [
    "MAX_AGENCIES",
    "Agency",
    "Donor",
    "Hours",
    "Load",
    "Plan",
    "PlanningError",
    "Problem",
    "Reordering",
    "Route",
    "ScoredRoute",
    "Site",
    "Timetable",
    "Travel",
    "Truck",
    "Unserved",
    "Visit",
    "better_order",
    "check_size",
    "plan_routes",
    "score_routes",
    "servable",
    "share_load",
    "timetable",
]
