"""What a dispatcher insists on in a route's order."""

from collections.abc import Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter


@dataclass(frozen=True)
class OrderRules:
    """Stops are counted from 0. Each pair in `before` is (earlier, later)."""

    first: int | None = None
    last: int | None = None
    before: Sequence[tuple[int, int]] = ()

    def pairs(self, count: int) -> set[tuple[int, int]]:
        """All the rules as (earlier, later) pairs. Raises ValueError if no order can keep them."""
        pairs = {(earlier, later) for earlier, later in self.before}
        for stop in (self.first, self.last, *(stop for pair in pairs for stop in pair)):
            if stop is not None and stop not in range(count):
                raise ValueError(f"A rule names stop {stop}, but the stops are 0 to {count - 1}.")
        if self.first is not None and self.first == self.last and count > 1:
            raise ValueError("One stop cannot be both first and last.")
        if any(earlier == later for earlier, later in pairs):
            raise ValueError("A stop cannot come before itself.")
        if any(later == self.first or earlier == self.last for earlier, later in pairs):
            raise ValueError("No stop can come before the first stop or after the last.")
        if self.first is not None:
            pairs |= {(self.first, stop) for stop in range(count) if stop != self.first}
        if self.last is not None:
            pairs |= {(stop, self.last) for stop in range(count) if stop != self.last}
        sorter: TopologicalSorter[int] = TopologicalSorter()
        for earlier, later in pairs:
            sorter.add(later, earlier)
        try:
            sorter.prepare()
        except CycleError:
            raise ValueError(
                "The rules on which stop comes before which go round in a circle: drop one."
            ) from None
        return pairs


NO_RULES = OrderRules()


def keeps(order: Sequence[int], pairs: set[tuple[int, int]]) -> bool:
    position = {stop: place for place, stop in enumerate(order)}
    return all(position[earlier] < position[later] for earlier, later in pairs)
