"""What a column of numbers measures. A count is not a weight, and a total is not a request."""

import re
from collections.abc import Iterator, Sequence

from records.sheets.cells import quoted
from records.sheets.columns import GIVEN, MEAN, PER_VISIT, all_words, is_bare_amount
from records.sheets.glimpse import Glimpse
from records.sheets.people import PEOPLE
from records.sheets.units import UNIT_WORDS, is_weight, unit_in
from records.units import unit_named

_COUNT = "qty|quantity|count|units|items|pieces"
_ITEM = "unit|item|case|box|bag|pack|piece"
_PERIOD = "annual|yearly|monthly|quarterly|ytd|year to date|(per|a|last|this) (year|month)"
_VISITS = re.compile(
    r"((number|no|total) )?(visits|deliveries|distributions|orders|trips|drops)( \d{4}| ytd)?"
    "|(visit|delivery|order) count|(number )?times (served|visited|delivered)"
)
_FAR_APART = 2

NOT_A_REQUEST = "A total over several visits is not a request"


def is_per_item(glimpse: Glimpse) -> bool:
    """Whether it is the weight of one case or item, and not of the row."""
    weighs = glimpse.says("weight") or is_weight(unit_in(glimpse.written))
    return weighs and glimpse.says(f"({_ITEM}) (weight|lbs?|kg)|per ({_ITEM})|each$")


def choose(
    best: Sequence[Glimpse], candidates: Sequence[Glimpse], unit: str
) -> tuple[list[Glimpse], str | None]:
    """The column to read, or those to ask about, and what to tell the user of the choice.

    `best` are those of the `candidates` whose headers fit best.
    """
    fitting = [each for each in candidates if is_in(unit, each)]
    if len(fitting) != 1 or list(best) == fitting:
        return list(best), None
    [fit], rivals = fitting, [each for each in best if each not in fitting]
    if all(_is_not_in(unit, each) for each in rivals):
        return fitting, f"{quoted(fit.header)} is read, and not {quoted(rivals[0].header)}."
    if len(best) == 1 and (best[0].says(MEAN) or not _are_far_apart(best[0], fit)):
        return list(best), f"{quoted(best[0].header)} is read, and not {quoted(fit.header)}."
    return [*rivals, fit], None


def doubt_of_count(amount: Glimpse, others: Sequence[Glimpse], unit: str) -> str | None:
    """Why the column may count cases, where another shows what those weigh."""
    if not is_weight(unit) or is_in(unit, amount) or amount.says(MEAN):
        return None
    for other in others:
        is_heavier = is_in(unit, other) and other.size > _FAR_APART * amount.size > 0
        is_of_row = other.says(GIVEN) or (amount.says(_COUNT) and not other.says(_PERIOD))
        if is_per_item(other) or (is_heavier and is_of_row):
            return (
                f"Beside {quoted(other.header)}, {quoted(amount.header)} looks like a count and "
                f"not a weight. Map the column that has the row's weight in {unit}, or add one."
            )
    return None


def remarks(amount: Glimpse, others: Sequence[Glimpse], unit: str | None) -> Iterator[str]:
    """Doubts too slight to ask about. `unit` is None where the rows name their own."""
    header = quoted(amount.header)
    if is_weight(unit) and amount.says(_COUNT) and not unit_in(amount.written):
        yield f"{header} is read as {unit}. If it counts cases, that is wrong."
    if (visits := _visits(others)) and not amount.says(f"{MEAN}|{PER_VISIT}"):
        yield f"{header} is read as one visit's, not as the total of {quoted(visits.header)}."
    for other in others:
        if any(re.fullmatch("(?i)cancell?ed|void(ed)?", each) for each in other.values):
            yield f"{quoted(other.header)} is not read, so cancelled rows count. Delete them."


def doubt_of_total(amount: Glimpse, others: Sequence[Glimpse], title: str | None) -> str | None:
    """Why the column may add up several visits. `title` is None where rows have dates."""
    if amount.says(f"{MEAN}|{PER_VISIT}") or not (
        amount.says("total") or is_bare_amount(amount.written)
    ):
        return None
    if visits := _visits(others):
        sign = f"a total over the visits in {quoted(visits.header)}"
    elif title is not None and (amount.says("total") or re.search(_PERIOD, title.casefold())):
        sign = "a total over several visits"
    else:
        return None
    return (
        f"{quoted(amount.header)} may be {sign}, which is not a request. Add a column that has "
        "the amount for one visit. If this one does, map it."
    )


def may_be_amount(glimpse: Glimpse) -> bool:
    words = f"{UNIT_WORDS}|{PEOPLE}|{MEAN}|{_COUNT}|weight|amount|demand|request\\w*|need\\w*|meals"
    return glimpse.holds_amounts() and glimpse.says(words)


def is_total(glimpse: Glimpse) -> bool:
    return glimpse.says(rf"totals?|sum|{_PERIOD}|(fy ?)?20\d\d")


def mixes_measures(glimpse: Glimpse) -> bool:
    """Whether it marks some rows as requests and others as deliveries of the same food."""
    values = {all_words(each[:100]) for each in glimpse.values}
    return not glimpse.says("status") and all(
        any(re.fullmatch(rf"(\w+ )?({words})( \w+)?", each) for each in values)
        for words in ("request(s|ed)?|ordered|asked", GIVEN)
    )


def _visits(others: Sequence[Glimpse]) -> Glimpse | None:
    return next((each for each in others if _VISITS.fullmatch(each.words) and each.size > 1), None)


def is_in(unit: str, glimpse: Glimpse) -> bool:
    named = unit_in(glimpse.written)
    if is_weight(unit):
        return is_weight(named) if named else glimpse.says("weight")
    return named == unit_named(unit)


def _is_not_in(unit: str, glimpse: Glimpse) -> bool:
    """Asked of a header that `is_in` has passed over, which may just be silent."""
    return bool(unit_in(glimpse.written)) or glimpse.says(_COUNT if is_weight(unit) else "weight")


def _are_far_apart(one: Glimpse, other: Glimpse) -> bool:
    small, large = sorted([one.size, other.size])
    return large > _FAR_APART * small > 0
