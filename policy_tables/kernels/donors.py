"""The dynamic programme before a donor. With V the value on arriving, and V' the next visit's:

    at a donor     V(s, β) = E_q[ V'(s + q, β) ]
    at an agency   V(s, β) = E_d[ max over r ≤ min(β, s / d) of V'(s − r · d, r) ]

s is the load, β the lowest fill rate so far, q the donation, d the request and r its fill rate. A
donation does not scale with β, so one curve is not enough. V is kept as `values`: a row for each
of evenly spaced levels of β from 0 to 1, and a column for each of the rising `loads`, which start
at 0. It is straight between them, and flat past the last load.

V is concave, so the best r under a cap of β is the lesser of β and the best r under no cap.
"""

import numpy as np

from policy_tables.kernels import Floats, integer, kernel


@kernel
def at_donor(loads: Floats, after: Floats, donations: Floats) -> Floats:
    """V at the same loads as V'. `donations` has rows of (amount, probability)."""
    values = np.zeros_like(after)
    for point in range(len(donations)):
        for column in range(len(loads)):
            left, part = _cell(loads, loads[column] + donations[point, 0])
            for level in range(len(after)):
                value = _between(after[level, left], after[level, left + 1], part)
                values[level, column] += donations[point, 1] * value
    return values


@kernel
def at_agency(loads_after: Floats, after: Floats, requests: Floats, loads: Floats) -> Floats:
    """V at `loads`. The maximum is a running one as β rises, so each level tries one new r."""
    top = len(after) - 1
    values = np.zeros((top + 1, len(loads)))
    best = np.zeros((len(requests), len(loads)))
    slopes = np.zeros(len(loads_after))
    short = np.zeros(len(requests), np.int64)  # how many of the loads are too small for r · d
    for level in range(1, top + 1):
        row = after[level]
        for left in range(len(slopes) - 1):
            slopes[left] = (row[left + 1] - row[left]) / (loads_after[left + 1] - loads_after[left])
        for point in range(len(requests)):
            request, so_far = requests[point, 0], best[point]
            amount, first = level / top * request, short[point]
            while first < len(loads) and loads[first] < amount:
                so_far[first] = max(so_far[first], _emptied(after, loads[first] / request))
                first += 1
            short[point] = first
            _improve(so_far[first:], loads[first:], amount, loads_after, row, slopes)
            for column in range(len(loads)):
                values[level, column] += requests[point, 1] * so_far[column]
    return values


@kernel
def _improve(
    best: Floats, loads: Floats, amount: float, loads_after: Floats, row: Floats, slopes: Floats
) -> None:
    """Raise `best` to the value in `row` of each load less `amount`, in one walk along both."""
    # Unsigned indices spare the innermost loop its checks for wrap-around.
    left, one, last = np.uint64(0), np.uint64(1), np.uint64(len(loads_after) - 1)
    for column in range(len(loads)):
        load = loads[column] - amount
        while left < last and loads_after[left + one] <= load:
            left += one
        best[column] = max(best[column], row[left] + slopes[left] * (load - loads_after[left]))


@kernel
def best_amounts(loads: Floats, after: Floats, supplies: Floats, requests: Floats) -> Floats:
    """For each load and request, the amount r · d that is best under no cap."""
    top = len(after) - 1
    amounts = np.zeros(len(supplies))
    for day in range(len(supplies)):
        supply, request, best = supplies[day], requests[day], 0.0
        left, _ = _cell(loads, supply)
        for level in range(1, top + 1):
            amount = level / top * request
            if amount > supply:
                if _emptied(after, supply / request) > best:
                    amounts[day] = supply
                break
            while loads[left] > supply - amount:
                left -= 1
            part = _part(loads, left, supply - amount)
            value = _between(after[level, left], after[level, left + 1], part)
            if value > best:
                best, amounts[day] = value, amount
    return amounts


@kernel
def needed_loads(
    loads: Floats, values: Floats, supplies: Floats, caps: Floats, slack: float
) -> Floats:
    """For each load and β, the least load whose value is within `slack` of that load's."""
    needed = np.zeros(len(supplies))
    for day in range(len(supplies)):
        cap = caps[day]
        height = value_at(loads, values, supplies[day], cap) - slack
        left = _cell(loads, supplies[day])[0]
        while left >= 0 and _in_column(values, left, cap) >= height:
            left -= 1
        if left >= 0:
            low, high = _in_column(values, left, cap), _in_column(values, left + 1, cap)
            needed[day] = _between(loads[left], loads[left + 1], (height - low) / (high - low))
    return needed


@kernel
def value_at(loads: Floats, values: Floats, load: float, rate: float) -> float:
    left, part = _cell(loads, load)
    return _between(_in_column(values, left, rate), _in_column(values, left + 1, rate), part)


@kernel
def _emptied(after: Floats, rate: float) -> float:
    """V'(0, r): the value of handing over the whole load, at a fill rate between two levels."""
    return _in_column(after, integer(0), rate)


@kernel
def _in_column(values: Floats, column: int, rate: float) -> float:
    place = rate * (len(values) - 1)
    level = min(int(place), len(values) - 2)
    return _between(values[level, column], values[level + 1, column], place - level)


@kernel
def _cell(loads: Floats, load: float) -> tuple[int, float]:
    """The column at or below `load`, never the last, and how far the load is toward the next."""
    left, right = integer(0), len(loads) - 1
    while right - left > 1:
        middle = (left + right) // 2
        left, right = (middle, right) if loads[middle] <= load else (left, middle)
    return left, _part(loads, left, load)


@kernel
def _part(loads: Floats, left: int, load: float) -> float:
    return float(min((load - loads[left]) / (loads[left + 1] - loads[left]), 1.0))


@kernel
def _between(low: float, high: float, part: float) -> float:
    return low + (high - low) * part
