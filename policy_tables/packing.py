"""Demands as the flat numbers that the kernels read."""

import math
from array import array

from policy_tables.profile import gamma_shape

SMALLEST = 1e-30  # a smaller request counts as this one, so that its reciprocal stays finite


def pack_outcomes(outcomes: tuple[tuple[float, float], ...]) -> bytes:
    zero_probability = outcomes[0][1] if outcomes[0][0] == 0 else 0.0
    asked = [(max(value, SMALLEST), chance) for value, chance in outcomes if value > 0]
    numbers = [number for point in asked for number in point]
    return array("d", [len(asked), zero_probability, 0, 0, 0, *numbers]).tobytes()


def pack_gamma(mean: float, sd: float, zero_probability: float) -> bytes:
    shape = gamma_shape(mean, sd)
    return array("d", [0, zero_probability, max(mean, SMALLEST), shape, 0]).tobytes()


def pack_normal(mean: float, sd: float, zero_probability: float) -> bytes:
    mode = (mean / sd + math.hypot(mean / sd, 2)) / 2  # in standard deviations
    return array("d", [0, zero_probability, max(mode * sd, SMALLEST), 1, mode**2 / 2]).tobytes()
