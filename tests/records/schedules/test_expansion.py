"""Schedules against RFC 5545: its worked examples, and an oracle that follows its table of parts.

The oracle builds each period's set by expanding and limiting. The code filters days instead.
"""

import random
from datetime import date, timedelta

import pytest

from records.schedules.rule import Schedule

NAMES = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"]
DAY = timedelta(days=1)


def month(year, number):
    days = (date(year, number, 1) + n * DAY for n in range(31))
    return [day for day in days if day.month == number]


def nth(items, numbers):
    return {items[n - 1 if n > 0 else n] for n in numbers if abs(n) <= len(items)}


def by_day(days, codes):
    found = set()
    for code in codes:
        alike = [day for day in days if NAMES[day.weekday()] == code[-2:]]
        found |= nth(alike, [int(code[:-2])]) if code[:-2] else set(alike)
    return found


def period_set(rule, start, step):
    """The days of the period that lies `step` periods after the first date's."""
    months, month_days, codes = (rule.get(name) for name in ("BYMONTH", "BYMONTHDAY", "BYDAY"))
    if rule["FREQ"] == "DAILY":
        day = start + step * DAY
        days = by_day([day], codes or NAMES)
        days &= nth(month(day.year, day.month), month_days or [day.day])
    elif rule["FREQ"] == "WEEKLY":
        first = start + 7 * step * DAY
        while NAMES[first.weekday()] != rule.get("WKST", "MO"):
            first -= DAY
        days = by_day([first + n * DAY for n in range(7)], codes or [NAMES[start.weekday()]])
    else:
        if rule["FREQ"] == "MONTHLY":
            years, number = divmod(start.month - 1 + step, 12)
            spans = [month(start.year + years, number + 1)]
        else:
            implied = range(1, 13) if month_days or codes else [start.month]
            spans = [month(start.year + step, number) for number in months or implied]
        numbers = month_days or (range(1, 32) if codes else [start.day])
        days = set().union(*(nth(span, numbers) for span in spans))
        if codes:
            scopes = spans if months else [[day for span in spans for day in span]]
            days &= set().union(*(by_day(scope, codes) for scope in scopes))
    days = sorted(day for day in days if not months or day.month in months)
    return nth(days, rule["BYSETPOS"]) if "BYSETPOS" in rule else days


def oracle(rule, start, last):
    shortest = {"DAILY": 1, "WEEKLY": 7, "MONTHLY": 28, "YEARLY": 365}[rule["FREQ"]]
    steps = range(0, (last - start).days // shortest + 2, rule.get("INTERVAL", 1))
    days = sorted(day for step in steps for day in period_set(rule, start, step) if day >= start)
    return [day for day in days[: rule.get("COUNT")] if day <= min(last, rule.get("UNTIL", last))]


def any_rule(chance):
    frequency = chance.choice(["DAILY", "WEEKLY", "MONTHLY", "YEARLY"])
    places = [""] if frequency in ("DAILY", "WEEKLY") else ["", "", "1", "+2", "5", "-1", "-2"]
    offered = {
        "INTERVAL": chance.randint(1, 3),
        "WKST": chance.choice(NAMES),
        "BYMONTH": chance.sample([1, 2, 3, 7, 12], chance.randint(1, 3)),
        "BYMONTHDAY": chance.sample([1, 2, 13, 29, 31, -1, -7, -30], chance.randint(1, 4)),
        "BYDAY": [chance.choice(places) + day for day in chance.choices(NAMES, k=3)],
        "BYSETPOS": chance.sample([1, 2, 3, -1, -2], chance.randint(1, 2)),
        "COUNT": chance.randint(1, 40),
        "UNTIL": date(2027, 1, 1) + chance.randint(0, 700) * DAY,
    }
    return {"FREQ": frequency} | {k: v for k, v in offered.items() if chance.random() < 0.4}


def written(rule):
    def value(given):
        if isinstance(given, date):
            return f"{given:%Y%m%d}"
        return ",".join(map(str, given)) if isinstance(given, list) else given

    return ";".join(f"{name}={value(given)}" for name, given in rule.items())


def test_every_rule_that_the_rfc_allows_gives_the_oracles_days():
    chance, compared = random.Random(5545), 0
    for _ in range(600):
        rule, start = any_rule(chance), date(2025, 12, 1) + chance.randint(0, 400) * DAY
        first, last = start + chance.randint(-10, 500) * DAY, date(2029, 1, 3)
        if not (schedule := Schedule(written(rule), start)).breach():
            expected = [day for day in oracle(rule, start, last) if day >= first]
            assert schedule.dates(first, last) == expected, schedule
            compared += bool(expected)
    assert compared > 250


def test_a_rule_with_no_first_date_gives_the_same_days_wherever_the_question_begins():
    chance = random.Random(2445)
    for _ in range(300):
        rule = {k: v for k, v in any_rule(chance).items() if k not in ("INTERVAL", "COUNT")}
        first = date(2026, 12, 25) + chance.randint(0, 14) * DAY
        if "BYDAY" in rule and not (schedule := Schedule(written(rule))).breach():
            days = oracle(rule, date(2025, 6, 1), date(2027, 3, 1))
            assert schedule.dates(first, date(2027, 3, 1)) == [d for d in days if d >= first]


@pytest.mark.parametrize(
    ("start", "rule", "days"),
    [
        ("0805", "WEEKLY;INTERVAL=2;COUNT=4;BYDAY=TU,SU;WKST=MO", "0805 0810 0819 0824"),
        ("0805", "WEEKLY;INTERVAL=2;COUNT=4;BYDAY=TU,SU;WKST=SU", "0805 0817 0819 0831"),
        ("0904", "MONTHLY;COUNT=3;BYDAY=TU,WE,TH;BYSETPOS=3", "0904 1007 1106"),
        ("0929", "MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-2", "0929 1030 1127 1230"),
        ("0913", "MONTHLY;BYDAY=SA;BYMONTHDAY=7,8,9,10,11,12,13", "0913 1011 1108 1213"),
        ("0928", "MONTHLY;BYMONTHDAY=-3", "0928 1029 1128 1229"),
    ],
)
def test_the_rfcs_examples_from_1997_come_out(start, rule, days):
    schedule = Schedule(f"FREQ={rule}", date.fromisoformat(f"1997{start}"))
    found = schedule.dates(date(1997, 1, 1), date(1997, 12, 31))
    assert [f"{day:%m%d}" for day in found] == days.split()
