"""Fewer kinks for nearly the same curve.

Kinks arrive gathered in bins: rows of Σ bend · loadⁿ for n = 0 to 3, in rising order of load.
Neighbouring bins form a group while their total bend times the standard deviation of their loads
stays within the `grain`, and two kinks with the same four moments then stand in for the group.
That moves the curve by about a tenth of the grain, up as often as down, so that errors do not add
up along a route. A group of only two kinks comes out as it went in.
"""

import math

import numpy as np

from policy_tables.kernels import Floats, integer, kernel

Moments = tuple[float, float, float, float]

LOPSIDED = 16
SAME_LOAD = 1e-5  # kinks closer than this share of their load are one kink


@kernel
def moments(load: float, bend: float) -> Moments:
    first = bend * load
    return bend, first, first * load, first * (load * load)


@kernel
def moved(requests: Moments, load: float, bend: float) -> Moments:
    """The moments of one kink moved by each of several requests, from the requests' own moments."""
    chance, first, second, third = requests
    return (
        bend * chance,
        bend * (load * chance + first),
        bend * (load * (load * chance + 2 * first) + second),
        bend * (load * (load * (load * chance + 3 * first) + 3 * second) + third),
    )


@kernel
def too_coarse(bins: Floats, grain: float) -> bool:
    """Whether some bin hides more detail than a whole group may."""
    found = False
    for row in range(len(bins)):
        found |= bins[row, 0] * bins[row, 2] - bins[row, 1] ** 2 > grain * grain
    return found


@kernel
def coarsened(kinks: Floats, grain: float) -> Floats:
    """A curve with its kinks merged up to a coarser grain."""
    bins = np.empty((len(kinks) - 1, 4))
    for row in range(len(bins)):
        load, bend = kinks[row + 1, 0], kinks[row + 1, 1]
        bins[row, 0], bins[row, 1], bins[row, 2], bins[row, 3] = moments(load, bend)
    return merge(bins, kinks[0, 1], grain)


@kernel
def merge(bins: Floats, value_at_zero: float, grain: float) -> Floats:
    kinks = np.empty((2 * len(bins) + 1, 2))
    kinks[0, 0], kinks[0, 1] = 0.0, value_at_zero
    count, row = integer(1), 0
    while row < len(bins):
        bend, first, second, third = bins[row, 0], bins[row, 1], bins[row, 2], bins[row, 3]
        row += 1
        while row < len(bins):
            grown = bend + bins[row, 0], first + bins[row, 1], second + bins[row, 2]
            # A group that takes in slivers is a lopsided tail, which a pair fits half as well.
            limit = grain / 2 if bins[row, 0] * LOPSIDED < bend else grain
            if bend > 0 and grown[0] * grown[2] - grown[1] ** 2 > limit * limit:
                break
            bend, first, second = grown
            third += bins[row, 3]
            row += 1
        if first < 1e-100:
            continue
        low, low_bend, high = _gauss_pair(bend, first, second, third)
        for load, part in ((low, low_bend), (high, bend - low_bend)):
            # Fold in any earlier kink that this one does not clearly pass.
            while count > 1 and load <= kinks[count - 1, 0] * (1 + SAME_LOAD):
                count -= 1
                total = part + kinks[count, 1]
                load, part = (load * part + kinks[count, 0] * kinks[count, 1]) / total, total
            kinks[count, 0], kinks[count, 1] = load, part
            count += 1
    return kinks[:count]


@kernel
def _gauss_pair(
    bend: float, first: float, second: float, third: float
) -> tuple[float, float, float]:
    """The lower load, its bend and the higher load of the two kinks that have these moments."""
    share = 1 / bend
    centre = first * share
    variance = second * share - centre * centre
    lean = (third * share - centre * (3 * variance + centre * centre)) / (2 * variance)
    reach = math.sqrt(variance + lean * lean)
    low, low_bend = centre + lean - reach, bend * (reach + lean) / (2 * reach)
    if variance > (SAME_LOAD * centre) ** 2 and low > 0 and 0 < low_bend < bend:
        return low, low_bend, centre + lean + reach
    return centre, bend / 2, centre  # too narrow, or too lopsided for a float to tell apart
