"""Any distribution as a short list of amounts and their probabilities."""

import numpy as np

from policy_tables.demand import Demand
from policy_tables.kernels.recursion import arrive, final_curve

FEW_OUTCOMES = 32


def has_few_outcomes(demand: Demand) -> bool:
    return demand.outcomes is not None and len(demand.outcomes) <= FEW_OUTCOMES


def few_outcomes(demand: Demand, grain: float) -> tuple[tuple[float, float], ...]:
    """The amounts, merged up to the grain if they are many."""
    if demand.outcomes and has_few_outcomes(demand):
        return demand.outcomes
    # Alone on a route, a stop has a kink at each request, bent by probability / request.
    alone = arrive(final_curve(), np.frombuffer(demand.packed), False, grain)
    (_, zero_probability), *kinks = alone.tolist()
    points = [(0.0, zero_probability), *((load, load * bend) for load, bend in kinks)]
    return tuple(point for point in points if point[1] > 0)
