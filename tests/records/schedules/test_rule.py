from datetime import date
from zoneinfo import ZoneInfo

import pytest

from records.errors import InvalidError
from records.schedules.rule import Schedule

MARCH = date(2026, 3, 1), date(2026, 3, 31)  # the 1st is a Sunday
CHICAGO = ZoneInfo("America/Chicago")  # five hours behind UTC from the 8th
MONDAYS = "RRULE:FREQ=WEEKLY;BYDAY=MO"
AT_EIGHT_PM = "DTSTART;TZID=America/Los_Angeles:20260302T200000"  # 03:00 UTC from the 8th


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("FREQ=WEEKLY;BYDAY=MO", [2, 9, 16, 23, 30]),
        ("rrule:freq=monthly;byday=2tu", [10]),
        ("FREQ=MONTHLY;BYDAY=-1FR", [27]),
        ("FREQ=MONTHLY;BYMONTHDAY=1,15", [1, 15]),
        ("DTSTART:20260106\nRRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=TU", [3, 17, 31]),
        ("DTSTART;TZID=America/Chicago:20260310T233000\r\nRRULE:FREQ=DAILY;COUNT=2", [10, 11]),
        ("FREQ=MONTHLY;BYDAY=TU,1FR", [3, 6, 10, 17, 24, 31]),
        ("FREQ=MONTHLY;BYDAY=TU,FR,1FR", [3, 6, 10, 13, 17, 20, 24, 27, 31]),
        (f"{MONDAYS};UNTIL=20260316", [2, 9, 16]),
        (f"{MONDAYS};UNTIL=20260316T045959Z", [2, 9]),
        (f"{MONDAYS};UNTIL=20260316T050000Z", [2, 9, 16]),
        (f"DTSTART:20260302T090000 {MONDAYS};UNTIL=20260316T085959", [2, 9]),
        (f"DTSTART:20260302T150000Z {MONDAYS};UNTIL=20260316T145959Z", [2, 9]),
        (f"{AT_EIGHT_PM} {MONDAYS};UNTIL=20260317T025959Z", [2, 9]),
        (f"{AT_EIGHT_PM} {MONDAYS};UNTIL=20260317T030000Z", [2, 9, 16]),
        (f"{AT_EIGHT_PM} {MONDAYS} EXDATE:20260310T030000Z", [2, 16, 23, 30]),
        (f"{MONDAYS};UNTIL=20260303 RDATE;VALUE=PERIOD:20260312T010000Z/PT1H", [2, 11]),
        (f"{MONDAYS} RDATE:20260309,20260310 EXDATE:20260309,20260310", [2, 16, 23, 30]),
        ("RRULE:FREQ=WEEKLY;BYDAY=MO\nEXDATE:20260309,20260316\nRDATE:20260310", [2, 10, 23, 30]),
    ],
)
def test_a_schedule_gives_its_days_and_survives_storage(text, days):
    schedule = Schedule.parse(text, CHICAGO)
    assert [day.day for day in schedule.dates(*MARCH)] == days
    assert Schedule.from_stored(str(schedule)) == schedule


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("every so often", "one RFC 5545 rule"),
        ("sometimes", "is not one of"),
        ("FREQ=HOURLY", "at most once a day"),
        ("FREQ=DAILY;BYHOUR=9", "BYHOUR"),
        ("FREQ=DAILY;INTERVAL=0", "INTERVAL"),
        ("BYDAY=MO", "Give FREQ"),
        ("FREQ=WEEKLY;INTERVAL=2;BYDAY=TU", "first date"),
        ("FREQ=WEEKLY", "first date"),
        ("FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30", "No date matches"),
        ("RRULE:FREQ=DAILY\nEXDATE:20260230", "not a date"),
        ("DTSTART:00010101\nRRULE:FREQ=DAILY", "not in the years"),
        (f"DTSTART:20260302,20260309 {MONDAYS}", "DTSTART once"),
        (f"DTSTART:20260303T020000Z {MONDAYS}", "DTSTART is in UTC, on another day"),
        (f"{MONDAYS};UNTIL=20260316T99", "not a date"),
    ],
)
def test_a_bad_schedule_is_refused_with_its_cause(text, cause):
    with pytest.raises(InvalidError, match=cause):
        Schedule.parse(text, CHICAGO)


def test_a_time_in_utc_is_refused_where_no_zone_says_which_day_it_is():
    with pytest.raises(InvalidError, match=r"UNTIL is in UTC.* such as 20260316"):
        Schedule.parse(f"{MONDAYS};UNTIL=20260316T000000Z")


def test_a_week_that_spans_new_year_is_one_week():
    """1 January 2026 is a Thursday, so that week's first run was Monday 29 December."""
    schedule = Schedule.parse("FREQ=WEEKLY;BYDAY=MO,FR;BYSETPOS=1")
    assert schedule.dates(date(2026, 1, 1), date(2026, 1, 9)) == [date(2026, 1, 5)]


@pytest.mark.parametrize("day", [date.min, date.max])
def test_the_ends_of_the_calendar_can_be_asked_about(day):
    every_day = Schedule.parse("FREQ=WEEKLY;WKST=WE;BYDAY=MO,TU,WE,TH,FR,SA,SU")
    assert every_day.dates(day, day) == [day]
