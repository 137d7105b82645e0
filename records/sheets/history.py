"""A sheet of past requests: a row for each visit and category."""

from collections.abc import Iterator
from datetime import date

from records.learning.history import HistoryRow
from records.sheets.amounts import read_amounts
from records.sheets.cells import Cell, quoted
from records.sheets.columns import is_bare_amount
from records.sheets.dates import order_shown, read_date
from records.sheets.identity import read_categories
from records.sheets.names import Directory
from records.sheets.sheet import Sheet

_UNDERSTATED = (
    "the amount is what was delivered, not what was requested. That understates need wherever "
    "the truck ran short, so what is learned from it may be too low."
)


def history_in(sheet: Sheet, *, unit: str, agencies: Directory, today: date) -> list[HistoryRow]:
    """One row for each visit and category, in the sheet's order."""
    if not sheet.cells.keys() & {"requested", "delivered"}:
        sheet.refuse_for_lack_of("requested")
    columns = zip(
        sheet.read("agency", agencies.find, needed=True),
        read_categories(sheet),
        _dates(sheet, today),
        _amounts(sheet, unit),
        strict=True,
    )
    visits: dict[tuple[str, str, date], int] = {}
    rows: list[HistoryRow] = []
    numbers, repeated = [], []
    for index, (agency, category, day, amount) in enumerate(columns):
        if not (agency and day and amount and sheet.is_sound(index)):
            continue
        row = HistoryRow(agency, category, day, *amount)
        if (earlier := visits.setdefault(row[:3], len(rows))) == len(rows):
            rows.append(row)
            numbers.append(sheet.numbers[index])
        elif rows[earlier] == row:
            repeated.append(sheet.numbers[index])
        else:
            detail = f"Row {numbers[earlier]} gives another amount for this agency and date."
            sheet.fault(index, "date", f"{detail} Keep one row, or give each its category.")
    sheet.refuse_if_faulty()
    sheet.warn(repeated, "the same as an earlier row, so counted once.")
    sheet.warn([at for at, row in zip(numbers, rows, strict=True) if row.delivered], _UNDERSTATED)
    header = sheet.layout.columns.get("requested")
    if header and "requested" not in sheet.options.columns and is_bare_amount(header):
        sheet.warnings.append(
            f"{quoted(header)} is taken as what was requested. If it is what was handed over, "
            'which understates need, map it to "delivered".'
        )
    return rows


def _dates(sheet: Sheet, today: date) -> list[date | None]:
    order = sheet.options.date_order or order_shown(set(sheet.cells["date"]))

    def past_date(cell: Cell) -> date:
        if (day := read_date(cell, order)) > today:
            raise ValueError(f"{day} is in the future. History holds visits that took place.")
        return day

    return sheet.read("date", past_date, needed=True)


def _amounts(sheet: Sheet, unit: str) -> Iterator[tuple[float, bool] | None]:
    """Each row's request or, failing that, its delivery, with True if it is the delivery."""
    if "requested" in sheet.cells and "delivered" in sheet.cells:
        # Beside a request the delivery is not used, so whatever it holds is no fault.
        pairs = zip(sheet.cells["requested"], sheet.cells["delivered"], strict=True)
        sheet.cells["delivered"] = [given if asked == "" else "" for asked, given in pairs]
    requests, deliveries = read_amounts(sheet, ("requested", "delivered"), unit)
    column = "requested" if "requested" in sheet.cells else "delivered"
    for index, (requested, delivered) in enumerate(zip(requests, deliveries, strict=True)):
        if requested is not None:
            yield requested, False
        elif delivered is not None:
            yield delivered, True
        else:
            if sheet.is_sound(index):
                detail = "This is empty. Write 0 for a request of nothing, or delete the row."
                sheet.fault(index, column, detail)
            yield None
