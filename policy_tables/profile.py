"""What a table keeps about a stop's requests: enough for TND, and to spot a typing slip."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate
from statistics import NormalDist
from typing import NamedTuple, cast

LEAST_CV = 1e-6  # a narrower distribution is a fixed request
MOST_CV = 1e6  # a wider gamma is no different in any figure that a float can hold
RARE = 0.001
STANDARD_NORMAL = NormalDist()


class Profile(NamedTuple):
    mean: float
    median: float
    sd: float
    usual_low: float
    usual_high: float

    def is_unusual(self, request: float) -> bool:
        return request > self.usual_high or 0 < request < self.usual_low


def gamma_shape(mean: float, sd: float) -> float:
    return max(mean / sd, 1 / MOST_CV) ** 2


def of_gamma(mean: float, sd: float, zero_probability: float) -> Profile:
    shape, gammaincinv = gamma_shape(mean, sd), _gammaincinv()
    return _with_zeros(
        mean, sd, lambda p: mean * (float(gammaincinv(shape, p)) / shape), zero_probability
    )


@cache
def _gammaincinv() -> Callable[[float, float], float]:
    """Imported late, so that a program that only reads tables never loads scipy."""
    from scipy.special import gammaincinv

    return cast(Callable[[float, float], float], gammaincinv)


def of_normal(mean: float, sd: float, zero_probability: float) -> Profile:
    cut = -mean / sd
    below = STANDARD_NORMAL.cdf(cut)
    hazard = STANDARD_NORMAL.pdf(cut) / (1 - below)
    return _with_zeros(
        mean + sd * hazard,
        sd * math.sqrt(1 + cut * hazard - hazard**2),
        lambda p: max(0.0, mean + sd * STANDARD_NORMAL.inv_cdf(below + p * (1 - below))),
        zero_probability,
    )


def of_outcomes(outcomes: Sequence[tuple[float, float]]) -> Profile:
    mean = math.fsum(value * chance for value, chance in outcomes)
    sd = math.sqrt(math.fsum(chance * (value - mean) ** 2 for value, chance in outcomes))
    asked = [(value, chance) for value, chance in outcomes if value > 0]
    if not asked:
        return Profile(0.0, 0.0, 0.0, 0.0, 0.0)
    typical = mean / math.fsum(chance for _, chance in asked)
    return Profile(mean, _median(outcomes), sd, *_usual(asked[0][0], typical, asked[-1][0]))


def sd_with_zeros(mean: float, sd: float, zero_probability: float) -> float:
    return math.sqrt(1 - zero_probability) * math.hypot(sd, mean * math.sqrt(zero_probability))


def _median(outcomes: Sequence[tuple[float, float]]) -> float:
    """Midway between two values that split the probability evenly, as 40 and 60 give 50."""
    shares = list(accumulate(chance for _, chance in outcomes))
    lower = next(row for row, share in enumerate(shares) if share >= 0.5 - 1e-9)
    upper = next(row for row, share in enumerate(shares) if share > 0.5 + 1e-9)
    return (outcomes[lower][0] + outcomes[upper][0]) / 2


def _with_zeros(
    mean: float, sd: float, quantile: Callable[[float], float], zero_probability: float
) -> Profile:
    """Mix requests of 0 into a distribution of the requests above 0."""
    asks = 1 - zero_probability
    return Profile(
        asks * mean,
        quantile((0.5 - zero_probability) / asks) if zero_probability < 0.5 else 0.0,
        sd_with_zeros(mean, sd, zero_probability),
        *_usual(quantile(RARE), mean, quantile(1 - RARE)),
    )


def surely_usual(typical: float) -> tuple[float, float]:
    """The requests that are believable however narrow the distribution is."""
    return typical / 4, 2 * typical


def _usual(low: float, typical: float, high: float) -> tuple[float, float]:
    """Wide enough that a busy week passes, and narrow enough that a slipped digit does not."""
    least, most = surely_usual(typical)
    return min(low / 2, least), max(1.25 * high, most)
