"""A file's cells before anything is known of their meaning, and their text tidied."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

Cell = str | float
"""Only a workbook has numbers. Its dates arrive as ISO 8601 text, and an empty cell is ""."""

Row = tuple[int, list[Cell]]
"""The row's number as a spreadsheet shows it, and its cells."""

MAX_COLUMNS = 200
"""Columns further right are not read."""

LIKE_A_FORMULA = re.compile(r"'*\s*[-=+@＝＋－＠]")
"""Text that CSV holds behind an apostrophe, lest a spreadsheet work it out."""

EMPTY = "This is empty. Fill it in, or delete the row."

PLACEHOLDERS = frozenset(["?", "-", "–", "—", "n/a", "tbd", "tba", "unknown"])
"""What people write in a cell for which they have nothing, in lower case."""

_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u2060\ufeff]")
_QUOTED_LENGTH = 60


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything, to be read once."""

    rows: Iterator[Row]
    delimiter: str | None = None
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    formats_zips: bool = False
    """The workbook has the number format 00000, which shows 2134 as 02134."""


def lines_of(cell: Cell) -> list[str]:
    """The cell's lines as they look, without stray spaces and invisible characters."""
    if not isinstance(cell, str):
        return [f"{cell:.15g}"]
    visible = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
    return [" ".join(words) for line in visible.splitlines() if (words := line.split())]


def text_of(cell: Cell) -> str:
    return " ".join(lines_of(cell))


def within(length: int, text: str) -> str:
    if len(text) > length:
        raise ValueError(f"This is longer than {length:,} characters. Shorten it.")
    return text


def quoted(cell: Cell) -> str:
    """The cell as a message shows it."""
    text = text_of(cell)
    return f'"{text}"' if len(text) <= _QUOTED_LENGTH else f'"{text[:_QUOTED_LENGTH]}…"'
