"""The points, levels and loads at which a route with donors is solved."""

import math
from collections.abc import Sequence

import numpy as np

from policy_tables.curve import Curve
from policy_tables.demand import Demand
from policy_tables.kernels import Floats
from policy_tables.outcomes import few_outcomes

LOADS_PER_LEVEL = 3
ROUND_LEVELS = 20  # levels come in multiples of this, so that 75% and 80% are among them
WIDEST_RANGE = 1e4  # of the largest load over the scale


def points_of(demand: Demand, grain: float) -> Floats:
    """Rows of (amount, probability)."""
    points = np.array(few_outcomes(demand, grain))
    points[:, 1] /= points[:, 1].sum()
    return points


def levels_for(points: Sequence[Floats], work: float, fewest: int, most: int) -> int:
    """As many levels as `work` pays for, in cells × points.

    Listed amounts leave sharp ridges that need a fine grid, and having few points, they get one.
    """
    levels = math.sqrt(work / (LOADS_PER_LEVEL * sum(map(len, points))))
    return max(int(min(levels, most)) // ROUND_LEVELS * ROUND_LEVELS, fewest)


def spread_loads(levels: int, scale: float, largest: float) -> Floats:
    """Loads from 0 to `largest`: evenly spaced below `scale`, and by a constant ratio above it."""
    scale = max(scale, largest / WIDEST_RANGE)
    steps = np.linspace(0, math.log1p(largest / scale), LOADS_PER_LEVEL * levels + 1)
    return scale * np.expm1(steps)


def from_curve(curve: Curve, levels: int, loads: Floats) -> Floats:
    """After the last donor the value is β · f(s / β), for one curve f."""
    rates = np.arange(1, levels + 1).reshape(-1, 1) / levels
    return np.vstack([np.zeros_like(loads), rates * np.interp(loads / rates, *curve)])
