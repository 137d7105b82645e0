"""A report as spreadsheets. A name such as =1+1 must never become a formula in either format."""

import csv
import io
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import xlsxwriter

from records.reports import Report

Cell: TypeAlias = str | float | None

CSV_TYPE = "text/csv"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

# For each table, the header over each attribute. A rate is written in percent.
_COLUMNS = {
    "agencies": {
        "name": "Agency",
        "category": "Category",
        "visits": "Visits",
        "skips": "Times skipped",
        "requested": "Requested ({unit})",
        "received": "Received ({unit})",
        "fill_rate": "Fill rate (%)",
        "lowest_fill_rate": "Lowest on a visit (%)",
    },
    "routes": {
        "name": "Route",
        "category": "Category",
        "runs": "Runs",
        "picked_up": "Picked up ({unit})",
        "delivered": "Handed over ({unit})",
        "lost": "Lost ({unit})",
        "left_over": "Left over ({unit})",
        "advised": "Deliveries with advice",
        "followed": "Advice followed",
        "followed_rate": "Advice followed (%)",
    },
    "donors": {
        "name": "Donor",
        "category": "Category",
        "pickups": "Pickups",
        "amount": "Picked up ({unit})",
    },
    "replay": {
        "name": "Policy",
        "min_fill_rate": "Average lowest fill rate (%)",
        "left_over": "Average left over ({unit})",
    },
}
_FORMULA_SIGNS = tuple("=+-@＝＋－＠")


class File(NamedTuple):
    name: str
    content_type: str
    content: bytes


def as_csv(report: Report, table: str) -> File:
    """With the byte-order mark without which Excel would not take it for UTF-8."""
    text = io.StringIO()
    # Quoted text also stays in one cell where Excel splits on semicolons.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows(map(_disarmed, row) for row in _rows(report, table))
    return File(f"{_stem(report)}-{table}.csv", CSV_TYPE, text.getvalue().encode("utf-8-sig"))


def as_xlsx(report: Report) -> File:
    """A tab for each table."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for table in _COLUMNS:
            sheet = book.add_worksheet(table.title())
            for row, cells in enumerate(_rows(report, table)):
                for column, cell in enumerate(cells):
                    # The general `write` would take some text for a formula or a link.
                    if isinstance(cell, str):
                        sheet.write_string(row, column, cell, bold if row == 0 else None)
                    elif cell is not None:
                        sheet.write_number(row, column, cell)
            sheet.freeze_panes(1, 1)
            sheet.autofit(400)
    return File(f"{_stem(report)}.xlsx", XLSX_TYPE, content.getvalue())


def _rows(report: Report, table: str) -> list[Sequence[Cell]]:
    columns = _COLUMNS[table]
    totals = report.replay.policies if table == "replay" else getattr(report, table)
    headers = [header.format(unit=report.unit) for header in columns.values()]
    return [headers, *([_cell(total, name) for name in columns] for total in totals)]


def _cell(total: object, name: str) -> Cell:
    value: Cell = getattr(total, name)
    if not isinstance(value, float):
        return value
    figure = round(100 * value, 1) if name.endswith("_rate") else round(value, 3)
    return int(figure) if figure.is_integer() else figure


def _disarmed(cell: Cell) -> Cell:
    """CSV cannot mark a cell as text. A leading apostrophe is the spreadsheets' own way to."""
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_SIGNS)
    return f"'{cell}" if is_formula else cell


def _stem(report: Report) -> str:
    return f"fairstop-{report.first}-to-{report.last}"
