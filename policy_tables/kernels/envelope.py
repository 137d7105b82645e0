"""The least concave curve that lies above two value curves."""

import numpy as np

from policy_tables.kernels import Floats, kernel
from policy_tables.kernels.recursion import segments


@kernel
def envelope(one: Floats, other: Floats) -> Floats:
    """Both curves are for the same stops, so they start at the same height."""
    one_lines, other_lines = segments(one), segments(other)
    kinks = np.empty((len(one) + len(other), 2))
    heights, slopes = np.empty(len(kinks)), np.empty(len(kinks))  # slopes run up to each kink
    kinks[0, 0], kinks[0, 1], heights[0], slopes[0] = 0.0, one[0, 1], one[0, 1], np.inf
    top, row, other_row = 0, 1, 1
    while row < len(one) or other_row < len(other):
        if other_row == len(other) or (row < len(one) and one[row, 0] < other[other_row, 0]):
            load = one[row, 0]
            height = one_lines[row, 0] + one_lines[row, 1] * load
            row += 1
        else:
            load = other[other_row, 0]
            height = other_lines[other_row, 0] + other_lines[other_row, 1] * load
            other_row += 1
        if height <= heights[top]:
            continue
        slope = (height - heights[top]) / (load - kinks[top, 0])
        while top > 0 and slope >= slopes[top]:
            top -= 1
            slope = (height - heights[top]) / (load - kinks[top, 0])
        top += 1
        kinks[top, 0], heights[top], slopes[top] = load, height, slope
    for row in range(1, top + 1):
        kinks[row, 1] = slopes[row] - (slopes[row + 1] if row < top else 0.0)
    return kinks[: top + 1]
