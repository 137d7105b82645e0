"""The dynamic programme's step: from the value curve f after a stop to the one before it.

    ρ(d)     = argmax over u ≥ 0 of f(u) / (u + d)
    before(s) = E[ f(s − d)                 if s ≥ d + ρ(d)
                   s · f(ρ(d)) / (d + ρ(d))  otherwise ]

A curve is concave and piecewise linear, and is kept as its kinks: rows of (load, bend), with

    f(s) = f(0) + Σ bend · min(s, load)

and row 0 holding (0, f(0)). A request d moves every kink beyond ρ(d) to the right by d, and puts
one kink in place of the rest. So a step is a convolution, after which nearby kinks are merged.

`grain` bounds the merging: kinks become a pair only while their total bend times the standard
deviation of their loads stays below it. That moves the curve by about a tenth of the grain. The
pair keeps the group's moments, so errors fall on both sides and do not add up along a route.
"""

import math

import numpy as np

from policy_tables.kernels import Floats, kernel

FIRST_BINS = 256
MOST_BINS = 65_536
SAME_LOAD = 1e-7  # kinks closer than this share of their load are one kink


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
def step(kinks: Floats, points: Floats, grain: float) -> Floats:
    """The curve on arriving at a stop that asks for `points`, given the curve on leaving it."""
    if len(points) == 1:
        return kinks
    lines = segments(kinks)
    size = np.int64(FIRST_BINS)
    bins = _convolve(kinks, lines, points, size)
    while size < MOST_BINS and _too_coarse(bins, grain):
        size *= 4
        bins = _convolve(kinks, lines, points, size)
    return _merge(bins, kinks[0, 1] * points[0, 1], grain)


@kernel
def _convolve(kinks: Floats, lines: Floats, points: Floats, size: int) -> Floats:
    """The new kinks, gathered into bins as rows of (Σ bend, Σ bend · load, Σ bend · load²).

    A float's bits rise with its logarithm, so shifting them finds a bin on a log scale with no
    sort and no search. Loads are taken over the lowest, which makes the unit irrelevant.
    """
    lowest = points[1, 0]
    if len(kinks) > 1:
        if points[0, 1] > 0:
            lowest = min(lowest, kinks[1, 0])
        elif kinks[0, 1] == 0:
            lowest += kinks[1, 0]
    scale = 1 / lowest
    origin = _bits(lowest * scale)
    span, shift = _bits((kinks[-1, 0] + points[-1, 0]) * scale) - origin, 0
    while span >> shift >= size:
        shift += 1
    bins = np.zeros(((span >> shift) + 1, 3))

    def add(load: float, bend: float) -> None:
        row = np.uint64((_bits(load * scale) - origin) >> shift)
        bins[row, 0] += bend
        bins[row, 1] += bend * load
        bins[row, 2] += bend * load * load

    tangent = 0
    for point in range(len(points)):
        request, probability = points[point, 0], points[point, 1]
        if probability == 0:
            continue
        if request > 0:
            while lines[tangent, 0] < request * lines[tangent, 1]:
                tangent += 1
            load = kinks[tangent, 0] + request
            add(load, probability * (lines[tangent, 0] - request * lines[tangent, 1]) / load)
        for row in range(np.uint64(tangent + 1), np.uint64(len(kinks))):
            add(kinks[row, 0] + request, probability * kinks[row, 1])
    return bins


@kernel
def _bits(number: float) -> int:
    return np.float64(number).view(np.int64)  # type: ignore[return-value]


@kernel
def _too_coarse(bins: Floats, grain: float) -> bool:
    """Whether some bin hides more detail than a whole group of kinks may."""
    found = False
    for row in range(len(bins)):
        found |= bins[row, 0] * bins[row, 2] - bins[row, 1] ** 2 > grain * grain
    return found


@kernel
def _merge(bins: Floats, value_at_zero: float, grain: float) -> Floats:
    """Group neighbouring bins up to the grain, and stand two kinks in for each group."""
    kinks = np.empty((2 * len(bins) + 1, 2))
    kinks[0, 0], kinks[0, 1] = 0.0, value_at_zero
    count = np.int64(1)
    bend = first = second = third = 0.0
    for row in range(len(bins)):
        more, more_first, more_second = bins[row, 0], bins[row, 1], bins[row, 2]
        if more_first < 1e-100:
            continue
        if bend > 0 and (bend + more) * (second + more_second) - (first + more_first) ** 2 > (
            grain * grain
        ):
            count = _append_pair(kinks, count, bend, first, second, third)
            bend = first = second = third = 0.0
        centre = more_first / more
        bend += more
        first += more_first
        second += more_second
        third += centre * (3 * more_second - 2 * centre * more_first)  # a bin has no skew
    if bend > 0:
        count = _append_pair(kinks, count, bend, first, second, third)
    return kinks[:count]


@kernel
def _append_pair(
    kinks: Floats, count: int, bend: float, first: float, second: float, third: float
) -> int:
    """Append the two kinks that have these four moments: the group's own Gauss rule."""
    centre = first / bend
    variance = second / bend - centre * centre
    if variance < (10 * SAME_LOAD * centre) ** 2:
        return _append(kinks, count, centre, bend)
    lean = (third / bend - centre * (3 * variance + centre * centre)) / (2 * variance)
    reach = math.sqrt(variance + lean * lean)
    if reach - lean >= centre:  # rounding in a group that spans many powers of ten
        return _append(kinks, count, centre, bend)
    lower_bend = bend * (reach + lean) / (2 * reach)
    count = _append(kinks, count, centre + lean - reach, lower_bend)
    return _append(kinks, count, centre + lean + reach, bend - lower_bend)


@kernel
def _append(kinks: Floats, count: int, load: float, bend: float) -> int:
    """Append a kink, folding in any before it that it does not clearly pass."""
    if bend <= 0:
        return count
    while count > 1 and load <= kinks[count - 1, 0] * (1 + SAME_LOAD):
        count -= 1
        total = bend + kinks[count, 1]
        load, bend = (load * bend + kinks[count, 0] * kinks[count, 1]) / total, total
    kinks[count, 0], kinks[count, 1] = load, bend
    return count + 1
