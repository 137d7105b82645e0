"""The dynamic programme's step: from the value curve f after a stop to the one before it.

    ρ(d)     = argmax over u ≥ 0 of f(u) / (u + d)
    before(s) = E[ f(s − d)                 if s ≥ d + ρ(d)
                   s · f(ρ(d)) / (d + ρ(d))  otherwise ]

A curve is concave and piecewise linear, and is kept as its kinks: rows of (load, bend), with

    f(s) = f(0) + Σ bend · min(s, load)

and row 0 holding (0, f(0)). A request d moves every kink beyond ρ(d) to the right by d, and puts
one kink in place of the rest. So a step is a convolution, after which nearby kinks are merged.
"""

import math

import numpy as np

from policy_tables.kernels import Floats, kernel
from policy_tables.kernels.merging import Moments, merge, moments, moved, too_coarse
from policy_tables.kernels.points import demand_points, packed_length

BINS_PER_KINK = 4
MOST_BINS = 65_536


@kernel
def final_curve() -> Floats:
    """After the last stop nobody is left to serve, so the value is 1 at any load."""
    kinks = np.empty((1, 2))
    kinks[0, 0], kinks[0, 1] = 0.0, 1.0
    return kinks


@kernel
def segments(kinks: Floats) -> Floats:
    """Rows of (intercept, slope): the line that the curve follows after each kink."""
    lines = np.empty((len(kinks), 2))
    intercept, slope = kinks[0, 1], 0.0
    for row in range(len(kinks)):
        intercept += kinks[row, 0] * kinks[row, 1]
        lines[row, 0] = intercept
        mirror = len(kinks) - 1 - row
        lines[mirror, 1] = slope
        slope += kinks[mirror, 1]
    return lines


@kernel
def arrive(kinks: Floats, packed: Floats, smooth: bool, grain: float) -> Floats:
    """The curve on arriving at the stops in `packed`, which holds the last of them first.

    `smooth` promises that every stop after the first of them has a demand with one hump.
    """
    while len(packed) > 0:
        kinks = _step(kinks, demand_points(packed, grain, _blur(kinks) if smooth else 0.0), grain)
        packed = packed[packed_length(packed) :]
    return kinks


@kernel
def _blur(kinks: Floats) -> float:
    """The width of detail that a smooth curve washes out of a request added to it.

    A curve is also the value of one single agency, whose spread this measures.
    """
    mean = square = 0.0
    for row in range(1, len(kinks)):
        part = kinks[row, 1] * kinks[row, 0] ** 2
        mean += part
        square += part * kinks[row, 0]
    return min(math.sqrt(max(square - mean * mean, 0.0)), 0.6 * mean) / 2


@kernel
def _step(kinks: Floats, points: Floats, grain: float) -> Floats:
    """The curve on arriving at a stop that asks for `points`, given the curve on leaving it."""
    if len(points) == 1:
        return kinks
    lines = segments(kinks)
    size = BINS_PER_KINK * (len(kinks) + len(points))
    bins = _convolve(kinks, lines, points, size)
    while size < MOST_BINS and too_coarse(bins, grain):
        size *= 4
        bins = _convolve(kinks, lines, points, size)
    return merge(bins, kinks[0, 1] * points[0, 1], grain)


@kernel
def _convolve(kinks: Floats, lines: Floats, points: Floats, size: int) -> Floats:
    """The new kinks, gathered into at most `size` bins for merging.

    A float's bits rise with its logarithm, so shifting them finds a bin on a log scale with no
    sort and no search. Loads are taken over the lowest, which makes the unit irrelevant.

    Requests that move a kink by less than a bin are summed first, and move it in one addition.
    """
    lowest, highest = _lowest_load(kinks, points), kinks[-1, 0] + points[-1, 0]
    scale = 1 / lowest
    origin, shift = _bits(lowest * scale), 0
    while (_bits(highest * scale) - origin) >> shift >= size:
        shift += 1
    bins = np.zeros((((_bits(highest * scale) - origin) >> shift) + 1, 4))
    bin_width = (1 << shift) / 2**52  # at most, as a share of the load

    def add(load: float, sums: Moments) -> None:
        row = np.uint64((_bits(load * scale) - origin) >> (shift & 63))
        bins[row, 0] += sums[0]
        bins[row, 1] += sums[1]
        bins[row, 2] += sums[2]
        bins[row, 3] += sums[3]

    def add_slight(row: int, slight: Moments) -> None:
        if slight[0] > 0:
            load = min(max(kinks[row, 0] + slight[1] / slight[0], lowest), highest)
            add(load, moved(slight, kinks[row, 0], kinks[row, 1]))

    slight = moments(0.0, points[0, 1])  # of the requests so far, which are slight from `far` on
    tangent, far = 0, 1
    for point in range(1, len(points)):
        request, probability = points[point, 0], points[point, 1]
        while lines[tangent, 0] < request * lines[tangent, 1]:
            tangent += 1
        while far < len(kinks) and (far <= tangent or kinks[far, 0] * bin_width < request):
            add_slight(far, slight)
            far += 1
        load = kinks[tangent, 0] + request
        bend = (lines[tangent, 0] - request * lines[tangent, 1]) / load
        add(load, moments(load, probability * bend))
        for row in range(np.uint64(tangent + 1), np.uint64(far)):  # unsigned: no wrap-around check
            load = kinks[row, 0] + request
            add(load, moments(load, probability * kinks[row, 1]))
        more = moments(request, probability)
        slight = slight[0] + more[0], slight[1] + more[1], slight[2] + more[2], slight[3] + more[3]
    for row in range(far, len(kinks)):
        add_slight(row, slight)
    return bins


@kernel
def _lowest_load(kinks: Floats, points: Floats) -> float:
    """Where the first new kink can be. Row 0 of each holds the chance of asking for nothing."""
    request = float(points[1, 0])
    if len(kinks) > 1 and points[0, 1] > 0:
        return min(request, float(kinks[1, 0]))
    if len(kinks) > 1 and kinks[0, 1] == 0:
        return request + float(kinks[1, 0])
    return request


@kernel
def _bits(number: float) -> int:
    return np.float64(number).view(np.int64)  # type: ignore[return-value]
