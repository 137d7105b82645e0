"""The one way in for spreadsheets, whether from the API, the command line or a page.

A file is read and checked in full, and compared with what is stored, before anything is locked.
Only what differs is then written, in one transaction.
"""

from records.food_bank import FoodBank
from records.imports import agencies, history, routes
from records.imports.summary import Summary
from records.sheets import Kind, SheetOptions
from records.sheets.table import open_sheet

__all__ = ["Summary", "import_sheet"]

_IMPORTERS = {"agencies": agencies.take, "routes": routes.take, "history": history.take}


def import_sheet(
    bank: FoodBank,
    kind: Kind,
    data: bytes,
    options: SheetOptions | None = None,
    *,
    dry_run: bool = False,
) -> Summary:
    """Store all of a file, or raise `InvalidError` or `TooLargeError` and store none of it.

    After a refusal, `records.sheets.outline_sheet` gives the headers from which to offer a mapping.
    """
    sheet = open_sheet(kind, data, options or SheetOptions())
    return _IMPORTERS[kind](bank, sheet, dry_run=dry_run)
