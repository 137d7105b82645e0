"""Long lists, cut short for a warning."""

from collections.abc import Sequence

_SHOWN = 5


def first_few(items: Sequence[object]) -> str:
    more = len(items) - _SHOWN
    return ", ".join(map(str, items[:_SHOWN])) + (f" and {more:,} more" if more > 0 else "")
