"""Spreadsheets as people save them, read into records. Nothing here touches the database.

A file of any format becomes a `Grid` of cells (`delimited`, `workbook`). `layout` finds its
headers and `table` its rows, which gives a `Sheet`. `agencies`, `routes` and `history` read that.
`writer` goes the other way, from rows to a file.
"""

from records.sheets.agencies import AgencyRow, read_agencies
from records.sheets.columns import COLUMNS, Kind
from records.sheets.estimates import estimate_from_range
from records.sheets.layout import Layout
from records.sheets.options import SheetOptions
from records.sheets.table import outline_sheet
from records.sheets.templates import template

__all__ = [
    "COLUMNS",
    "AgencyRow",
    "Kind",
    "Layout",
    "SheetOptions",
    "estimate_from_range",
    "outline_sheet",
    "read_agencies",
    "template",
]
