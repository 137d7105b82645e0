"""An agency's demand, fitted to what it has requested.

The fit is a gamma distribution matched to the weighted mean and variance of the positive requests,
with a probability of asking for nothing. A visit's weight halves with every ten visits after it.
The entered estimate counts as three visits made before the first, and fades like them.

Age is counted in visits, not days, so a fit changes only when there is a new visit.
"""

import math
from collections.abc import Sequence
from statistics import median

from policy_tables import Demand
from records.limits import MAX_AMOUNT

VISITS_USED = 40
"""An older visit would weigh under a sixteenth of the latest."""
HALF_LIFE = 10
ESTIMATE_VISITS = 3

_DECAY = 0.5 ** (1 / HALF_LIFE)
_TYPO_RATIO = 3
_TYPO_SDS = 4
_SD_PER_MEDIAN_DEVIATION = 1.4826  # for a bell curve
_NEIGHBOURS = 5


def fit(requests: Sequence[float], estimate: Demand) -> Demand:
    """`requests` come oldest first. With none to go by, the estimate stands."""
    recent = requests[-VISITS_USED:]
    slips = typos(recent, estimate)
    kept = [amount for at, amount in enumerate(recent) if at not in slips]
    if not kept:
        return estimate

    # Weighted sums over the visits with a positive request: of 1, the request, and its square.
    visits = float(ESTIMATE_VISITS)
    asking = ESTIMATE_VISITS * (1 - _chance_of_nothing(estimate))
    total = ESTIMATE_VISITS * estimate.mean
    squares = ESTIMATE_VISITS * (estimate.mean**2 + estimate.sd**2)
    for amount in kept:
        visits = visits * _DECAY + 1
        asking = asking * _DECAY + (amount > 0)
        total = total * _DECAY + amount
        squares = squares * _DECAY + amount**2
    if not (asking and total):
        return Demand.gamma(0, 0)

    mean = total / asking
    sd = math.sqrt(max(squares / asking - mean**2, 0))
    # Rounded, so that a change which nobody could notice publishes no new table.
    places = 2 - math.floor(math.log10(mean))
    mean, sd = (min(round(figure, places), MAX_AMOUNT) for figure in (mean, sd))
    return Demand.gamma(mean, sd, zero_probability=round(1 - asking / visits, 3))


def typos(requests: Sequence[float], estimate: Demand) -> set[int]:
    """The places of requests far from both the usual one and their neighbours, as 800 is from 80.

    Three such requests close together are a change, not a slip. Zeros are never typos.
    """
    places = [at for at, amount in enumerate(requests) if amount > 0]
    if not places:
        return set()
    # Counted twice, the estimate outvotes one first visit but not two.
    asking = 1 - _chance_of_nothing(estimate)
    lead = [estimate.mean / asking] * 2 if asking > 0 else []
    amounts = lead + [requests[at] for at in places]
    usual = median(amounts)
    spread = _SD_PER_MEDIAN_DEVIATION * median(abs(amount - usual) for amount in amounts)

    def is_far(amount: float, centre: float) -> bool:
        within_ratio = centre / _TYPO_RATIO <= amount <= centre * _TYPO_RATIO
        return not within_ratio and abs(amount - centre) > _TYPO_SDS * spread

    def neighbours(index: int) -> list[float]:
        start = max(0, min(index - _NEIGHBOURS // 2, len(amounts) - _NEIGHBOURS))
        return amounts[start : start + _NEIGHBOURS]

    return {
        at
        for index, at in enumerate(places, start=len(lead))
        if is_far(amounts[index], usual) and is_far(amounts[index], median(neighbours(index)))
    }


def _chance_of_nothing(estimate: Demand) -> float:
    if estimate.outcomes:
        return dict(estimate.outcomes).get(0.0, 0.0)
    return estimate.zero_probability
