"""The usual amounts of agencies or donors, from a row for each of their categories."""

from collections.abc import Mapping
from math import isclose
from typing import TypeVar

from policy_tables import Demand
from records.limits import MAX_CATEGORIES
from records.sheets.amounts import read_amounts
from records.sheets.cells import PLACEHOLDERS, text_of
from records.sheets.columns import AMOUNTS
from records.sheets.estimates import ASSUMED_SPREAD, estimate_from_range, split_range
from records.sheets.identity import read_categories
from records.sheets.shapes import shaped
from records.sheets.sheet import Sheet
from records.sheets.units import convert, unit_in
from records.units import unit_named

T = TypeVar("T")


def read_demands(
    sheet: Sheet, unit: str, groups: Mapping[T, list[int]], stored: Mapping[T, Mapping[str, Demand]]
) -> dict[T, dict[str, Demand]]:
    """A row with no figures gives no category."""
    sheet.empty(AMOUNTS["agencies"], PLACEHOLDERS | {"na", "new"})
    _spread_out_ranges(sheet)
    figures = list(zip(*read_amounts(sheet, AMOUNTS["agencies"], unit), strict=True))
    categories, shapes = read_categories(sheet), sheet.read("shape", text_of)
    own = unit_named(unit)
    written = unit_in(sheet.captions.get("mean", "")) or own
    demands: dict[T, dict[str, Demand]] = {key: {} for key in groups}
    assumed = []
    for key, rows in groups.items():
        first_rows: dict[str, int] = {}
        for index in filter(sheet.is_sound, rows):
            category, shape = categories[index], shapes[index]
            known = stored.get(key, {}).get(category)
            mean, sd, low, high = figures[index]
            if (first := first_rows.setdefault(category, index)) != index:
                sheet.fault(index, "name", _repeated(sheet, category, sheet.numbers[first]))
            elif len(first_rows) > MAX_CATEGORIES:
                sheet.fault(index, "category", f"The limit is {MAX_CATEGORIES} categories.")
            elif shape or any(each is not None for each in figures[index]):
                try:
                    demands[key][category] = (
                        shaped(shape, mean, sd, lambda amount: convert(amount, written, own))
                        if shape
                        else _estimate(mean, sd, low, high, known)
                    )
                except ValueError as error:
                    sheet.fault(index, "mean", str(error))
                if mean and (sd, low, known, shape) == (None, None, None, None):
                    assumed.append(sheet.numbers[index])
    noun, cure = "request", "Add low and high columns, or import history."
    if sheet.kind == "routes":
        noun, cure = "donation", "Write a range, as in 400 (300-500)."
    detail = f"nothing says how much the {noun} varies, so {ASSUMED_SPREAD:.0%} is assumed."
    sheet.warn(sorted(assumed), f"{detail} {cure}")
    return demands


def _repeated(sheet: Sheet, category: str, first: int) -> str:
    if sheet.kind == "routes":
        return f"This donor's {category} is already in row {first}. Write it once."
    if "category" in sheet.cells:
        return (
            f"This agency's {category} is already in row {first}. Keep one row or, if they are two "
            'agencies, give each its own address, or an id in an "id" column.'
        )
    return (
        f"Row {first} has the same name. If they are two agencies, give each its own address, or "
        'an id in an "id" column. If they are one, keep one row, or give each its category.'
    )


def _spread_out_ranges(sheet: Sheet) -> None:
    """Move "200 (120-300)" from the usual request's cell into the three columns."""
    for index, amounts in enumerate(sheet.read("mean", split_range)):
        if amounts:
            for column, amount in zip(("mean", "low", "high"), amounts, strict=True):
                if column not in sheet.cells:
                    sheet.cells[column] = [""] * len(sheet)
                sheet.cells[column][index] = amount


def _estimate(
    mean: float | None,
    sd: float | None,
    low: float | None,
    high: float | None,
    known: Demand | None,
) -> Demand:
    if sd is None and low is not None and high is not None:
        return estimate_from_range(mean, low, high)
    if mean is None:
        raise ValueError("The usual request is empty. Fill it in, or write 0.")
    if sd is None and (low, high) != (None, None):
        raise ValueError("The range has only one end. Give both low and high, or neither.")
    if known and isclose(mean, known.mean) and (sd is None or isclose(sd, known.sd)):
        return known
    if sd is None:
        sd = round(mean * (known.sd / known.mean if known and known.mean else ASSUMED_SPREAD), 2)
    return Demand.gamma(mean, sd)
