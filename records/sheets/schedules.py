"""A route's schedule from words: "Mon and Thu", "first Friday", "every other Tuesday from ..."."""

import re
from datetime import date

from records.errors import InvalidError
from records.limits import MAX_TEXT_LENGTH
from records.schedules.rule import Schedule
from records.schedules.words import WEEKDAYS, Recurrence
from records.sheets.cells import Cell, quoted, text_of, within
from records.sheets.dates import read_date

_DAYS = list(WEEKDAYS)
_SPELLINGS = {
    "MO": "m|mo|mon|mondays?",
    "TU": "tu|tues?|tuesdays?",
    "WE": "w|we|weds?|wednesdays?",
    "TH": "th|thur?s?|thursdays?",
    "FR": "f|fr|fri|fridays?",
    "SA": "sa|sat|saturdays?",
    "SU": "su|sun|sundays?",
    "MO WE FR": "mwf",
    "MO to FR": "weekdays?",
    "SA SU": "weekends?",
    "MO to SU": "daily|day|everyday",
    "to": "-|–|to|through|thru",
    "1": "first|1st",
    "2": "second|2nd",
    "3": "third|3rd",
    "4": "fourth|4th",
    "5": "fifth|5th",
    "-1": "last",
    "alternate": "other|alternate|alternating|biweekly|fortnightly",
    "": "every|each|on|of|the|and|week|weeks|weekly|month|monthly",
}
_DAY = f"(?:{'|'.join(_DAYS)})"
_NTH_DAY = re.compile(rf"((?:-?\d )+)({_DAY}) ")
_EXAMPLES = '"Mon, Thu", "first and third Friday" or "every other Tuesday from 2026-01-06"'


def read_schedule(cell: Cell, date_order: str | None) -> Schedule:
    text = within(MAX_TEXT_LENGTH, text_of(cell)).casefold()
    if "freq=" not in text:
        words, *start = re.split(
            r",? (?:starting from|starting on|starting|from) ", text, maxsplit=1
        )
        text = _rule(words, read_date(start[0], date_order) if start else None)
    try:
        return Schedule.parse(text)
    except InvalidError as error:
        raise ValueError(error.faults[0].detail) from None


def _rule(words: str, start: date | None) -> str:
    if re.search("every (second|2nd) [a-z]+$", words):
        raise ValueError(
            f'{quoted(words)} can mean two things. Write "every other", or add "of the month".'
        )
    terms = _terms(words)
    alternate = "alternate " in terms
    days = terms.replace("alternate ", "")
    if re.fullmatch(f"({_DAY} )+", days) and not re.search("month|other day", words):
        named = [day for day in _DAYS if day in days.split()]
        rule = Recurrence(named, interval="2" if alternate else "1").rule
    elif re.fullmatch(f"({_NTH_DAY.pattern})+", terms):
        nths = [nth + day for some, day in _NTH_DAY.findall(terms) for nth in some.split()]
        rule = f"FREQ=MONTHLY;BYDAY={','.join(nths)}"
    else:
        raise ValueError(f"{quoted(words)} is not a schedule. Write one such as {_EXAMPLES}.")
    if alternate and not start:
        raise ValueError(f'Say which weeks, by adding a first date: "{words} from 2026-01-06".')
    return f"DTSTART:{start:%Y%m%d} {rule}" if start else rule


def _terms(words: str) -> str:
    """Each word in its one spelling and followed by a space, with "MO to WE" written out."""
    terms = [
        next((term for term, forms in _SPELLINGS.items() if re.fullmatch(forms, word)), "?")
        for word in re.findall(r"\w+|[-–]", words.replace("bi-weekly", "biweekly"))
    ]
    spelled = "".join(f"{term} " for term in terms if term)
    return re.sub(f"({_DAY}) to ({_DAY})", lambda span: _days_between(*span.groups()), spelled)


def _days_between(first: str, last: str) -> str:
    week = _DAYS[_DAYS.index(first) :] + _DAYS
    return " ".join(week[: week.index(last) + 1])
