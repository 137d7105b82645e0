"""Advice that a driver can follow from a sheet of paper.

The optimal amount is a share of the load that depends only on the request, so one line of shares
serves a stop whatever the truck carries. While a donor is to come the share depends on the load as
well, and such a stop gets a line for each of three loads.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import policy_tables
from policy_tables import Demand, Table
from records.network.plans import Plan

_DEVIATIONS = (-1.5, -1, -0.5, 0, 0.5, 1, 1.75, 2.5)  # of the requests shown, from the mean
_LOADS = (0.6, 1, 1.5)  # as shares of the load that the truck usually has on arriving
_NEARLY_ALL = 0.999

REQUESTS_SHOWN = len(_DEVIATIONS)


@dataclass(frozen=True)
class Line:
    """With no `shares`, nobody later asks, so nothing is kept back."""

    shares: dict[float, float]  # request → percent of the load
    plenty: float = 0  # a load on leaving with which the later stops get all that they ask for
    load: float | None = None  # the load that the line is for, while a donor is to come


def lines(plan: Plan, category: str, typical_load: float | None) -> list[list[Line]]:
    """Each stop's lines in one category."""
    demands, donations = plan.demands(category), plan.donations(category)
    plain, with_donors = policy_tables.solve(demands), policy_tables.solve(demands, donations)
    last_donor = max((stop for stop, donation in donations if donation.mean), default=-1)
    load = typical_load or _load_for_average_requests(demands, donations)
    found = []
    for stop, demand in enumerate(demands):
        if stop >= plain.last_asking:
            found.append([Line({})])
        elif stop > last_donor:
            found.append([_line(plain, plain, stop, None)])
        else:
            usual = max(load, demand.mean / 2, 1)
            found.append([_line(with_donors, plain, stop, _rounded(usual * k)) for k in _LOADS])
        load -= with_donors.allocate(stop, load, 1, demand.mean)
        load += sum(donation.mean for after, donation in donations if after == stop)
    return found


def _line(table: Table, plain: Table, stop: int, load: float | None) -> Line:
    here = plain.stops[stop]
    centre = here.profile.mean or plain.stops[plain.last_asking].profile.mean
    spread = min(max(here.profile.sd, centre / 4), centre / 1.7)
    shares = {}
    for request in (_rounded(centre + deviation * spread) for deviation in _DEVIATIONS):
        supply = load or request  # a load equal to the request hits no cap
        shares[request] = _rounded(100 * table.allocate(stop, supply, 1, request) / supply)
    return Line(shares, _rounded(here.value_after.reach(_NEARLY_ALL)), load)


def _load_for_average_requests(
    demands: Sequence[Demand], donations: Sequence[tuple[int, Demand]]
) -> float:
    return max(
        sum(demand.mean for demand in demands[: stop + 1])
        - sum(donation.mean for after, donation in donations if after < stop)
        for stop in range(len(demands))
    )


def _rounded(amount: float) -> float:
    return float(f"{amount:.2g}")
