"""Demands as the flat numbers that the kernels read.

A packed demand is five floats, and then a (request, probability) pair for each listed request above
0, in rising order. Several demands are packed by joining their bytes.

    slot  name              listed  gamma          normal
    0     count of pairs    any     0              0
    1     zero probability  the chance of a request of 0, for every kind
    2     mode              0       mean           the likeliest request on a log scale
    3     shape             0       (mean / sd)²   1
    4     squeeze           0       0              (mode / sd)² / 2

A mode above 0 marks a density, which kernels/points.py builds from the last three slots. A stop
that never asks has no pairs and no mode.
"""

import math
from array import array
from struct import Struct

from policy_tables.profile import gamma_shape

SMALLEST = 1e-30  # a smaller request counts as this one, so that its reciprocal stays finite

_slots = Struct("5d").pack


def pack_outcomes(outcomes: tuple[tuple[float, float], ...]) -> bytes:
    zero_probability = outcomes[0][1] if outcomes[0][0] == 0 else 0.0
    asked = [(max(value, SMALLEST), chance) for value, chance in outcomes if value > 0]
    pairs = array("d", [number for pair in asked for number in pair])
    return _slots(len(asked), zero_probability, 0, 0, 0) + pairs.tobytes()


def pack_gamma(mean: float, sd: float, zero_probability: float) -> bytes:
    return _slots(0.0, zero_probability, max(mean, SMALLEST), gamma_shape(mean, sd), 0.0)


def pack_normal(mean: float, sd: float, zero_probability: float) -> bytes:
    mode = (mean / sd + math.hypot(mean / sd, 2)) / 2  # in standard deviations
    return _slots(0.0, zero_probability, max(mode * sd, SMALLEST), 1.0, mode**2 / 2)
