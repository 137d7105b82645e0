"""Rows from CSV and TSV text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from records.errors import Fault, InvalidError, TooLargeError
from records.sheets.cells import LIKE_A_FORMULA, MAX_COLUMNS, Grid, Row
from records.sheets.encoding import decode

_DELIMITERS = "\t;,|"
_SAMPLE_CHARACTERS = 2**16
_SAMPLE_ROWS = 30
# Excel pads some files with empty rows down to its own last row, but never further.
_MAX_LINES = 2**20
_MAX_LINE_LENGTH = 2**18
_OTHER_FORMAT = re.compile(r"\s*(%PDF|<[?!]|<html|<table|\{\\rtf|[{\[]\s*[{\"])", re.IGNORECASE)


def read_delimited(data: bytes, is_header: Callable[[str], bool]) -> Grid:
    """`is_header` helps to tell the delimiter: the right one brings out known header words."""
    text = decode(data)
    if _OTHER_FORMAT.match(text):
        raise InvalidError.at(
            "", "The file is a document or a web page, not a table. Save it as xlsx or CSV."
        )
    sample = text[:_SAMPLE_CHARACTERS]
    delimiter = max(_DELIMITERS, key=lambda each: _fit(sample, each, is_header))
    return Grid(_rows(text, delimiter), delimiter=delimiter)


def _fit(sample: str, delimiter: str, is_header: Callable[[str], bool]) -> tuple[int, int, int]:
    """The most header words in one row, then how many rows are alike in width, then that width."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        reader = csv.reader(_lines(sample), delimiter=delimiter, skipinitialspace=True)
        rows.extend(islice((cells for cells in reader if len(cells) > 1), _SAMPLE_ROWS))
    if not rows:
        return 0, 0, 0
    [(width, alike)] = Counter(map(len, rows)).most_common(1)
    return max(sum(map(is_header, set(cells[:MAX_COLUMNS]))) for cells in rows), alike, width


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    # Strict, or a quote left open would swallow the rows below it. That mode also refuses the
    # harmless space after a closing quote, so drop it first.
    text = re.sub(rf'" +(?=[{delimiter}\r\n]|\Z)', '"', text)
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, cells in enumerate(reader, start=1):
            if "".join(cells).strip("\0\x1a \t\xa0") and not cells[0].startswith("```"):
                yield number, [_unguarded(cell) if "'" in cell else cell.strip() for cell in cells]
    except csv.Error:
        detail = 'A quotation mark (") is out of place or never closed. Remove or close it.'
        raise InvalidError([Fault("", detail, number + 1)]) from None


def _unguarded(cell: str) -> str:
    """The cell without the apostrophe that kept it from being a formula."""
    cell = cell.strip()
    return cell[1:].strip() if cell.startswith("'") and LIKE_A_FORMULA.match(cell) else cell


def _lines(text: str) -> Iterator[str]:
    # StringIO would hold four bytes for every character.
    with io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8") as lines:
        for count, line in enumerate(lines, start=1):
            if count > _MAX_LINES:
                raise TooLargeError(f"The file has more than {_MAX_LINES:,} lines. Split it.")
            if len(line) > _MAX_LINE_LENGTH:
                raise TooLargeError(
                    f"Line {count:,} is longer than {_MAX_LINE_LENGTH:,} characters. "
                    "Delete the columns that are not needed."
                )
            yield line
