from datetime import date

import pytest

from records.errors import InvalidError
from records.schedules.rule import Schedule

MARCH = date(2026, 3, 1), date(2026, 3, 31)  # the 1st is a Sunday


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("FREQ=WEEKLY;BYDAY=MO", [2, 9, 16, 23, 30]),
        ("rrule:freq=monthly;byday=2tu", [10]),
        ("FREQ=MONTHLY;BYDAY=-1FR", [27]),
        ("FREQ=MONTHLY;BYMONTHDAY=1,15", [1, 15]),
        ("DTSTART:20260106\nRRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=TU", [3, 17, 31]),
        ("DTSTART;TZID=America/Chicago:20260310T233000\r\nRRULE:FREQ=DAILY;COUNT=2", [10, 11]),
        ("FREQ=WEEKLY;BYDAY=MO;UNTIL=20260316T000000Z", [2, 9, 16]),
        ("RRULE:FREQ=WEEKLY;BYDAY=MO\nEXDATE:20260309,20260316\nRDATE:20260310", [2, 10, 23, 30]),
    ],
)
def test_a_schedule_gives_its_days_and_survives_storage(text, days):
    schedule = Schedule.parse(text)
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
    ],
)
def test_a_bad_schedule_is_refused_with_its_cause(text, cause):
    with pytest.raises(InvalidError, match=cause):
        Schedule.parse(text)
