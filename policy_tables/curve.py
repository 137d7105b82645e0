"""A piecewise-linear function, read with plain floats so that a phone gets the very same bits."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple


class Curve(NamedTuple):
    """Points joined by straight lines. `x` starts at 0 and never falls; a repeated x is a jump."""

    x: list[float]
    y: list[float]

    def at(self, position: float) -> float:
        """The height at `position` ≥ 0: the later one at a jump, and the last one past the end."""
        x, y = self
        right = bisect_right(x, position)
        if right == len(x):
            return y[-1]
        left = right - 1
        return y[left] + (y[right] - y[left]) * ((position - x[left]) / (x[right] - x[left]))

    def reach(self, height: float) -> float:
        """The least position at which a curve that never falls is this high. It must get there."""
        x, y = self
        right = bisect_left(y, height)
        if right == 0:
            return 0.0
        left = right - 1
        return x[left] + (x[right] - x[left]) * ((height - y[left]) / (y[right] - y[left]))
