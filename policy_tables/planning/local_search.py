"""A better order for a long route, by moving one stop at a time while that helps."""

from collections.abc import Iterator, Sequence

from policy_tables.planning import Progress
from policy_tables.planning.rules import keeps
from policy_tables.planning.sweep import Sweep

PASSES = 4
LEAST_GAIN = 2e-5  # a smaller one is more likely the curves' own error than a better order


def local_search(
    sweep: Sweep,
    start: Sequence[int],
    pairs: set[tuple[int, int]],
    progress: Progress | None = None,
) -> tuple[int, ...]:
    order = list(start)
    suffixes = sweep.suffixes(order)
    value = sweep.value(suffixes[0])
    for done in range(PASSES):
        value_before = value
        for source in range(len(order)):
            if sweep.steps > sweep.most_steps:
                return tuple(order)
            for target in _targets(source, len(order)):
                moved = order.copy()
                moved.insert(target, moved.pop(source))
                if pairs and not keeps(moved, pairs):
                    continue
                unchanged = max(source, target) + 1
                trial = sweep.value(sweep.before(moved[:unchanged], suffixes[unchanged]))
                if trial > value + LEAST_GAIN:
                    order, value, suffixes = moved, trial, sweep.suffixes(moved)
            if progress:
                progress(done * len(order) + source + 1, PASSES * len(order))
        if value == value_before:
            break
    return tuple(order)


def _targets(source: int, count: int) -> Iterator[int]:
    """1, 2, 4, ... places either way: long moves, at a fraction of the cost of trying all."""
    distances = (sign * 2**power for power in range(count.bit_length()) for sign in (1, -1))
    places = {min(max(source + distance, 0), count - 1) for distance in distances}
    yield from sorted(places - {source})
