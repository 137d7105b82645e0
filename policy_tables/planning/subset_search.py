"""The best order, by a search over the sets of stops that could end the route.

A value curve depends only on the stops still to come, and putting a stop ahead of two curves keeps
the higher one higher. So of all the orders of one set, only those whose curve no other dominates
can be part of the best route. Dropping a curve that is at most `slack` above a kept one costs the
final value at most `slack`, once for each size of set.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from policy_tables.planning import Progress
from policy_tables.planning.sweep import Front, Sweep

MOST_CURVES = 128  # for one set; past this the slack grows, and the result says by how much


class Endings(NamedTuple):
    """Orders of one set of stops, and their curves."""

    orders: list[tuple[int, ...]]
    front: Front


def subset_search(
    sweep: Sweep,
    count: int,
    supply: float,
    pairs: set[tuple[int, int]],
    allowed_loss: float,
    progress: Progress,
) -> tuple[tuple[int, ...], float]:
    """The best order that keeps the (earlier, later) pairs, and the most that slack has cost it."""
    followers = [sum(1 << b for a, b in pairs if a == stop) for stop in range(count)]
    level = {0: Endings([()], sweep.end)}
    loss, done = 0.0, 0
    for size in range(1, count + 1):
        ways = _ways_to_grow(level, followers)
        # The last two sizes are not worth thinning: each of their curves costs one step more.
        slack = allowed_loss / (count - 3) if 1 < size < count - 1 else None
        grown, most_slack = {}, 0.0
        for members, firsts in ways.items():
            endings = _joined(sweep, [(stop, level[members ^ 1 << stop]) for stop in firsts])
            if slack is not None:
                endings, used = _thinned(sweep, endings, slack)
                most_slack = max(most_slack, used)
            grown[members] = endings
            done += 1
            progress(done, 2**count - 1)
        level, loss = grown, loss + most_slack
    ((orders, front),) = level.values()
    return orders[int(sweep.values(front, len(orders), supply).argmax())], loss


def _ways_to_grow(level: dict[int, Endings], followers: list[int]) -> dict[int, list[int]]:
    """Each set with one stop more, as a bit mask, and the stops that may come first in it."""
    ways = defaultdict(list)
    for members in level:
        for stop, must_follow in enumerate(followers):
            if not members >> stop & 1 and not must_follow & ~members:
                ways[members | 1 << stop].append(stop)
    return ways


def _joined(sweep: Sweep, ways: list[tuple[int, Endings]]) -> Endings:
    return Endings(
        [(stop, *order) for stop, rest in ways for order in rest.orders],
        np.concatenate([sweep.before([stop], rest.front) for stop, rest in ways]),
    )


def _thinned(sweep: Sweep, endings: Endings, slack: float) -> tuple[Endings, float]:
    while True:
        kept, front = sweep.undominated(endings.front, len(endings.orders), slack)
        if len(kept) <= MOST_CURVES:
            return Endings([endings.orders[row] for row in kept], front), slack
        slack *= 2
