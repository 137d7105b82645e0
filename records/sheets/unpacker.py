"""The child process of `workbook`. It imports nothing of Fairstop, so that it starts at once.

In: the arguments of `_messages`, as JSON.
Out: a line of JSON that names the sheets, then `[row number, cells]` for each row with content.
"""

import datetime
import json
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

import orjson
from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

MAX_MEMORY_BYTES = 450 * 2**20
MAX_OUTPUT_BYTES = 100 * 2**20
MAX_CELL_LENGTH = 32_767  # as in Excel


def main() -> None:
    _cap_memory()
    written = 0
    for message in _messages(**json.load(sys.stdin)):
        written += sys.stdout.buffer.write(orjson.dumps(message) + b"\n")
        if written > MAX_OUTPUT_BYTES:
            raise MemoryError


def _cap_memory() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError):  # macOS has no such cap, and a lower one may be in force
            resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))


def _messages(path: str, sheet: str | None, likely_name: str, most: int) -> Iterator[object]:
    try:
        workbook = CalamineWorkbook.from_path(path)
    except PasswordError:
        yield {"refusal": "password"}
        return
    names = [
        each.name
        for each in workbook.sheets_metadata
        if each.typ == SheetTypeEnum.WorkSheet and each.visible == SheetVisibleEnum.Visible
    ]
    if sheet:
        candidates = [name for name in names if name.strip().lower() == sheet.strip().lower()]
    else:
        candidates = sorted(names, key=lambda name: not re.search(likely_name, name.lower()))
    sheets = map(workbook.get_sheet_by_name, candidates)
    chosen = next((each for each in sheets if sheet or each.start), None)
    yield {"sheet": chosen and chosen.name, "sheets": names}
    if chosen and chosen.start:
        yield from islice(_rows(chosen, left=chosen.start[1]), most)


def _rows(sheet: CalamineSheet, left: int) -> Iterator[tuple[int, list[str | float]]]:
    # A cell merged downwards shows its value beside every row that it spans.
    last_merged_row: dict[int, dict[int, int]] = {}
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        last_merged_row.setdefault(top, {})[column - left] = bottom
    carried: dict[int, tuple[int, str | float]] = {}
    for index, values in enumerate(sheet.iter_rows()):
        if values.count("") == len(values):
            continue
        cells = [_cell(value) for value in values]
        for column, bottom in last_merged_row.get(index, {}).items():
            if 0 <= column < len(cells):
                carried[column] = bottom, cells[column]
        if any(cell != "" for cell in cells):
            for column, (bottom, cell) in carried.items():
                if index <= bottom:
                    cells[column] = cell
            yield index + 1, cells


def _cell(value: Any) -> str | float:
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    # JSON has no NaN or infinity, so those go as text like everything else.
    if type(value) in (int, float) and abs(value) < float("inf"):
        return float(value)
    return str(value)[:MAX_CELL_LENGTH].strip()


if __name__ == "__main__":
    main()
