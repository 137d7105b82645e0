"""Reading a schedule's lines as a calendar writes them, with times and zones, into whole days."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from records.errors import InvalidError

EXAMPLE = "FREQ=WEEKLY;BYDAY=MO,TH"
YEARS = range(2000, 2100)


def invalid(detail: str) -> InvalidError:
    return InvalidError.at("schedule", detail)


def read(
    text: str, timezone: tzinfo | None
) -> tuple[str, date | None, frozenset[date], frozenset[date]]:
    """The rule, the first date, the days off and the extra days. `timezone` is the food bank's."""
    rules: list[str] = []
    moments: dict[str, list[datetime]] = {"DTSTART": [], "EXDATE": [], "RDATE": []}
    for line in text.upper().split():
        head, _, value = line.rpartition(":")
        name = head.partition(";")[0] or "RRULE"
        if name == "RRULE":
            rules.append(value.rstrip(";"))
        elif name in moments:
            moments[name] += [_read_moment(each, _zone_in(head)) for each in value.split(",")]
        else:
            raise invalid(f"Use RRULE, DTSTART, EXDATE and RDATE lines, not {name}.")
    if len(rules) != 1:
        raise invalid(f"Give one RFC 5545 rule, such as {EXAMPLE}.")
    if len(set(moments["DTSTART"])) > 1:
        raise invalid("Give DTSTART once, with one date.")
    start = next(iter(moments["DTSTART"]), None)
    clock = _Clock.of(start, timezone)
    return (
        re.sub("(?<=UNTIL=)[0-9]{8}T[^;]*", lambda end: clock.last_day(end[0]), rules[0]),
        start.date() if start else None,
        frozenset(clock.local("EXDATE", moment).date() for moment in moments["EXDATE"]),
        frozenset(clock.local("RDATE", moment).date() for moment in moments["RDATE"]),
    )


def read_day(text: str) -> date:
    return _read_moment(text).date()


@dataclass(frozen=True)
class _Clock:
    """The zone whose days the schedule counts, and the time of day at which a run begins."""

    zone: tzinfo | None
    begins: time = time()

    @classmethod
    def of(cls, start: datetime | None, timezone: tzinfo | None) -> "_Clock":
        if start is None:
            return cls(timezone)
        if start.tzinfo is not UTC:
            return cls(start.tzinfo or timezone, start.time())
        # The rule would count days in UTC, which will do only if they are the days here too.
        here = cls(timezone).local("DTSTART", start)
        if here.date() != start.date():
            raise invalid(
                f"DTSTART is in UTC, on another day than here. Give it as {here:%Y%m%d}, "
                "and name the rule's days as they are here."
            )
        return cls(UTC, start.time())

    def local(self, name: str, moment: datetime) -> datetime:
        if moment.tzinfo is None:
            return moment
        if self.zone is None:
            raise invalid(
                f"{name} is in {moment.tzinfo}, so its day here is not known. "
                f"Give a date alone, such as {moment:%Y%m%d}."
            )
        return moment.astimezone(self.zone)

    def last_day(self, until: str) -> str:
        end = self.local("UNTIL", _read_moment(until))
        return f"{end.date() - timedelta(days=end.time() < self.begins):%Y%m%d}"


def _read_moment(text: str, zone: tzinfo | None = None) -> datetime:
    begins = text.partition("/")[0]  # An RDATE may be a period.
    try:
        day, _, clock = begins.partition("T")
        moment = datetime.combine(date.fromisoformat(day), time.fromisoformat(clock or "00"))
    except ValueError:
        raise invalid(f"'{text}' is not a date. Write 5 January 2026 as 20260105.") from None
    if moment.year not in YEARS:
        raise invalid(f"{moment.date()} is not in the years {YEARS[0]} to {YEARS[-1]}.")
    return moment.replace(tzinfo=moment.tzinfo or zone) if clock else moment


def _zone_in(head: str) -> tzinfo | None:
    """A calendar may define zones of its own. Their times are taken to be the food bank's."""
    named = re.search('TZID="?([^;"]+)', head)
    return ZoneInfo(name) if named and (name := _zone_names().get(named[1])) else None


@cache
def _zone_names() -> dict[str, str]:
    return {name.upper(): name for name in available_timezones()}
