"""Sheets with a column for each date, category, agency or weekday, where rows would be usual."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from records.sheets import measures
from records.sheets.cells import quoted
from records.sheets.columns import AMOUNTS, GIVEN, MEAN, column_of, header_words
from records.sheets.dates import is_date, is_day_without_year, is_month
from records.sheets.glimpse import Glimpse
from records.sheets.recognition import Recognition
from records.sheets.schedules import is_weekday
from records.sheets.units import UNIT_WORDS, is_weight, unit_in

_WEEK_OF = re.compile(r"(?i)^(w(ee)?k( of| ending| starting)?|w/[ce]):? ")
_UNIT = re.compile(rf"(?i)[ _(\[]+(in )?({UNIT_WORDS})\.?[)\]]?$")


@dataclass(frozen=True)
class Across:
    """A header that gives the value of one column, above cells that belong in another."""

    header: str
    heads: str
    value: str
    holds: str


def find_across(seen: Recognition) -> list[Across]:
    """The columns found are taken from those that `seen` has left free."""
    finders = {
        "agencies": [_categories],
        "routes": [_numbered_stops, _weekdays],
        "history": [_dates, _agencies, _categories],
    }
    across = next(filter(None, (find(seen) for find in finders[seen.kind])), [])
    if across and seen.kind != "routes":
        seen.give_up(*AMOUNTS[seen.kind], across[0].heads)
        taken = {each.header for each in across}
        if across[0].heads == "category":
            categories = ", ".join(dict.fromkeys(each.value for each in across))
            seen.warnings.append(f"There is a column for each category: {categories}.")
        if missed := [each for each in _numbers(seen) if each.header not in taken]:
            headers = ", ".join(quoted(each.header) for each in missed)
            seen.warnings.append(f"These columns hold numbers, and are not read: {headers}.")
    return across


def _dates(seen: Recognition) -> list[Across]:
    dated = [each for each in seen.free if is_date(_bare(each))]
    has_amounts = sum(each.holds_amounts() for each in dated) > 1
    if seen.settled.get("date") or (seen.column("date") and not has_amounts):
        return []
    unclear = False
    for glimpse in seen.free:
        if is_day_without_year(_bare(glimpse)):
            detail = "has no year. Write each date in full, such as 2026-03-14."
        elif is_month(_bare(glimpse)):
            detail = f"is a month. {measures.NOT_A_REQUEST}: give each visit its date."
        else:
            continue
        if not unclear:
            seen.ask("dates", f"The header {quoted(glimpse.header)} {detail}")
        unclear = True
    return [Across(each.header, "date", _bare(each), _measure(seen)) for each in dated]


def _agencies(seen: Recognition) -> list[Across]:
    knows = seen.known.agencies.knows
    if seen.column("agency") or not any(knows(_bare(each)) for each in seen.free):
        return []
    # A misspelt name is taken too, so that it is refused and not passed over.
    named = [each for each in seen.free if knows(_bare(each)) or each in _numbers(seen)]
    return [Across(each.header, "agency", _bare(each), _measure(seen)) for each in named]


def _categories(seen: Recognition) -> list[Across]:
    chief = AMOUNTS[seen.kind][0]
    if seen.column("category") or chief in seen.settled:
        return []
    figures = [each for each in seen.free if _may_hold_amounts(each)]
    found = [each for glimpse in figures if (each := _category(seen, glimpse))]
    # "Meat cases" gives way to "Meat (lb)".
    in_unit = {each.header for each in figures if measures.is_in(seen.known.unit, each)}
    better = {(each.value, each.holds) for each in found if each.header in in_unit}
    found = [c for c in found if c.header in in_unit or (c.value, c.holds) not in better]
    # Beside others like it, "Rice (lb)" is a category too, though the food bank has none such.
    taken = {each.header for each in found}
    weighed = [
        Across(each.header, "category", each.words, chief)
        for each in figures
        if each.header not in taken and _is_weighed_food(each)
    ]
    found += weighed if len(found + weighed) > 1 and seen.kind == "history" else []
    has_amounts = any(each.header == other.header for each in found for other in _numbers(seen))
    is_all = not any(map(seen.column, AMOUNTS[seen.kind]))
    # Beside a column for all the food, its parts count only where the food bank keeps them apart.
    are_kept = sum(each.value.replace(" ", "-") in seen.known.categories for each in found) > 1
    if (is_all and any(glimpse.values for glimpse in seen.free)) or (are_kept and has_amounts):
        return found
    if has_amounts and len(found) > 1 and chief in seen.found:
        seen.warnings.append(
            f"{quoted(seen.found[chief].header)} is read, and not the columns for each category. "
            "Delete it to import those."
        )
        seen.settled = {**seen.settled, chief: seen.found[chief]}  # their sum is one visit's
    return []


def _may_hold_amounts(glimpse: Glimpse) -> bool:
    has_ranges = any(re.match(r"\d.*[-–(]", each) for each in glimpse.values)
    return bool(glimpse.words) and (glimpse.holds_amounts() or has_ranges or not glimpse.values)


def _is_weighed_food(glimpse: Glimpse) -> bool:
    others = rf"{MEAN}|{GIVEN}|per|weight|capacity|limit|max|min|week\w*|month\w*|year\w*|\d+"
    is_other = measures.is_total(glimpse) or glimpse.says(others) or glimpse.words == "weight"
    return is_weight(unit_in(glimpse.written)) and not is_other


def _category(seen: Recognition, glimpse: Glimpse) -> Across | None:
    """From a header such as "Produce", "Produce (lb)", "Dairy delivered" or "Max meat"."""
    words = glimpse.words.split()
    cuts = [(words[:at], words[at:]) for at in range(len(words), 0, -1)]
    for category, rest in [*cuts, *((after, before) for before, after in cuts)]:
        if category and seen.known.is_category(" ".join(category)):
            measure = header_words(" ".join(rest)) or "weight"
            for name in AMOUNTS[seen.kind]:
                if column_of(seen.kind, name).rank(measure) is not None:
                    return Across(glimpse.header, "category", " ".join(category), name)
    return None


def _numbered_stops(seen: Recognition) -> list[Across]:
    """From headers such as "Stop 1" and "Stop 2"."""
    numbered = [
        Across(each.header, "position", found[1], "stops")
        for each in [*seen.found.values(), *seen.free]
        if (found := re.fullmatch(r"(?i)(?:stop|agency|site) ?#?(\d+)", each.written))
    ]
    if len(numbered) < 2 or seen.settled.get("stops"):
        return []
    seen.give_up("stops", "position")
    return numbered


def _weekdays(seen: Recognition) -> list[Across]:
    days = [each for each in [*seen.found.values(), *seen.free] if is_weekday(each.written)]
    if len(days) < 2 or seen.column("schedule"):
        return []
    # With no other column of agencies, the days' cells hold them, and "Stop" only numbers them.
    stops = seen.found.get("stops")
    if not stops or stops in days or (stops.words == "stop" and stops.holds_whole_numbers()):
        seen.give_up("stops")
    holds = "schedule" if seen.column("stops") else "stops"
    return [Across(each.header, "schedule", each.written, holds) for each in days]


def _numbers(seen: Recognition) -> Sequence[Glimpse]:
    return [
        each
        for each in seen.free
        if each.holds_amounts() and not each.says("totals?|sum|avg|average")
    ]


def _bare(glimpse: Glimpse) -> str:
    return _UNIT.sub("", _WEEK_OF.sub("", glimpse.written[:300]))


def _measure(seen: Recognition) -> str:
    title = seen.title.casefold()
    is_given = re.search(rf"\b(?!delivery){GIVEN}\b", title) and "request" not in title
    return "delivered" if is_given else "requested"
