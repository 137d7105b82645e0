"""When a route runs: an RFC 5545 rule over whole local days, with exceptions.

    DTSTART:20260106
    RRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=TU
    EXDATE:20261222
    RDATE:20261223

Times of day play no part, so daylight saving cannot move a run to another date.
"""

import calendar
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time

from dateutil.rrule import rrulestr

from records.errors import InvalidError

_EXAMPLE = "FREQ=WEEKLY;BYDAY=MO,TH"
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
_YEARS = range(2000, 2100)


@dataclass(frozen=True)
class Schedule:
    rule: str
    start: date | None = None
    skipped: frozenset[date] = frozenset()
    extra: frozenset[date] = frozenset()

    @classmethod
    def parse(cls, text: str) -> "Schedule":
        """Read and check a schedule. A bare rule, without `RRULE:`, will do."""
        schedule = cls.from_stored(text)
        schedule._check()
        return schedule

    @classmethod
    def from_stored(cls, text: str) -> "Schedule":
        rules: list[str] = []
        days: dict[str, list[date]] = {"DTSTART": [], "EXDATE": [], "RDATE": []}
        for line in text.upper().split():
            head, _, value = line.rpartition(":")
            name = head.partition(";")[0] or "RRULE"
            if name == "RRULE":
                rules.append(re.sub("(UNTIL=[0-9]{8})T[0-9]+Z?", r"\1", value).rstrip(";"))
            elif name in days:
                days[name] += [_read_date(day) for day in value.split(",")]
            else:
                raise _invalid(f"Use RRULE, DTSTART, EXDATE and RDATE lines, not {name}.")
        if len(rules) != 1:
            raise _invalid(f"Give one RFC 5545 rule, such as {_EXAMPLE}.")
        start = min(days["DTSTART"], default=None)
        return cls(rules[0], start, frozenset(days["EXDATE"]), frozenset(days["RDATE"]))

    def __str__(self) -> str:
        lines = [
            f"DTSTART:{self.start:%Y%m%d}" if self.start else "",
            f"RRULE:{self.rule}",
            _list_line("EXDATE", self.skipped),
            _list_line("RDATE", self.extra),
        ]
        return "\n".join(filter(None, lines))

    @property
    def parts(self) -> dict[str, str]:
        return dict(part.partition("=")[::2] for part in self.rule.split(";"))

    def dates(self, first: date, last: date) -> list[date]:
        """The days on which the route runs, from `first` to `last` inclusive."""
        found = {day for day in self.extra if first <= day <= last}
        # A rule that needs no start repeats alike every year, so it can start in the year asked.
        for day in _occurrences(self.rule, self.start or first.replace(month=1, day=1)):
            if day > last:
                break
            if day >= first and day not in self.skipped:
                found.add(day)
        return sorted(found)

    def _check(self) -> None:
        parts = self.parts
        for name, value in parts.items():
            if name not in _PARTS:
                raise _invalid(f"'{name}' is not one of {', '.join(_PARTS)}. Try {_EXAMPLE}.")
            values = value.split(",") if name.startswith("BY") else [value]
            if not all(re.fullmatch(_PARTS[name], one) for one in values):
                raise _invalid(f"{name} cannot be '{value}'. A route runs at most once a day.")
        if "FREQ" not in parts or len(parts) != self.rule.count(";") + 1:
            raise _invalid(f"Give FREQ, and each part once, as in {_EXAMPLE}.")
        if "UNTIL" in parts:
            _read_date(parts["UNTIL"])
        if self.start is None and _counts_from_start(parts):
            raise _invalid("This rule counts from a first date. Add one, as DTSTART:20260105.")
        if not _ever_fires(parts, self.start or date(_YEARS[0], 1, 1)):
            raise _invalid("No date matches this rule.")


def _counts_from_start(parts: dict[str, str]) -> bool:
    names_days = parts["FREQ"] == "DAILY" or "BYDAY" in parts or "BYMONTHDAY" in parts
    return not names_days or "COUNT" in parts or parts.get("INTERVAL", "1") != "1"


def _ever_fires(parts: dict[str, str], start: date) -> bool:
    """dateutil looks for a match until the year 9999, so ask it in a twin year just before that."""
    twin = next(
        year
        for year in range(9990, 9900, -1)
        if calendar.monthrange(year, 2) == calendar.monthrange(start.year, 2)
    )
    endless = ";".join(f"{k}={v}" for k, v in parts.items() if k not in ("UNTIL", "COUNT"))
    try:
        return any(_occurrences(endless, start.replace(year=twin)))
    except ValueError:
        return False


def _occurrences(rule: str, start: date) -> Iterator[date]:
    return (moment.date() for moment in rrulestr(rule, dtstart=datetime.combine(start, time())))


def _read_date(text: str) -> date:
    try:
        day = date.fromisoformat(text.partition("T")[0])
    except ValueError:
        raise _invalid(f"'{text}' is not a date. Write 5 January 2026 as 20260105.") from None
    if day.year not in _YEARS:
        raise _invalid(f"{day} is not in the years {_YEARS[0]} to {_YEARS[-1]}.")
    return day


def _list_line(name: str, days: frozenset[date]) -> str:
    return f"{name}:" + ",".join(f"{day:%Y%m%d}" for day in sorted(days)) if days else ""


def _invalid(detail: str) -> InvalidError:
    return InvalidError.at("schedule", detail)
