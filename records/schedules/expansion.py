"""The days that a recurrence rule names, by section 3.3.10 of RFC 5545.

dateutil is not used, because it intersects the weekdays of `BYDAY=TU,1FR` where the RFC unites
them, and counts BYSETPOS from the first date where the RFC counts from the start of its week.
"""

import calendar
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import islice

_WEEKDAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
_PAST_LAST_DAY = date.max.toordinal() + 1


def occurrences(
    parts: Mapping[str, str], start: date | None, first: date, last: date
) -> list[date]:
    """The rule's days from `first` to `last` inclusive, in order."""
    pattern = _Pattern.of(parts, start or first)
    if "UNTIL" in parts:
        last = min(last, date.fromisoformat(parts["UNTIL"]))
    if "COUNT" in parts:
        counted = islice(pattern.days(pattern.start, last), int(parts["COUNT"]))
        return [day for day in counted if day >= first]
    return list(pattern.days(max(first, pattern.start), last))


def ever_occurs(parts: Mapping[str, str], start: date) -> bool:
    """Whether any day would match, were there no end. The calendar repeats every 28 years."""
    return any(_Pattern.of(parts, start).days(start, start + timedelta(days=28 * 366)))


@dataclass(frozen=True)
class _Pattern:
    """Cuts time into numbered days, weeks, months or years, and takes every `interval`th."""

    start: date
    frequency: str
    interval: int
    week_start: int
    months: set[int]
    month_days: set[int]
    weekdays: set[tuple[int, int]]  # which of them in the month or year (0: each), and the weekday
    positions: set[int]

    @classmethod
    def of(cls, parts: Mapping[str, str], start: date) -> "_Pattern":
        def listed(name: str) -> list[str]:
            return parts[name].split(",") if name in parts else []

        frequency = parts["FREQ"]
        months, month_days, positions = (
            set(map(int, listed(name))) for name in ("BYMONTH", "BYMONTHDAY", "BYSETPOS")
        )
        weekdays = {(int(day[:-2] or 0), _WEEKDAYS.index(day[-2:])) for day in listed("BYDAY")}
        if frequency in ("DAILY", "WEEKLY"):
            # A number means nothing here. It is refused now, but a stored rule may have one.
            weekdays = {(0, weekday) for _, weekday in weekdays}
        if not (weekdays or month_days):  # What the rule leaves out, its first date supplies.
            if frequency == "WEEKLY":
                weekdays = {(0, start.weekday())}
            elif frequency != "DAILY":
                month_days = {start.day}
            if frequency == "YEARLY":
                months = months or {start.month}
        interval = int(parts.get("INTERVAL", 1))
        week_start = _WEEKDAYS.index(parts.get("WKST", "MO"))
        return cls(start, frequency, interval, week_start, months, month_days, weekdays, positions)

    def days(self, first: date, last: date) -> Iterator[date]:
        begin = self._period_of(first)
        begin += (self._period_of(self.start) - begin) % self.interval
        for period in range(begin, self._period_of(last) + 1, self.interval):
            matching = list(filter(self._matches, self._days_in(period)))
            for index, day in enumerate(matching):
                places = {index + 1, index - len(matching)}
                if first <= day <= last and (not self.positions or places & self.positions):
                    yield day

    def _period_of(self, day: date) -> int:
        match self.frequency:
            case "DAILY":
                return day.toordinal()
            case "WEEKLY":
                return (day.toordinal() - 1 - self.week_start) // 7  # Day 1 was a Monday.
            case "MONTHLY":
                return 12 * day.year + day.month - 1
            case _:
                return day.year

    def _days_in(self, period: int) -> Iterator[date]:
        match self.frequency:
            case "DAILY":
                first, length = period, 1
            case "WEEKLY":
                first, length = 7 * period + 1 + self.week_start, 7
            case "MONTHLY":
                month = date(period // 12, period % 12 + 1, 1)
                first, length = month.toordinal(), _month_length(month)
            case _:
                first, length = date(period, 1, 1).toordinal(), 365 + calendar.isleap(period)
        return map(date.fromordinal, range(max(first, 1), min(first + length, _PAST_LAST_DAY)))

    def _matches(self, day: date) -> bool:
        if self.months and day.month not in self.months:
            return False
        if self.month_days and not {day.day, day.day - _month_length(day) - 1} & self.month_days:
            return False
        return not self.weekdays or any(
            weekday == day.weekday() and (nth == 0 or nth in self._places(day))
            for nth, weekday in self.weekdays
        )

    def _places(self, day: date) -> tuple[int, int]:
        """Which of its weekday the day is, counted from the start and from the end."""
        if self.frequency == "MONTHLY" or self.months:
            number, length = day.day, _month_length(day)
        else:
            number, length = day.timetuple().tm_yday, 365 + calendar.isleap(day.year)
        return (number - 1) // 7 + 1, -((length - number) // 7 + 1)


def _month_length(day: date) -> int:
    return calendar.monthrange(day.year, day.month)[1]
