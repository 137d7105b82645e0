from datetime import date

import pytest

from records.schedules.rule import Schedule
from records.schedules.words import Recurrence, in_words

YEAR = date(2026, 1, 1), date(2026, 12, 31)


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ("FREQ=DAILY", "Every day"),
        ("FREQ=DAILY;BYDAY=MO,TU,WE,TH,FR", "Every weekday"),
        ("FREQ=WEEKLY;BYDAY=FR,MO,WE", "Every Monday, Wednesday and Friday"),
        ("FREQ=WEEKLY;INTERVAL=2;BYDAY=TU", "Tuesday, every other week"),
        ("FREQ=MONTHLY;BYDAY=TU", "Every Tuesday"),
        ("FREQ=MONTHLY;BYDAY=-1FR,+1FR", "The first and last Friday of the month"),
    ],
)
def test_a_rule_put_into_words_keeps_its_dates(rule, words):
    schedule = Schedule(rule, date(2026, 1, 6))
    assert in_words(schedule) == words
    assert Schedule(Recurrence.of(schedule).rule, schedule.start).dates(*YEAR) == schedule.dates(
        *YEAR
    )


@pytest.mark.parametrize(
    "rule",
    [
        "FREQ=DAILY;INTERVAL=2",
        "FREQ=WEEKLY",
        "FREQ=WEEKLY;BYDAY=MO;UNTIL=20260601",
        "FREQ=WEEKLY;INTERVAL=9;BYDAY=MO",
        "FREQ=MONTHLY;BYDAY=1MO,3FR",
        "FREQ=MONTHLY;BYDAY=-2MO",
        "FREQ=MONTHLY;INTERVAL=2;BYDAY=1MO",
        "FREQ=YEARLY;BYDAY=1MO",
    ],
)
def test_a_rule_that_says_more_than_the_words_can_is_left_as_it_is(rule):
    assert in_words(Schedule(rule)) == f"By the rule {rule}"
