"""A route's schedule from words: "Mon and Thu", "first Friday", "every other Tuesday from ..."."""

import re
from contextlib import suppress
from datetime import date

from records.errors import InvalidError
from records.limits import MAX_TEXT_LENGTH
from records.schedules.rule import Schedule
from records.schedules.words import WEEKDAYS, Recurrence
from records.sheets.cells import Cell, quoted, text_of, within
from records.sheets.dates import read_date

_MAX_RULE_LENGTH = 20_000
_DAYS = list(WEEKDAYS)
_SPELLINGS = {
    "MO": "m|mo|mon|mondays?",
    "TU": "t|tu|tues?|tuesdays?",
    "WE": "w|we|weds?|wednesdays?",
    "TH": "r|th|thr|thur?s?|thursdays?",
    "FR": "f|fr|fri|fridays?",
    "SA": "sa|sat|saturdays?",
    "SU": "su|sun|sundays?",
    "MO to FR": "weekdays?",
    "SA SU": "weekends?",
    "MO to SU": "daily|everyday",
    "to": "[-–—~→]|\\.\\.+|to|through|thru",
    "1": "first|1st",
    "2": "second|2nd",
    "3": "third|3rd",
    "4": "fourth|4th",
    "5": "fifth|5th",
    "-1": "last",
    "alternate": "other|alternate|alternating|biweekly|fortnightly",
    "": "every|each|on|of|the|and|week|weeks|weekly|month|monthly|only|[,;/&+.()|:]",
}
_DAY = f"(?:{'|'.join(_DAYS)})"
_NTH_DAY = re.compile(rf"((?:-?\d )+)({_DAY}) ")
_INITIALS = re.compile("(m|mo)?(t|tu)?(w|we)?(th|r)?(f|fr)?(sa)?(su)?")
_CLOCK = r"(?:\d\d?(?:[:.]\d\d)? ?[ap]\.?m?\b\.?|\d\d?:\d\d|noon)"
_UNTIL = " ?(?:-|–|to|until) ?"
_TIME = re.compile(
    rf"(?:\b(?:at|from|by) |@ ?|[-–] )?(?:(?:{_CLOCK}|\b\d\d?){_UNTIL}{_CLOCK}"
    rf"|{_CLOCK}(?:{_UNTIL}\d\d?\b)?)|(?:\bat |@ ?)\d\d?\b"
    r"|(?<=[a-z] )(?<!week )(?<!weeks )\d\d?-\d\d?\b(?![-/]\d)"
    r"|\b(?:(?:in the )?(?:morning|afternoon|evening)s?|[ap]\.?m\b\.?)"
)
_SAME_THING = [
    (r"\b(?:once|twice|\d ?x|\d times)(?: a | per | ?/ ?| )week(?:ly)?\b", "weekly"),
    (r"bi-weekly|every (?:2|two) weeks|\beow\b", "biweekly"),
    (r"\bweek ?days?\b", "weekdays"),
    (r"\b(?:every|each) day\b|^7 days(?: a week)?$", "daily"),
    (r"(?<=day)['’]s\b", "s"),
]
_EXAMPLES = '"Mon, Thu", "first and third Friday" or "every other Tuesday from 2026-01-06"'


def read_schedule(cell: Cell, date_order: str | None) -> Schedule:
    text = text_of(cell).casefold()
    if "freq=" not in text:
        text = _in_rules(within(MAX_TEXT_LENGTH, text), date_order)
    try:
        return Schedule.parse(within(_MAX_RULE_LENGTH, text))
    except InvalidError as error:
        raise ValueError(error.faults[0].detail) from None


def schedule_in_words(schedule: Schedule) -> str:
    """Words where they are read back as the very same schedule, and otherwise its rule."""
    parts = [
        str(Recurrence.of(schedule)),
        f"from {schedule.start}" if schedule.start else "",
        *(
            f"{word} {', '.join(map(str, sorted(days)))}"
            for word, days in [("except", schedule.skipped), ("plus", schedule.extra)]
            if days
        ),
    ]
    words = " ".join(filter(None, parts))
    with suppress(ValueError):
        if read_schedule(words, None) == schedule:
            return words
    return " ".join(str(schedule).split())


