"""How much a truck can take from the depot and still collect its donations."""

import math
from collections.abc import Container
from itertools import accumulate

from policy_tables.routing.problem import Agency, Route, Site


def room(route: Route, categories: Container[str] | None) -> float:
    """The capacity, less what is kept free for the usual donations. Below 0 they cannot fit.

    Stops ahead of a donor make room by what they are handed: the share of their usual requests
    that one full truck could give everyone on the route.
    """
    capacity = route.truck.capacity
    if capacity == math.inf or all(isinstance(site, Agency) for site in route.sites):
        return capacity
    asked = sum(usual(site, categories) for site in route.sites if isinstance(site, Agency))
    share = capacity / max(asked, capacity)
    changes = (
        -share * usual(site, categories) if isinstance(site, Agency) else usual(site, None)
        for site in route.sites
    )
    return capacity - max(accumulate(changes, initial=0.0))


def usual(site: Site, categories: Container[str] | None) -> float:
    """What the site asks for or gives on average, in these categories or else in all."""
    return sum(
        amount.mean
        for category, amount in site.amounts.items()
        if categories is None or category in categories
    )
