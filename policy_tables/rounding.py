"""From an exact allocation to an amount that a driver can weigh out."""

import math

LEAST_INCREMENT = 1e-6  # anything finer means no rounding


def tidy(amount: float) -> float:
    """To nine decimals, so that 30.3 − 10.1 is 20.2 and 3 × 0.1 is 0.3."""
    return math.floor(amount * 1e9 + 0.5) / 1e9


def neighbours(exact: float, most: float, increment: float) -> tuple[float, float]:
    """The amounts to choose between, the nearer first; the same twice if there is no choice.

    `most` is the whole request or the whole load, whichever is less. It needs no weighing out, so
    it stands in for any multiple above it.
    """
    if exact == 0 or exact == most or increment < LEAST_INCREMENT:
        return exact, exact
    steps = math.floor(exact / increment + 1e-9)
    lower = min(tidy(steps * increment), most)
    upper = min(tidy((steps + 1) * increment), most)
    if lower == 0:
        return upper, upper
    if exact - lower <= 1e-9 * increment:
        return lower, lower
    return (lower, upper) if exact - lower < upper - exact else (upper, lower)


def round_down(exact: float, most: float, increment: float) -> float:
    """The largest amount up to `exact` that is a multiple of the increment, or is `most`."""
    if exact == most or increment < LEAST_INCREMENT:
        return exact
    return min(tidy(math.floor(exact / increment + 1e-9) * increment), most)
