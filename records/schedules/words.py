"""A schedule as a person says it: "every other Tuesday", "the first and third Friday"."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from policy_tables.plurals import listed
from records.schedules.rule import Schedule

WEEKDAYS = {
    "MO": "Monday",
    "TU": "Tuesday",
    "WE": "Wednesday",
    "TH": "Thursday",
    "FR": "Friday",
    "SA": "Saturday",
    "SU": "Sunday",
}
ORDINALS = {"1": "first", "2": "second", "3": "third", "4": "fourth", "5": "fifth", "-1": "last"}
INTERVALS = {"1": "every", "2": "every other", "3": "every third", "4": "every fourth"}


@dataclass(frozen=True)
class Recurrence:
    """Some weekdays: in every `interval`th week or, with `ordinals`, at places in the month."""

    weekdays: Sequence[str]
    interval: str = "1"
    ordinals: Sequence[str] = ()

    @classmethod
    def of(cls, schedule: Schedule) -> "Recurrence | None":
        """None for a rule that says more than a recurrence can."""
        parts = schedule.parts
        frequency, interval = parts.pop("FREQ"), parts.pop("INTERVAL", "1")
        by_day = parts.pop("BYDAY", ",".join(WEEKDAYS) if frequency == "DAILY" else "")
        named = set(re.findall(r"(-?\d)?([A-Z]{2})", by_day))
        weekdays = [day for day in WEEKDAYS if any(day == each for _, each in named)]
        ordinals = [nth for nth in ORDINALS if any(nth == each for each, _ in named)]
        if parts or not named or named != set(product(ordinals or [""], weekdays)):
            return None
        if ordinals:
            return (
                cls(weekdays, "1", ordinals) if (frequency, interval) == ("MONTHLY", "1") else None
            )
        is_weekly = interval == "1" or (frequency == "WEEKLY" and interval in INTERVALS)
        return cls(weekdays, interval) if is_weekly else None

    @property
    def rule(self) -> str:
        if self.ordinals:
            days = (nth + day for nth, day in product(self.ordinals, self.weekdays))
            return f"FREQ=MONTHLY;BYDAY={','.join(days)}"
        interval = f"INTERVAL={self.interval};" if self.interval != "1" else ""
        return f"FREQ=WEEKLY;{interval}BYDAY={','.join(self.weekdays)}"

    def __str__(self) -> str:
        days = listed([WEEKDAYS[day] for day in self.weekdays])
        if self.ordinals:
            return f"The {listed([ORDINALS[nth] for nth in self.ordinals])} {days} of the month"
        if self.interval != "1":
            return f"{days}, {INTERVALS[self.interval]} week"
        shorter = {tuple(WEEKDAYS): "day", tuple(WEEKDAYS)[:5]: "weekday"}
        return f"Every {shorter.get(tuple(self.weekdays), days)}"


def in_words(schedule: Schedule | None) -> str:
    if schedule is None:
        return "Any day"
    return str(Recurrence.of(schedule) or f"By the rule {schedule.rule}")
