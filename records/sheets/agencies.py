"""A sheet of agencies: a row for each, or a row for each of its categories."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import isclose

from policy_tables import Demand
from records.limits import MAX_CATEGORIES, MAX_NAME_LENGTH, MAX_TEXT_LENGTH
from records.sheets.amounts import read_amounts
from records.sheets.cells import Cell, lines_of, quoted, text_of, within
from records.sheets.estimates import ASSUMED_SPREAD, estimate_from_range, split_range
from records.sheets.identity import agreed, group_rows, read_categories
from records.sheets.names import Directory
from records.sheets.options import SheetOptions
from records.sheets.sheet import Sheet
from records.sheets.table import open_sheet

_FIGURES = ("mean", "sd", "low", "high")


@dataclass(frozen=True)
class AgencyRow:
    """An agency as a sheet gives it. None stands for what the sheet does not say."""

    id: str
    name: str
    demand: dict[str, Demand]
    address: str | None
    phone: str | None
    notes: str | None
    latitude: float | None
    longitude: float | None


def read_agencies(
    data: bytes,
    *,
    unit: str = "lb",
    options: SheetOptions | None = None,
    warn: Callable[[str], object] | None = None,
) -> list[AgencyRow]:
    """The agencies in a CSV, TSV, xlsx, xls or ods file, in row order, with amounts in `unit`."""
    sheet = open_sheet("agencies", data, options or SheetOptions())
    agencies = agencies_in(sheet, unit=unit, names={}, estimates={})
    if warn:
        for warning in sheet.warnings:
            warn(warning)
    return agencies


def agencies_in(
    sheet: Sheet,
    *,
    unit: str,
    names: Mapping[str, str],
    estimates: Mapping[str, Mapping[str, Demand]],
) -> list[AgencyRow]:
    """`names` and `estimates` are those of the agencies already stored, by id."""
    groups = group_rows(sheet, Directory("agency", names))
    if not sheet.cells.keys() & {"mean", "low", "high"} and not groups.keys() <= names.keys():
        sheet.refuse_for_lack_of("mean")
    demands = _demands(sheet, unit, {id_: rows for id_, (_, rows) in groups.items()}, estimates)
    addresses = _addresses(sheet)
    phones = sheet.read("phone", lambda cell: within(MAX_NAME_LENGTH, text_of(cell)))
    notes = sheet.read("notes", lambda cell: "\n".join(lines_of(cell)))
    latitudes = sheet.read("latitude", lambda cell: _degrees(cell, 90))
    longitudes = sheet.read("longitude", lambda cell: _degrees(cell, 180))
    agencies = [
        AgencyRow(
            id=id_,
            name=name,
            demand=demands[id_],
            address=agreed(sheet, "address", addresses, rows),
            phone=agreed(sheet, "phone", phones, rows),
            notes=_all_notes(sheet, notes, rows),
            latitude=agreed(sheet, "latitude", latitudes, rows),
            longitude=agreed(sheet, "longitude", longitudes, rows),
        )
        for id_, (name, rows) in groups.items()
    ]
    sheet.refuse_if_faulty()
    return agencies


def _demands(
    sheet: Sheet,
    unit: str,
    groups: Mapping[str, list[int]],
    stored: Mapping[str, Mapping[str, Demand]],
) -> dict[str, dict[str, Demand]]:
    _spread_out_ranges(sheet)
    figures = list(zip(*read_amounts(sheet, _FIGURES, unit), strict=True))
    categories = read_categories(sheet)
    demands: dict[str, dict[str, Demand]] = {id_: {} for id_ in groups}
    assumed = []
    for id_, rows in groups.items():
        first_rows: dict[str, int] = {}
        for index in filter(sheet.is_sound, rows):
            category = categories[index]
            known = stored.get(id_, {}).get(category)
            mean, sd, low, high = figures[index]
            if (first := first_rows.setdefault(category, index)) != index:
                detail = f"This agency's {category} is already in row {sheet.numbers[first]}."
                sheet.fault(index, "name", f"{detail} Keep one, or give each its category.")
            elif len(first_rows) > MAX_CATEGORIES:
                sheet.fault(index, "category", f"The limit is {MAX_CATEGORIES} categories.")
            elif id_ not in stored or any(each is not None for each in figures[index]):
                try:
                    demands[id_][category] = _estimate(mean, sd, low, high, known)
                except ValueError as error:
                    sheet.fault(index, "mean", str(error))
                if mean and (sd, low, known) == (None, None, None):
                    assumed.append(sheet.numbers[index])
    detail = f"nothing says how much the request varies, so {ASSUMED_SPREAD:.0%} is assumed."
    sheet.warn(sorted(assumed), f"{detail} Add low and high columns, or import history.")
    return demands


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


def _spread_out_ranges(sheet: Sheet) -> None:
    """Move "200 (120-300)" from the usual request's cell into the three columns."""
    for index, amounts in enumerate(sheet.read("mean", split_range)):
        if amounts:
            for column, amount in zip(("mean", "low", "high"), amounts, strict=True):
                if column not in sheet.cells:
                    sheet.cells[column] = [""] * len(sheet)
                sheet.cells[column][index] = amount


def _addresses(sheet: Sheet) -> list[str | None]:
    """One line, "street, city, state zip", from as many of these as the sheet has."""
    parts = [
        sheet.read(column, lambda cell: within(MAX_NAME_LENGTH, ", ".join(lines_of(cell))))
        for column in ("address", "city", "state", "zip")
    ]
    return [
        ", ".join(filter(None, [street, city, " ".join(filter(None, region))])) or None
        for street, city, *region in zip(*parts, strict=True)
    ]


def _all_notes(sheet: Sheet, notes: list[str | None], rows: list[int]) -> str | None:
    text = "\n".join(dict.fromkeys(filter(None, (notes[index] for index in rows))))
    try:
        return within(MAX_TEXT_LENGTH, text) or None
    except ValueError as error:
        sheet.fault(rows[0], "notes", str(error))
        return None


def _degrees(cell: Cell, limit: int) -> float:
    try:
        degrees = float(text_of(cell).replace(",", ".").replace("−", "-").removesuffix("°"))
    except ValueError:
        degrees = float("nan")
    if not -limit <= degrees <= limit:
        raise ValueError(f"{quoted(cell)} is not a number of degrees from -{limit} to {limit}.")
    return degrees
