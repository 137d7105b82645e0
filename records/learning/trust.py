"""How far to trust what an agency says that it will ask for.

With `s` stated and `m` the mean of the agency's usual request, the run is planned with a gamma of

    mean      p = m + weight · (s / ratio - m)
    variance  weight · (cv · p)² + (1 - weight)² · the usual variance

The three figures come from earlier stated requests, each beside what was then asked. With none they
are 1, 1 and 0.1, which gives a gamma around the stated one. A weight of 0 gives the usual request.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple, TypeAlias

from policy_tables import Demand
from records.limits import MAX_AMOUNT

FIRST_CV = 0.1
VISITS_USED = 24
HALF_LIFE = 6
"""Shorter than the fit's, since a new volunteer changes how an agency answers overnight."""

# The benefit of the doubt: half a visit at which a stated request 30% off the usual proved true.
_DOUBT_VISITS = 0.5
_DOUBT_DEPARTURE = 0.3
_MOST_RATIO = 4  # at one visit, so that a typing slip cannot outweigh the rest
_FIGURES_FITTED = 2


class Outcome(NamedTuple):
    """One earlier stated request."""

    stated: float
    asked: float
    usual: float  # the mean request, as it was known then


_Visits: TypeAlias = Sequence[tuple[float, Outcome]]  # each with its share, which fades with age


@dataclass(frozen=True)
class Trust:
    visits: int = 0
    ratio: float = 1  # of what it states to what it then asks for
    weight: float = 1  # how much of a departure from the usual comes true
    cv: float = FIRST_CV  # of what is asked, around what was expected

    @property
    def overstates(self) -> bool:
        return self.visits >= 2 and self.ratio >= 1.2

    @property
    def understates(self) -> bool:
        return self.visits >= 2 and self.ratio <= 1 / 1.2

    @property
    def says_little(self) -> bool:
        return self.visits >= 2 and self.weight < 0.4


def counted(stated: float, usual: Demand, trust: Trust) -> Demand:
    """The request to plan with."""
    if trust.weight == 0:
        return usual
    mean = _expected(stated, usual.mean, trust.ratio, trust.weight)
    sd = math.hypot(math.sqrt(trust.weight) * trust.cv * mean, (1 - trust.weight) * usual.sd)
    return Demand.gamma(*(min(float(f"{figure:.6g}"), MAX_AMOUNT) for figure in (mean, sd)))


def learn(outcomes: Sequence[Outcome]) -> Trust:
    """`outcomes` come oldest first."""
    recent = outcomes[-VISITS_USED:]
    scale = fmean(max(each.asked, each.usual) for each in recent) if recent else 0
    if not scale:
        return Trust(len(recent))
    visits = [
        (0.5 ** (age / HALF_LIFE), _without_slip(each)) for age, each in enumerate(reversed(recent))
    ]
    ratio = _ratio(visits, scale)
    weight = _weight(visits, scale, ratio)

    # These errors are of the visits that were fitted, so they understate the next one's.
    optimism = 1 + _FIGURES_FITTED / (len(visits) + 1)
    errors, sizes = (FIRST_CV * scale) ** 2, scale**2
    for share, each in visits:
        expected = _expected(each.stated, each.usual, ratio, weight)
        errors += share * optimism * (each.asked - expected) ** 2
        sizes += share * expected**2
    return Trust(len(visits), ratio, weight, math.sqrt(errors / sizes))


def _ratio(visits: _Visits, scale: float) -> float:
    """All that was stated over all that was asked. A visit with a 0 counts only in the weight."""
    pairs = [(share * s, share * asked) for share, (s, asked, _) in visits if s and asked]
    if not pairs:
        return 1.0
    stated, asked = map(sum, zip(*pairs, strict=True))
    variance = sum((s / stated - a / asked) ** 2 for s, a in pairs)  # of the ratio's logarithm
    doubt = _DOUBT_VISITS * scale
    return math.exp(
        _beyond_luck(math.log((stated + doubt) / (asked + doubt)), variance, errors=1.5)
    )


def _weight(visits: _Visits, scale: float, ratio: float) -> float:
    """The least-squares slope of the request's departure from the usual on the stated one's.

    Sending back the usual figure is no departure, so it neither earns trust nor loses any.
    """
    departures = [(_DOUBT_VISITS, _DOUBT_DEPARTURE * scale, _DOUBT_DEPARTURE * scale)]
    departures += [(share, s / ratio - usual, asked - usual) for share, (s, asked, usual) in visits]
    foretold = sum(share * x**2 for share, x, _ in departures)
    slope = sum(share * x * y for share, x, y in departures) / foretold
    variance = sum((share * x * (y - slope * x) / foretold) ** 2 for share, x, y in departures)
    return min(max(_beyond_luck(slope, variance, errors=2), 0.0), 1.0)


def _beyond_luck(estimate: float, variance: float, *, errors: float) -> float:
    """0 within so many standard errors of 0, and nearly the whole estimate well beyond them."""
    luck = errors**2 * variance
    return estimate - luck / estimate if estimate**2 > luck else 0.0


def _expected(stated: float, usual: float, ratio: float, weight: float) -> float:
    return (1 - weight) * usual + weight * stated / ratio


def _without_slip(outcome: Outcome) -> Outcome:
    stated, asked, usual = outcome
    if not (stated and asked):
        return outcome
    return Outcome(
        min(stated, _MOST_RATIO * max(asked, usual)),
        min(asked, _MOST_RATIO * max(stated, usual)),
        usual,
    )