def has_time_of_day(cell: Cell) -> bool:
    text = text_of(cell).casefold()[:MAX_TEXT_LENGTH]
    return "freq=" not in text and bool(_TIME.search(text))


def is_weekday(text: str) -> bool:
    word = text.casefold().strip(".:")
    return any(re.fullmatch(_SPELLINGS[day], word) for day in _DAYS)


def _in_rules(text: str, date_order: str | None) -> str:
    words, *clauses = re.split(
        r",? (starting from|starting on|starting|from|except|plus) (?=.*\d)", _TIME.sub(",", text)
    )
    start, lines = None, []
    for word, dates in zip(clauses[::2], clauses[1::2], strict=True):
        if word in ("except", "plus"):
            listed = re.split(r"(?:;|,(?! \d{4}(?![-/]))| and) ", dates.strip(" ,"))
            days = ",".join(f"{read_date(each, date_order):%Y%m%d}" for each in listed)
            lines.append(f"{'EXDATE' if word == 'except' else 'RDATE'}:{days}")
        else:
            start = read_date(dates.strip(" ,"), date_order)
    return " ".join([_rule(words.strip(" ,"), start), *lines])


def _rule(words: str, start: date | None) -> str:
    if re.search("every (second|2nd) [a-z]+$", words):
        raise ValueError(
            f'{quoted(words)} can mean two things. Write "every other", or add "of the month".'
        )
    if re.fullmatch(r"t ?[-–] ?th", words):
        raise ValueError(f'{quoted(words)} can mean two things. Write "Tue, Thu" or "Tue to Thu".')
    terms = _terms(words)
    if found := re.fullmatch(rf"((?:{_DAY} )+)((?:-?\d )+)", terms):  # "Tuesday (1st and 3rd)"
        terms = "".join(f"{found[2]}{day} " for day in found[1].split())
    alternate = "alternate " in terms
    days = terms.replace("alternate ", "")
    if re.fullmatch(f"({_DAY} )+", days) and not re.search("month|other day", words):
        named = [day for day in _DAYS if day in days.split()]
        rule = Recurrence(named, interval="2" if alternate else "1").rule
    elif re.fullmatch(f"({_NTH_DAY.pattern})+", terms) and "weekly" not in words:
        nths = [nth + day for some, day in _NTH_DAY.findall(terms) for nth in some.split()]
        rule = f"FREQ=MONTHLY;BYDAY={','.join(nths)}"
    else:
        raise ValueError(f"{quoted(words)} is not a schedule. Write one such as {_EXAMPLES}.")
    if alternate and not start:
        raise ValueError(f'Say which weeks, by adding a first date: "{words} from 2026-01-06".')
    return f"DTSTART:{start:%Y%m%d} {rule}" if start else rule


def _terms(words: str) -> str:
    """Each word in its one spelling and followed by a space, with "MO to WE" written out."""
    for forms, word in _SAME_THING:
        words = re.sub(forms, word, words)
    spelled = "".join(
        f"{term} " for word in re.findall(r"\w+|\.\.+|\S", words) for term in _terms_of(word)
    )
    # Two days joined by a dash are a span, but three or more are a list, as in "M-W-F".
    spelled = re.sub(f"{_DAY}( to {_DAY}){{2,}}", lambda days: days[0].replace(" to", ""), spelled)
    return re.sub(f"({_DAY}) to ({_DAY})", lambda span: _days_between(*span.groups()), spelled)


def _terms_of(word: str) -> list[str]:
    for term, forms in _SPELLINGS.items():
        if re.fullmatch(forms, word):
            return term.split()
    if initials := _INITIALS.fullmatch(word):
        return [day for day, initial in zip(_DAYS, initials.groups(), strict=True) if initial]
    return ["?"]


def _days_between(first: str, last: str) -> str:
    week = _DAYS[_DAYS.index(first) :] + _DAYS
    return " ".join(week[: week.index(last) + 1])
