"""When a route runs: an RFC 5545 rule over whole local days, with exceptions.

    DTSTART:20260106
    RRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=TU
    EXDATE:20261222
    RDATE:20261223

Times of day play no part, so daylight saving cannot move a run to another date.
"""

import re
from dataclasses import dataclass
from datetime import date, tzinfo

from records.schedules import expansion, lines
from records.schedules.lines import EXAMPLE, YEARS, invalid

_WEEKDAY = "(MO|TU|WE|TH|FR|SA|SU)"
_PARTS = {
    "FREQ": "DAILY|WEEKLY|MONTHLY|YEARLY",
    "INTERVAL": "[1-9][0-9]?",
    "COUNT": "[1-9][0-9]{0,3}",
    "UNTIL": "[0-9]{8}",
    "WKST": _WEEKDAY,
    "BYDAY": f"([+-]?[1-5])?{_WEEKDAY}",
    "BYMONTHDAY": "-?([1-9]|[12][0-9]|3[01])",
    "BYMONTH": "[1-9]|1[0-2]",
    "BYSETPOS": "-?[1-9][0-9]?",
}


@dataclass(frozen=True)
class Schedule:
    rule: str
    start: date | None = None
    skipped: frozenset[date] = frozenset()
    extra: frozenset[date] = frozenset()

    @classmethod
    def parse(cls, text: str, timezone: tzinfo | None = None) -> "Schedule":
        """Read and check a schedule. A bare rule, without `RRULE:`, will do.

        A time in UTC falls on its day in DTSTART's zone, or else in `timezone`.
        """
        schedule = cls(*lines.read(text, timezone))
        schedule._check()
        return schedule

    @classmethod
    def from_stored(cls, text: str) -> "Schedule":
        return cls(*lines.read(text, None))

    def __str__(self) -> str:
        written = [
            f"DTSTART:{self.start:%Y%m%d}" if self.start else "",
            f"RRULE:{self.rule}",
            _list_line("EXDATE", self.skipped),
            _list_line("RDATE", self.extra),
        ]
        return "\n".join(filter(None, written))

    @property
    def parts(self) -> dict[str, str]:
        return dict(part.partition("=")[::2] for part in self.rule.split(";"))

    def dates(self, first: date, last: date) -> list[date]:
        """The days on which the route runs, from `first` to `last` inclusive."""
        found = {day for day in self.extra if first <= day <= last}
        found.update(expansion.occurrences(self.parts, self.start, first, last))
        return sorted(found - self.skipped)

    def breach(self) -> str | None:
        """What RFC 5545 forbids in the rule, if anything.

        This is apart from `parse` because older routes have such rules, and may keep them.
        """
        parts = self.parts
        frequency = parts["FREQ"]
        if frequency in ("DAILY", "WEEKLY") and re.search("[0-9]", parts.get("BYDAY", "")):
            return (
                f"BYDAY={parts['BYDAY']} cannot go with FREQ={frequency}. "
                "Use FREQ=MONTHLY for a weekday's place in the month, or leave the number out."
            )
        if frequency == "WEEKLY" and "BYMONTHDAY" in parts:
            return "BYMONTHDAY cannot go with FREQ=WEEKLY. Use FREQ=MONTHLY."
        if "COUNT" in parts and "UNTIL" in parts:
            return "Give COUNT or UNTIL, not both."
        if "BYSETPOS" in parts and not parts.keys() & {"BYDAY", "BYMONTHDAY", "BYMONTH"}:
            return "BYSETPOS needs days to choose from. Add BYDAY or BYMONTHDAY."
        return None

    def _check(self) -> None:
        parts = self.parts
        for name, value in parts.items():
            if name not in _PARTS:
                raise invalid(f"'{name}' is not one of {', '.join(_PARTS)}. Try {EXAMPLE}.")
            values = value.split(",") if name.startswith("BY") else [value]
            if not all(re.fullmatch(_PARTS[name], one) for one in values):
                raise invalid(f"{name} cannot be '{value}'. A route runs at most once a day.")
        if "FREQ" not in parts or len(parts) != self.rule.count(";") + 1:
            raise invalid(f"Give FREQ, and each part once, as in {EXAMPLE}.")
        if "UNTIL" in parts:
            lines.read_day(parts["UNTIL"])
        if self.start is None and _counts_from_start(parts):
            raise invalid("This rule counts from a first date. Add one, as DTSTART:20260105.")
        if not expansion.ever_occurs(parts, self.start or date(YEARS[0], 1, 1)):
            raise invalid("No date matches this rule.")


def _counts_from_start(parts: dict[str, str]) -> bool:
    names_days = parts["FREQ"] == "DAILY" or "BYDAY" in parts or "BYMONTHDAY" in parts
    return not names_days or "COUNT" in parts or parts.get("INTERVAL", "1") != "1"


def _list_line(name: str, days: frozenset[date]) -> str:
    return f"{name}:" + ",".join(f"{day:%Y%m%d}" for day in sorted(days)) if days else ""
