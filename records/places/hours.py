"""The days and hours at which a place can take a truck. They repeat every week."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, groupby, product
from typing import Any, TypeAlias

from records.places import clock
from records.schedules.words import WEEKDAYS

Span: TypeAlias = tuple[int, int]  # opening and closing, in minutes after midnight

ALL_DAY: Span = (0, clock.DAY)
DAY_NAMES = list(WEEKDAYS.values())
EXAMPLE = "Mon-Fri 9-5; Sat 9-noon"
MAX_LENGTH = 500

_WEEK = range(7)
_TO = r" ?(?:[-–—]|to\b|until\b|till?\b|through\b|thru\b) ?"
_DAY = r"(?:mon?|tu(?:es?)?|we(?:d(?:nes)?)?|th(?:u(?:rs?)?)?|fri?|sa(?:t(?:ur)?)?|sun?|[mtwf])"
_NAMED_DAY = rf"{_DAY}(?:day)?(?:(?<=\w{{3}})s)?(?![a-z])\.?"
# In "M-W-F" the dashes make a list, and no range.
_DASHED_DAYS = re.compile(rf"\b{_NAMED_DAY}(?: ?[-–—] ?{_NAMED_DAY}){{2,}}")
_GROUPS = {
    "weekdays?": range(5),
    "weekends?": range(5, 7),
    "daily|every ?day|any ?day|7 days(?: a week)?": _WEEK,
    "mwf": (0, 2, 4),
    "mw": (0, 2),
    "tu?th": (1, 3),
}
_TERM = re.compile(
    "|".join(
        [
            r"(?P<all_day>24/7|24 ?(?:hours|hrs)|all day|any ?time|always)",
            rf"(?P<span>(?P<opens>{clock.TIME}){_TO}(?P<closes>{clock.TIME}))",
            rf"(?:before|until|till?|by) (?P<before>{clock.TIME})",
            rf"(?:after|from) (?P<after>{clock.TIME})(?![\d:.]|(?: ?[ap]m?)?{_TO})",
            rf"(?P<group>{'|'.join(_GROUPS)})\b",
            rf"(?P<days>(?P<first>{_NAMED_DAY})(?:{_TO}(?P<last>{_NAMED_DAY}))?)",
            r"(?P<closed>closed|except)\b",
            r"(?P<filler>(?:open|every|each|and|on|from|only)\b|[-–— ,.:&/+@()])",
            r"(?P<unknown>[^ ,;]+)",
        ]
    )
)


@dataclass(frozen=True)
class Hours:
    week: tuple[tuple[Span, ...], ...]  # from Monday; each day's spans are apart and in order

    @classmethod
    @lru_cache(maxsize=1024)
    def parse(cls, text: str) -> "Hours":
        """Read days, times or both. Raises ValueError for anything that would need a guess."""
        _check_length(text)
        clauses = [
            clause for line in re.split(r"[;|\n]", text) for clause in _clauses(clock.tidy(line))
        ]
        closed = {day for days, spans in clauses if spans is None for day in days}
        opened = [(days, spans) for days, spans in clauses if spans is not None]
        if len(opened) > 1 and any(spans for _, spans in opened):
            opened = _paired(opened)
            _check_overlaps(opened)
        if closed and not opened:
            opened = [([], [])]
        week: list[list[Span]] = [[] for _ in _WEEK]
        for days, spans in opened:
            for day in set(days or _WEEK) - closed:
                week[day] += spans or [ALL_DAY]
        if not any(week):
            raise ValueError(f"These hours name no time that is open. Write them as in {EXAMPLE}.")
        hours = cls(tuple(_merged(spans) for spans in week))
        _check_length(str(hours))  # they are stored in these words, and read again
        return hours

    def on(self, weekday: int) -> tuple[Span, ...]:
        """The spans of a day, counted from Monday as 0. There are none if it is closed."""
        return self.week[weekday]

    def __str__(self) -> str:
        alike: dict[tuple[Span, ...], list[int]] = {}
        for day, spans in enumerate(self.week):
            if spans:
                alike.setdefault(spans, []).append(day)
        return "; ".join(
            f"{days_in_words(days)} {spans_in_words(spans)}" for spans, days in alike.items()
        )


def days_in_words(days: Iterable[int]) -> str:
    """As in "Mon–Wed, Fri"."""
    runs = [
        [DAY_NAMES[day][:3] for _, day in run]
        for _, run in groupby(enumerate(sorted(days)), lambda pair: pair[1] - pair[0])
    ]
    if len(runs[0]) == len(_WEEK):
        return "Daily"
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)


def spans_in_words(spans: Sequence[Span]) -> str:
    if ALL_DAY in spans:
        return "all day"
    return ", ".join(f"{clock.briefly(opens)}–{clock.briefly(closes)}" for opens, closes in spans)


def _check_length(text: str) -> None:
    if len(text) > MAX_LENGTH:
        raise ValueError(f"These hours are too long. Write them as in {EXAMPLE}.")


def _clauses(line: str) -> Iterator[tuple[list[int], list[Span] | None]]:
    """Days with their spans, or with None if closed. The days may come first or second."""
    runs = [
        (kind, [value for _, values in terms for value in values])
        for kind, terms in groupby(_terms(line), lambda term: term[0])
    ]
    if re.search(r"except\b.*\d", line):
        raise ValueError(f"Name the days that are open, as in {EXAMPLE}.")
    while runs:
        kinds = [kind for kind, _ in runs]
        # In "daily except Sunday", the middle word belongs to the days after it.
        excepts = kinds[:3] == ["days", "closed", "days"] and kinds[3:4] != ["spans"]
        size = 2 if "days" in kinds[:2] and not excepts else 1
        parts, runs = dict(runs[:size]), runs[size:]
        if "closed" not in parts:
            yield parts.get("days", []), parts.get("spans", [])
        elif "days" in parts and not (runs and runs[0][0] == "spans"):
            yield parts["days"], None
        else:
            raise ValueError("Say when it is open, as in Mon-Fri 9-12, 1-5.")


def _terms(line: str) -> Iterator[tuple[str, Sequence[Any]]]:
    listed = _DASHED_DAYS.sub(lambda days: re.sub("[-–—]", "/", days[0]), line)
    for term in _TERM.finditer(listed):
        if term["unknown"]:
            raise ValueError(_not_understood(term["unknown"], line))
        if term["all_day"]:
            yield "spans", [ALL_DAY]
        elif term["span"]:
            yield "spans", [clock.read_span(term["opens"], term["closes"])]
        elif term["before"]:
            yield "spans", [(0, clock.read_daytime(term["before"]) or clock.DAY)]
        elif term["after"]:
            yield "spans", [(clock.read_daytime(term["after"]) % clock.DAY, clock.DAY)]
        elif term["group"]:
            yield "days", next(v for k, v in _GROUPS.items() if re.fullmatch(k, term["group"]))
        elif term["days"]:
            first, last = _weekday(term["first"]), _weekday(term["last"] or term["first"])
            yield "days", [(first + step) % 7 for step in range((last - first) % 7 + 1)]
        elif term["closed"]:
            yield "closed", []


def _weekday(word: str) -> int:
    return next(day for day in _WEEK if DAY_NAMES[day].casefold().startswith(word[:2].rstrip(".")))


def _paired(
    clauses: Sequence[tuple[list[int], list[Span]]],
) -> list[tuple[list[int], list[Span]]]:
    """Join days and times that stand on lines of their own. Any left alone would need a guess."""
    paired: list[tuple[list[int], list[Span]]] = []
    for days, spans in clauses:
        if paired and not days:
            paired[-1][1].extend(spans)
        else:
            paired.append((days, list(spans)))
    if len(paired) > 1 and not all(days and spans for days, spans in paired):
        raise ValueError(f"Give each day its hours, as in {EXAMPLE}.")
    return paired


def _check_overlaps(clauses: Sequence[tuple[list[int], list[Span]]]) -> None:
    """In "Mon-Fri 9-5, Wed 10-6", Wednesday's hours may replace the others or add to them."""
    for (days, spans), (other_days, other_spans) in combinations(clauses, 2):
        both = set(days) & set(other_days)
        overlap = any(a < d and c < b for (a, b), (c, d) in product(spans, other_spans))
        if both and overlap and days != other_days and spans != other_spans:
            raise ValueError(
                f"{DAY_NAMES[min(both)]} is given hours twice. Name each day once, as in {EXAMPLE}."
            )


def _merged(spans: Iterable[Span]) -> tuple[Span, ...]:
    merged: list[Span] = []
    for opens, closes in sorted(spans):
        if merged and opens <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(closes, merged[-1][1]))
        else:
            merged.append((opens, closes))
    return tuple(merged)


def _not_understood(word: str, line: str) -> str:
    if re.search(r"\b(\d(st|nd|rd|th)|first|second|third|fourth|last|other|month(ly)?)\b", line):
        return "Opening hours repeat every week. Put the weeks in the route's schedule instead."
    return f"'{word}' is not a day or a span of hours. Write them as in {EXAMPLE}."
