"""Times as the planner's messages write them."""

import math
from collections.abc import Iterable

from policy_tables.routing.problem import Window

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def clock(minutes: float) -> str:
    """Rounded up, so that a late truck never reads as on time."""
    days, rest = divmod(_whole(minutes), 24 * 60)
    hour, past = divmod(rest, 60)
    later = f" (day {days + 1})" if days else ""
    return f"{hour % 12 or 12}:{past:02} {'am' if hour < 12 else 'pm'}{later}"


def duration(minutes: float) -> str:
    hours, rest = divmod(_whole(minutes), 60)
    if not hours:
        return f"{rest} min"
    return f"{hours:,} h {rest} min" if rest else f"{hours:,} h"


def hours_text(windows: Iterable[Window]) -> str:
    return " and ".join(
        f"{clock(opens)} to {'midnight' if closes == 24 * 60 else clock(closes)}"
        if closes < math.inf
        else f"from {clock(opens)}"
        for opens, closes in windows
    )


def _whole(minutes: float) -> int:
    return math.ceil(minutes - 1e-6)
