"""Rows as CSV or xlsx. A name such as =1+1 must never become a formula in either format."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple, TypeAlias

from records.errors import TooLargeError
from records.sheets.cells import LIKE_A_FORMULA

Value: TypeAlias = str | float | date | None
Rows: TypeAlias = Iterable[Sequence[Value]]
"""The headers come first. The rows are read once, so they need not all be in memory."""

CSV_TYPE = "text/csv"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_MAX_XLSX_ROWS = 2**20
_ROWS_MEASURED = 200
_MAX_WIDTH = 55


class File(NamedTuple):
    name: str
    content_type: str
    content: bytes


class _AllDigits(float):
    """XlsxWriter formats a number with 16 digits, and some need 17 to be read back the same."""

    def __format__(self, _: str) -> str:
        return plain(self)


def plain(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(number)).removesuffix(".0")


def as_csv(stem: str, rows: Rows) -> File:
    """With the byte-order mark without which Excel would not take it for UTF-8."""
    content = io.BytesIO()
    with io.TextIOWrapper(content, "utf-8-sig", newline="", write_through=True) as text:
        # Quoted text also stays in one cell where Excel splits on semicolons.
        writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerows(map(_for_csv, row) for row in rows)
        return File(f"{stem}.csv", CSV_TYPE, content.getvalue())


def as_xlsx(stem: str, tabs: Mapping[str, Rows]) -> File:
    import xlsxwriter

    content = io.BytesIO()
    options = {"constant_memory": True, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(content, options) as book:
        bold = book.add_format({"bold": True})
        for title, rows in tabs.items():
            _fill(book.add_worksheet(title), rows, bold)
    return File(f"{stem}.xlsx", XLSX_TYPE, content.getvalue())


def _for_csv(value: Value) -> Value:
    """CSV cannot mark a cell as text. A leading apostrophe is the spreadsheets' own way to."""
    if isinstance(value, str):
        return f"'{value}" if LIKE_A_FORMULA.match(value) else value
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _fill(tab: Any, rows: Rows, header_format: Any) -> None:
    widths: dict[int, int] = {}
    for row, values in enumerate(rows):
        if row == _MAX_XLSX_ROWS:
            raise TooLargeError("That is more rows than a workbook holds. Choose fewer days.")
        for column, value in enumerate(values):
            if value not in (None, ""):
                _write(tab, (row, column), value, header_format if row == 0 else None)
                if row < _ROWS_MEASURED:
                    widths[column] = max(widths.get(column, 0), len(str(value)))
    for column, width in widths.items():
        tab.set_column(column, column, min(width + 2, _MAX_WIDTH))
    tab.freeze_panes(1, 1)


def _write(tab: Any, place: tuple[int, int], value: Any, text_format: Any) -> None:
    """The library's general `write` would take some text for a formula or a link."""
    if isinstance(value, date):
        tab.write_datetime(*place, value)
    elif not isinstance(value, str):
        tab.write_number(*place, _AllDigits(value))
    elif value.startswith("<r>") and value.endswith("</r>"):
        # The library would copy this into the file as markup of its own. In pieces it is escaped.
        tab.write_rich_string(*place, value[0], value[1], value[2:])
    else:
        tab.write_string(*place, value, text_format)
