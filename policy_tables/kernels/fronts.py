"""Value curves of many orders at once, for the planners.

A front is a run of curves in one array: each is a row (count, 0) and then that many kinks.
"""

import numpy as np

from policy_tables.kernels import Floats, Integers, integer, kernel
from policy_tables.kernels.points import demand_points, packed_length
from policy_tables.kernels.recursion import blur, step
from policy_tables.kernels.route import enlarged


@kernel
def extend(front: Floats, packed: Floats, smooth: bool, grain: float) -> Floats:
    """The front on arriving at the stops in `packed`, which holds the last of them first."""
    while len(packed) > 0:
        first = front[1 : 1 + int(front[0, 0])]
        points = demand_points(packed, grain, blur(first) if smooth else 0.0)
        extended = np.empty((len(front) + len(points), 2))
        used, header = integer(0), 0
        while header < len(front):
            end = header + 1 + int(front[header, 0])
            kinks = step(front[header + 1 : end], points, grain)
            if used + len(kinks) >= len(extended):
                extended = enlarged(extended, used, 2 * (used + len(kinks)))
            extended[used, 0], extended[used, 1] = len(kinks), 0.0
            for kink in range(len(kinks)):
                used += 1
                extended[used, 0], extended[used, 1] = kinks[kink, 0], kinks[kink, 1]
            used, header = used + 1, end
        front, packed = extended[:used], packed[packed_length(packed) :]
    return front


@kernel
def values_at(front: Floats, count: int, supply: float) -> Floats:
    """The height of each of the front's `count` curves at one load."""
    values = np.empty(count)
    header = 0
    for curve in range(count):
        end = header + 1 + int(front[header, 0])
        values[curve] = front[header + 1, 1]
        for row in range(header + 2, end):
            values[curve] += front[row, 1] * min(supply, front[row, 0])
        header = end
    return values


@kernel
def undominated(front: Floats, count: int, slack: float) -> tuple[Integers, Floats]:
    """Some of the curves, such that each of the rest is nowhere `slack` above one of them.

    Returns their positions, and the front of them. The highest curves are taken first, as they
    rule out the most.
    """
    headers = np.empty(count + 1, np.int64)
    shortfall = np.empty(count)  # the area between a curve and 1, or infinity once it is settled
    heights = np.empty(len(front))
    headers[0] = 0
    for curve in range(count):
        headers[curve + 1] = headers[curve] + 1 + int(front[headers[curve], 0])
        shortfall[curve] = _fill_heights(front, heights, headers[curve] + 1, headers[curve + 1])

    kept, kept_front = np.empty(count, np.int64), np.empty((len(front), 2))
    taken = used = 0
    while True:
        best = 0
        for curve in range(count):
            if shortfall[curve] < shortfall[best]:
                best = curve
        if shortfall[best] == np.inf:
            return kept[:taken], kept_front[:used]
        kept[taken], shortfall[best] = best, np.inf
        taken += 1
        for row in range(headers[best], headers[best + 1]):
            kept_front[used, 0], kept_front[used, 1] = front[row, 0], front[row, 1]
            used += 1
        for curve in range(count):
            if shortfall[curve] < np.inf and not _rises_above(
                front, heights, headers, curve, best, slack
            ):
                shortfall[curve] = np.inf


@kernel
def _fill_heights(front: Floats, heights: Floats, start: int, end: int) -> float:
    """Write one curve's height at each kink. Returns the area between the curve and 1."""
    heights[end - 1] = 1.0
    slope = area = 0.0
    for row in range(end - 1, start, -1):
        slope += front[row, 1]
        heights[row - 1] = heights[row] - slope * (front[row, 0] - front[row - 1, 0])
        area += front[row, 1] * front[row, 0] ** 2 / 2
    return area


@kernel
def _rises_above(
    front: Floats, heights: Floats, headers: Integers, curve: int, other: int, slack: float
) -> bool:
    """Both are concave, so `curve` is furthest above `other` at one of its own kinks."""
    right = headers[other] + 2
    for row in range(headers[curve] + 2, headers[curve + 1]):
        while right < headers[other + 1] and front[right, 0] < front[row, 0]:
            right += 1
        if right == headers[other + 1]:
            break
        width = front[right, 0] - front[right - 1, 0]
        rise = (heights[right] - heights[right - 1]) * (front[row, 0] - front[right - 1, 0])
        if (heights[row] - slack - heights[right - 1]) * width > rise:
            return True
    return False
