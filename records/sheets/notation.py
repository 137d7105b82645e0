"""Numbers as people write them: 1,300 or 1.300,5 or 1 300, with or without a unit after them."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from records.sheets.cells import Cell, quoted, text_of

_QUANTITY = re.compile(r"([-+]?[\d.,][\d.,' ]{0,30}?(?:e[-+]?\d{1,3})?) ?([^\W\d_]+\.?|#)?", re.I)
_MARKS = {"point": ".", "comma": ","}
_FORMS = {
    name: re.compile(
        rf"[-+]?(?:[1-9]\d{{0,2}}(?:[{thousands}' ]\d{{3}})+|\d+|(?=[{mark}]\d))"
        rf"(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for name, mark, thousands in [("point", ".", ","), ("comma", ",", ".")]
}


@dataclass(frozen=True)
class Notation:
    """How one sheet writes numbers. 1,300 and 1.300 can each be read two ways."""

    mark: str | None
    """The decimal mark that the user chose, or that the sheet's other numbers show."""
    chosen: bool
    delimiter: str | None

    @classmethod
    def of(cls, cells: Iterable[Cell], chosen: str | None, delimiter: str | None) -> "Notation":
        if chosen:
            return cls(chosen, True, delimiter)
        shown: set[str] = set()
        for cell in cells:
            if isinstance(cell, str) and len(readings := _readings(_split(cell)[0])) == 1:
                shown.update(readings)
        # With both in one sheet, "1,30" is more likely a slip than a decimal.
        return cls("point" if "point" in shown else min(shown, default=None), False, delimiter)

    def read(self, cell: Cell) -> tuple[float, str]:
        """The number, and the word after it."""
        if not isinstance(cell, str):
            return cell, ""
        digits, word = _split(cell)
        if not (readings := _readings(digits)):
            raise ValueError(f"{quoted(cell)} is not a number. Write one such as 200.")
        if len(readings) == 2 and readings["point"] == readings["comma"]:
            return readings["point"], word
        mark = self.mark if self.chosen or len(readings) == 1 else self._likely_mark(digits)
        if mark is None:
            low, high = sorted(readings.values())
            raise ValueError(
                f"{quoted(cell)} could be {low:g} or {high:g}. Choose the decimal mark."
            )
        if mark not in readings:
            raise ValueError(
                f"{quoted(cell)} does not fit this sheet's decimal {mark}. Write it like the rest."
            )
        return readings[mark], word

    def _likely_mark(self, digits: str) -> str | None:
        """Semicolons between cells hint at decimal commas, and commas at decimal points."""
        if self.mark == "comma" and self.delimiter == ",":
            return None
        if self.mark:
            return self.mark
        if "," in digits:
            return None if self.delimiter == ";" else "point"
        return "point" if self.delimiter == "," and not digits.endswith("0") else None


def _split(cell: str) -> tuple[str, str]:
    text = unicodedata.normalize("NFKC", text_of(cell)).replace("’", "'").replace("−", "-")
    found = _QUANTITY.fullmatch(text)
    return (found[1], found[2] or "") if found else ("", "")


def _readings(digits: str) -> dict[str, float]:
    """The value under each decimal mark that can make sense of the digits."""
    return {
        name: float(re.sub(rf"[^\deE+\-{mark}]", "", digits).replace(mark, "."))
        for name, mark in _MARKS.items()
        if _FORMS[name].fullmatch(digits)
    }
