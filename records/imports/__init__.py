"""The one way in for spreadsheets, whether from the API, the command line or a page.

A file is read and checked in full, and compared with what is stored, before anything is locked.
Only what differs is then written, in one transaction, with what it takes to undo it.
"""

from records.food_bank import FoodBank
from records.imports import agencies, history, routes, stored
from records.imports.summary import Summary
from records.imports.undo import undo_import
from records.sheets import Kind, Layout, SheetOptions, outline_sheet
from records.sheets.table import open_sheet

__all__ = ["Summary", "import_sheet", "outline", "undo_import"]

_IMPORTERS = {"agencies": agencies.take, "routes": routes.take, "history": history.take}


def import_sheet(
    bank: FoodBank,
    kind: Kind,
    data: bytes,
    options: SheetOptions | None = None,
    *,
    filename: str = "",
    dry_run: bool = False,
) -> Summary:
    """Store all of a file, or raise `InvalidError` or `TooLargeError` and store none of it."""
    known = stored.known(bank, kind)
    sheet = open_sheet(kind, data, options or SheetOptions(), known)
    return _IMPORTERS[kind](bank, sheet, known, filename, dry_run=dry_run)


def outline(bank: FoodBank, kind: Kind, data: bytes, options: SheetOptions) -> Layout:
    """After a refusal, the headers from which to offer a mapping."""
    return outline_sheet(kind, data, options, stored.known(bank, kind))
