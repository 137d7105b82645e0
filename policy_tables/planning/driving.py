"""A policy driven through many days at once. Arrays have a row for each stop and a column a day."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

Days = NDArray[np.float64]
# From a stop, the load left, the lowest fill rate so far and the request, to the amount.
Policy = Callable[[int, Days, Days, Days], Days]
Pickups = Sequence[tuple[int, Days]]  # the stop after which food is loaded, and how much


def fill_rates(amounts: Days, requests: Days) -> Days:
    """A request of 0 counts as filled."""
    if requests.all():  # the usual case, which needs no mask
        return amounts / requests
    return np.divide(amounts, requests, out=np.ones_like(amounts), where=requests > 0)


def drive(policy: Policy, supply: float, requests: Days, pickups: Pickups = ()) -> Days:
    """The amounts handed over."""
    amounts = np.empty_like(requests)
    left = np.full(requests.shape[1], float(supply))
    lowest = np.ones_like(left)
    for stop, demand in enumerate(requests):
        amounts[stop] = policy(stop, left, lowest, demand)
        left = left - amounts[stop] + sum(amount for place, amount in pickups if place == stop)
        lowest = np.minimum(lowest, fill_rates(amounts[stop], demand))
    return amounts


def hindsight_fill_rate(supply: float, requests: Days, pickups: Pickups = ()) -> Days:
    """The lowest fill rate with everything known in advance.

    Food cannot be handed over before it is loaded, so the stops up to each donor, like those of the
    whole route, can do no better than to share equally what is on board by then.
    """
    lowest = np.ones(requests.shape[1])
    for end in {place + 1 for place, _ in pickups} | {len(requests)}:
        asked = requests[:end].sum(axis=0)
        loaded = supply + sum(amount for place, amount in pickups if place + 1 < end)
        lowest = np.minimum(lowest, fill_rates(np.minimum(loaded, asked), asked))
    return lowest
