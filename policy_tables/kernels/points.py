"""A distribution as points: rows of (request, probability), in rising order of request.

Gamma and cut normal share one form. With y the request over its likeliest size on a log scale,
the density of t = log y is proportional to

    exp(shape · (t − (y − 1)) − squeeze · (y − 1)²)

Each cell of t gets the two points of the Gauss-Legendre rule. Cells are narrow where the density
is high, so that all of them bend the value curve by about the same `grain`. Where the later
stops will blur the request by more than a cell's width anyway, fewer and wider cells do as well.
"""

import math

import numpy as np

from policy_tables.kernels import Floats, integer, kernel

HEADER = 5  # a packed demand starts: count of points, zero probability, mode, shape, squeeze
LOWEST_LOG = -18.0  # requests under 1e-8 of the likeliest are lumped together
WIDEST_CELL = 2.0
MOST_WIDENING = 4.0
GAUSS_OFFSET = 0.5 / math.sqrt(3)


@kernel
def packed_length(packed: Floats) -> int:
    """How many numbers the first demand in `packed` takes up."""
    return HEADER + 2 * int(packed[0])


@kernel
def keeps_smooth(packed: Floats) -> bool:
    """Whether the first demand in `packed` has one hump: a density, or one certain request."""
    count, zero_probability, mode = packed[0], packed[1], packed[2]
    return bool((count == 0 and mode == 0) or (zero_probability == 0 and count <= 1))


@kernel
def demand_points(packed: Floats, grain: float, blur: float) -> Floats:
    """The points of the first demand in `packed`. Row 0 is always the request of 0."""
    count, zero_probability = int(packed[0]), packed[1]
    if packed[2] > 0:
        return _density_points(packed, grain, blur)
    points = np.empty((count + 1, 2))
    points[0, 0], points[0, 1] = 0.0, zero_probability
    for row in range(count):
        points[row + 1, 0] = packed[HEADER + 2 * row]
        points[row + 1, 1] = packed[HEADER + 2 * row + 1]
    return points


@kernel
def _density_points(packed: Floats, grain: float, blur: float) -> Floats:
    zero_probability, mode, shape, squeeze = packed[1], packed[2], packed[3], packed[4]
    middle = 128 + int(8 / math.sqrt(grain))
    points = np.empty((2 * middle, 2))
    first = _fill_side(points, middle - 1, integer(-1), shape, squeeze, grain, blur / mode) - 1
    last = _fill_side(points, middle, integer(1), shape, squeeze, grain, blur / mode)
    total = 0.0
    for row in range(first + 1, last + 1):
        total += points[row, 1]
    for row in range(first + 1, last + 1):
        points[row, 0] *= mode
        points[row, 1] *= (1 - zero_probability) / total
    points[first, 0], points[first, 1] = 0.0, zero_probability
    return points[first : last + 1]


@kernel
def _fill_side(
    points: Floats,
    row: int,
    direction: int,
    shape: float,
    squeeze: float,
    grain: float,
    blur: float,
) -> int:
    """Write cells from the mode outwards, then one point for the tail. Returns its row."""
    sharpness = shape + 2 * squeeze
    peak = sharpness / math.sqrt(2 * math.pi * sharpness + 1)  # near enough to size the cells
    edge, y, density = 0.0, 1.0, peak
    while True:
        fall = abs((y - 1) * (shape + 2 * squeeze * y))
        if density < 0.03 * grain * fall or edge < LOWEST_LOG or not 3 < row < len(points) - 3:
            break
        bend = math.sqrt(abs(y * (shape + 2 * squeeze * (2 * y - 1))))
        width = math.sqrt(3.4 * grain / density)
        width = min(max(width, blur / y), MOST_WIDENING * width, 2.2 / (fall + bend), WIDEST_CELL)
        for position in (0.5 - GAUSS_OFFSET, 0.5 + GAUSS_OFFSET):
            t = edge + direction * width * position
            y = math.exp(t)
            density = peak * math.exp(shape * (t - (y - 1)) - squeeze * (y - 1) ** 2)
            points[row, 0], points[row, 1] = y, density * width / 2
            row += direction
        edge += direction * width
    y = math.exp(edge)
    density = peak * math.exp(shape * (edge - (y - 1)) - squeeze * (y - 1) ** 2)
    fall = abs((y - 1) * (shape + 2 * squeeze * y))
    points[row, 0] = math.exp(edge + direction * min(1 / fall, WIDEST_CELL))
    points[row, 1] = density / fall
    return row
