"""A column as the top of a file shows it: its header, and the first values below."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from records.sheets.cells import Cell, text_of
from records.sheets.columns import all_words, header_words
from records.sheets.names import Directory

_NUMBER = re.compile(r"(?i)(?:#|stop )?(\d[\d,]{0,15}(?:\.\d*)?) ?(?:[a-z]{1,10}\.?|#)?")
WHOLE_NUMBER = re.compile(r"(?i)(?:#|stop )?(\d+)(?:(?:\.0*)?(?:e\+?0+)?|st|nd|rd|th)?")


@dataclass(frozen=True)
class Glimpse:
    header: str
    """Unlike any other of the sheet."""
    written: str
    cells: tuple[Cell, ...]

    @cached_property
    def words(self) -> str:
        return header_words(self.written)

    @cached_property
    def values(self) -> list[str]:
        return [text for cell in self.cells if (text := text_of(cell))]

    @cached_property
    def numbers(self) -> list[float]:
        """Roughly, for comparing columns. Amounts are read with more care."""
        found = map(_NUMBER.fullmatch, self.values)
        return [float(each[1].replace(",", "")) for each in found if each]

    @property
    def size(self) -> float:
        return median([each for each in self.numbers if each] or [0])

    def says(self, pattern: str) -> bool:
        return bool(re.search(rf"\b({pattern})\b", all_words(self.written[:200])))

    def mostly(self, fits: Callable[[str], object]) -> bool:
        return 2 * sum(bool(fits(each)) for each in self.values) > len(self.values)

    def holds_amounts(self) -> bool:
        return 2 * len(self.numbers) > len(self.values)

    def holds_whole_numbers(self) -> bool:
        return self.mostly(WHOLE_NUMBER.fullmatch)

    def holds_names_from(self, directory: Directory) -> bool:
        return 2 * sum(map(directory.knows, self.values)) >= max(len(self.values), 1)
