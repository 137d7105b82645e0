"""A whole route in one call: every stop's value curve and reserve curve."""

import math

import numpy as np

from policy_tables.kernels import Floats, integer, kernel
from policy_tables.kernels.merging import coarsened
from policy_tables.kernels.points import keeps_smooth, packed_length
from policy_tables.kernels.recursion import arrive, final_curve, segments

LONGEST = 1.3  # in 1 / √grain: about as many kinks as a curve in a table may have
STRIDE = 3  # on a smooth curve, one reserve for this many kinks is enough
JUMP = 4.0  # in grains: a kink this sharp is the demand's own, and not left by merging


@kernel
def solve_route(packed: Floats, stops: int, grain: float) -> Floats:
    """Solve the demands in `packed`, which holds the last stop first.

    The result is a run of curves, each its rows of (x, y) and then one row (count, 0). From the
    end, they are the route's value, and then for each stop its reserve and the value after it.
    """
    rows = np.empty((128 * (stops + 1), 2))
    used = integer(0)
    kinks = final_curve()
    smooth = stops > 0  # true, but not as a literal: see `integer`
    for _ in range(stops):
        rows = _with_room(rows, used, 3 * len(kinks) + 3)
        used = _write_stop(rows, used, kinks, smooth, grain)
        length = packed_length(packed)
        kinks = arrive(kinks, packed[:length], smooth, grain)
        smooth &= keeps_smooth(packed)
        packed = packed[length:]
    rows = _with_room(rows, used, len(kinks) + 1)
    return rows[: _write_value(rows, used, kinks, segments(kinks))]


@kernel
def _with_room(rows: Floats, used: int, more: int) -> Floats:
    if used + more <= len(rows):
        return rows
    larger = np.empty((2 * (used + more), 2))
    for row in range(used):
        larger[row, 0], larger[row, 1] = rows[row, 0], rows[row, 1]
    return larger


@kernel
def _write_stop(rows: Floats, used: int, kinks: Floats, smooth: bool, grain: float) -> int:
    """Very uneven requests make long curves. The table gets a shorter one, to stay a small file."""
    excess = len(kinks) * math.sqrt(grain) / LONGEST
    if excess > 1:
        grain *= excess**2
        kinks = coarsened(kinks, grain)
    lines = segments(kinks)
    used = _write_value(rows, used, kinks, lines)
    return _write_reserve(rows, used, kinks, lines, smooth, grain)


@kernel
def _write_value(rows: Floats, used: int, kinks: Floats, lines: Floats) -> int:
    value = 0.0
    for kink in range(len(kinks)):
        value = min(max(value, lines[kink, 0] + lines[kink, 1] * kinks[kink, 0]), 1.0)
        rows[used, 0], rows[used, 1] = kinks[kink, 0], value
        used += 1
    rows[used - 1, 1] = 1.0
    rows[used, 0], rows[used, 1] = len(kinks), 0.0
    return used + 1


@kernel
def _write_reserve(
    rows: Floats, used: int, kinks: Floats, lines: Floats, smooth: bool, grain: float
) -> int:
    """The reserve against the request: the tangent point from (−request, 0) to the curve.

    It passes from one kink to the next at the request intercept / slope. That is a true jump beside
    a sharp kink. Elsewhere the kinks stand for a smooth curve, and the reserve runs between them.
    """
    start = used
    first = 1 if kinks[0, 1] == 0 and len(kinks) > 1 else 0
    rows[used, 0], rows[used, 1] = 0.0, kinks[first, 0]
    for kink in range(first, len(kinks) - 1):
        request = max(lines[kink, 0] / lines[kink, 1], rows[used, 0])
        if request > 1e15:
            break
        low, high = kinks[kink, 0], kinks[kink + 1, 0]
        reserve = (low + high) / 2
        if smooth:
            if kink % STRIDE != 0 and first + 1 < kink < len(kinks) - 3:
                continue
            if rows[used, 0] > 0:  # the exact reserve never outgrows the request: nor may ours
                reserve = min(reserve, rows[used, 1] * (request / rows[used, 0]))
        elif kink == 0 or max(kinks[kink, 1], kinks[kink + 1, 1]) * (high - low) > JUMP * grain:
            used += 1
            rows[used, 0], rows[used, 1] = request, low
            reserve = high
        used += 1
        rows[used, 0], rows[used, 1] = request, reserve
    used += 1
    rows[used, 0], rows[used, 1] = used - start, 0.0
    return used + 1
