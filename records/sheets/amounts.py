"""A sheet's amounts, in the food bank's unit."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from records.limits import MAX_AMOUNT
from records.sheets.cells import Cell, quoted, text_of
from records.sheets.notation import Notation
from records.sheets.people import are_people, cure, sign_of_people
from records.sheets.sheet import Sheet
from records.sheets.units import convert, is_weight, unit_in, weight_in
from records.units import unit_named

_PEOPLE = "people"


def read_amounts(sheet: Sheet, columns: Sequence[str], unit: str) -> list[list[float | None]]:
    """The amounts in each of `columns`, which share one way of writing numbers.

    The nearest word settles an amount's unit: in its cell, its row's unit column, its header, the
    user's options, a neighbouring header, the title. With none it is in the food bank's `unit`.
    """
    unit = unit_named(unit)
    cells = {cell for column in columns for cell in sheet.cells.get(column, ())}
    notation = Notation.of(cells, sheet.options.decimal_mark, sheet.delimiter)
    if sheet.is_export and sheet.delimiter != ";":  # semicolons show that it was saved again
        notation = replace(notation, mark=notation.mark or "point")
    name_of = cache(unit_named)

    def quantity(cell: Cell) -> tuple[float, str]:
        number, word = notation.read(cell)
        return number, name_of(word)

    quantities = [sheet.read(column, quantity) for column in columns]
    row_units = sheet.read("unit", lambda cell: name_of(text_of(cell)))
    header_units = [unit_in(sheet.captions.get(column, "")) for column in columns]
    sheet_unit = (
        name_of(sheet.options.unit or "")
        or next(filter(None, header_units), None)
        or weight_in(sheet.title)
    )
    in_cells = {each[1] for column in quantities for each in column if each}.union(row_units)
    # Beside "10 kg", a bare 12 is as likely to be in kilograms as in the food bank's pounds.
    rivals = sorted({each for each in in_cells if each and _converts(each, unit)})
    fallback = sheet_unit or (None if rivals else unit)
    per_person = sheet.options.per_person if sheet.kind != "routes" else None
    if cells - {""} and sheet.kind != "routes":
        fallback = _PEOPLE if per_person and not any(header_units) else fallback
        _notice_people(sheet, columns, unit, has_unit=bool(sheet_unit or in_cells - {"", None}))

    amounts: list[list[float | None]] = [[None] * len(sheet) for _ in columns]
    converted = set()
    for column, read, header_unit, out in zip(
        columns, quantities, header_units, amounts, strict=True
    ):
        for index, each in enumerate(read):
            if each is None:
                continue
            if not (written := each[1] or row_units[index] or header_unit or fallback):
                detail = f"This has no unit, and other amounts are in {rivals[0]}."
                sheet.fault(index, column, f"{detail} Add one, or choose the sheet's unit.")
                continue
            try:
                out[index] = _checked(_converted(each[0], written, unit, per_person))
                converted.add(written)
            except ValueError as error:
                sheet.fault(index, column, str(error))
    sheet.warnings += [
        f"Amounts in {each} were converted to {unit}."
        for each in sorted(converted)
        if _converts(each, unit)
    ]
    return amounts


def _notice_people(sheet: Sheet, columns: Sequence[str], unit: str, *, has_unit: bool) -> None:
    if per_person := sheet.options.per_person:
        sheet.counts_people = True
        sheet.warnings.append(f"Each person or household is taken to get {per_person:g} {unit}.")
    elif not has_unit and not are_people(unit):
        header = next((sheet.captions[each] for each in columns if each in sheet.captions), "")
        if sign := sign_of_people(header, sheet.remarks):
            sheet.counts_people = True
            sheet.warnings.append(
                f"The sheet seems to count people ({quoted(sign)}), and its figures are read as "
                f"{unit}. How many {unit} does a person get? Give that as the amount per person."
            )


def _converted(amount: float, written: str, unit: str, per_person: float | None) -> float:
    if per_person and is_weight(written):
        raise ValueError(f"This is in {written}, not people. Give no amount per person.")
    if not are_people(written) or written == unit:
        return convert(amount, written, unit)
    if not per_person:
        raise ValueError(f"This counts {written}. {cure(unit)}")
    return round(amount * per_person, 2)


def _converts(unit: str, to: str) -> bool:
    """Whether it is another unit, and one that can be turned into `to`."""
    try:
        return convert(1, unit, to) != 1
    except ValueError:
        return False


def _checked(amount: float) -> float:
    if not 0 <= amount <= MAX_AMOUNT:
        raise ValueError(f"{amount:,.15g} is not an amount from 0 to {MAX_AMOUNT:,}.")
    return abs(amount)  # -0 is 0
