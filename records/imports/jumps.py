"""Warnings of a change so large that the file may be the wrong one, or in another unit."""

from collections.abc import Iterable

from records.network.demands import Demands
from records.sheets.cells import quoted

JUMP = 1.5
_MOST_WARNINGS = 20


def warnings(changes: Iterable[tuple[str, Demands, Demands]], unit: str) -> list[str]:
    """From each name, with the usual amounts before and after. The largest come first."""
    jumps = sorted(
        (min(means) / max(means), name, category, *means)
        for name, before, after in changes
        for category in before.keys() & after.keys()
        if before[category] != after[category]
        and is_jump(*(means := (before[category].mean, after[category].mean)))
    )
    said = [
        warning(f"The usual amount of {category} for {quoted(name)}", old, new, unit)
        for _, name, category, old, new in jumps[:_MOST_WARNINGS]
    ]
    more = len(jumps) - len(said)
    return said + [f"{more:,} more usual amounts jump like this."] * (more > 0)


def is_jump(old: float, new: float) -> bool:
    return max(old, new) > JUMP * min(old, new)


def warning(subject: str, old: float, new: float, unit: str) -> str:
    return (
        f"{subject} jumps from {round(old, 1):,g} to {round(new, 1):,g} {unit}. "
        "Check that this is the right file, in the right unit."
    )
