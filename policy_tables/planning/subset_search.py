"""The best order, by a search over the sets of stops that could end the route.

A value curve depends only on the stops still to come, and putting a stop ahead of two curves keeps
the higher one higher. So one pass over the sets gives each a ceiling: a curve above those of all
its orders. Any opening, put ahead of the ceiling of the stops left, then bounds every route that
opens so. The search extends the opening with the highest bound until none can beat the best order
found. Sets are bit masks.
"""

import math
from collections.abc import Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from policy_tables.kernels.envelope import envelope
from policy_tables.planning import Progress
from policy_tables.planning.local_search import local_search
from policy_tables.planning.sweep import Kinks, Sweep

CURVE_ERROR = 2e-4
# Orders that nearly tie take long to tell apart, and it is worth little. Each pair is a count of
# steps, and the gap between the highest bound and the best order that is accepted from then on.
PATIENCE = ((0, 1e-6), (4_000, 2e-4), (8_000, 8e-4), (12_000, 1.8e-3), (3_000_000, 1.0))


class Opening(NamedTuple):
    shortfall: float  # 1 − the bound, so that the heap gives the highest bound first
    stops: tuple[int, ...]
    rest: int


def subset_search(
    sweep: Sweep, pairs: set[tuple[int, int]], progress: Progress | None
) -> tuple[tuple[int, ...], float]:
    """The best order that keeps the (earlier, later) pairs, and the most that another may gain."""
    search = _Search(sweep, pairs, progress)
    start = Opening(0.0, (), 2 ** len(sweep.demands) - 1)
    greedy = start
    while greedy.rest:
        greedy = min(search.extensions(greedy))
    order = local_search(sweep, greedy.stops, pairs)
    best = Opening(1 - sweep.value(sweep.before(order, sweep.end)), order, 0)

    openings, steps_before = [start], sweep.steps
    while True:
        gap = best.shortfall - openings[0].shortfall if openings else 0.0
        if any(sweep.steps - steps_before >= steps and gap <= most for steps, most in PATIENCE):
            return best.stops, math.ceil((max(gap - 1e-6, 0) + CURVE_ERROR) * 1e4) / 1e4
        for opening in search.extensions(heappop(openings)):
            if opening.shortfall < best.shortfall and opening.rest:
                heappush(openings, opening)
            elif opening.shortfall < best.shortfall:
                best = opening


class _Search:
    def __init__(
        self, sweep: Sweep, pairs: set[tuple[int, int]], progress: Progress | None
    ) -> None:
        self._sweep = sweep
        stops = range(len(sweep.demands))
        pairs = pairs | _twins(sweep, pairs)
        self._leaders = [sum(1 << a for a, b in pairs if b == stop) for stop in stops]
        self._ceilings = {0: sweep.end}
        self._progress = progress

    def extensions(self, opening: Opening) -> Iterator[Opening]:
        """The opening with each stop that may come next."""
        for stop, rest in self._splits(opening.rest):
            stops = (*opening.stops, stop)
            bound = self._sweep.value(self._sweep.before(stops, self._ceiling(rest)))
            yield Opening(1 - bound, stops, rest)

    def _ceiling(self, members: int) -> Kinks:
        if members not in self._ceilings:
            ceiling, *others = (
                self._sweep.before([stop], self._ceiling(rest))
                for stop, rest in self._splits(members)
            )
            for curve in others:
                ceiling = envelope(ceiling, curve)
            self._ceilings[members] = ceiling
            if self._progress:
                self._progress(len(self._ceilings), 2 ** len(self._leaders) - 1)
        return self._ceilings[members]

    def _splits(self, members: int) -> list[tuple[int, int]]:
        """Each stop that may be the first of the set, with the set that then remains."""
        return [
            (stop, members ^ 1 << stop)
            for stop, leaders in enumerate(self._leaders)
            if members >> stop & 1 and not leaders & members
        ]


def _twins(sweep: Sweep, pairs: set[tuple[int, int]]) -> set[tuple[int, int]]:
    """Stops alike in demand and rules can trade places to no effect, so they keep their order."""
    traits = [
        (demand, {a for a, b in pairs if b == stop}, {b for a, b in pairs if a == stop})
        for stop, demand in enumerate(sweep.demands)
    ]
    return {(a, b) for b in range(len(traits)) for a in range(b) if traits[a] == traits[b]}
