"""A table held column by column, which gathers the faults and warnings of whoever reads it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NoReturn, TypeVar

from records.errors import Fault, InvalidError
from records.sheets.cells import Cell
from records.sheets.columns import COLUMNS, Kind
from records.sheets.layout import Layout, missing
from records.sheets.options import SheetOptions

T = TypeVar("T")

MAX_FAULTS = 1_000
_ROWS_IN_WARNING = 5


@dataclass
class Sheet:
    """Methods take a row's index, from 0. Users are told its number in the spreadsheet."""

    kind: Kind
    layout: Layout
    options: SheetOptions
    delimiter: str | None
    title: str
    """The text above the headers."""
    captions: dict[str, str]
    """Each column's header, with the unit if one is written below it."""
    cells: dict[str, list[Cell]] = field(default_factory=dict)
    numbers: list[int] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _faults: list[Fault] = field(default_factory=list)
    _faulty_rows: set[int] = field(default_factory=set)

    def __len__(self) -> int:
        return len(self.numbers)

    def read(
        self, column: str, parse: Callable[[Cell], T], *, needed: bool = False
    ) -> list[T | None]:
        """A value for each row: None for an empty cell, or one where `parse` raised ValueError."""
        cells = self.cells.get(column, [""] * len(self))
        values: dict[Cell, T] = {}
        causes: dict[Cell, str] = {}
        # A long sheet repeats few names and dates, so each is parsed only once.
        for cell in dict.fromkeys(cells):
            try:
                if cell != "":
                    values[cell] = parse(cell)
                elif needed:
                    causes[cell] = "This is empty. Fill it in, or delete the row."
            except ValueError as error:
                causes[cell] = str(error)
                if len(causes) > MAX_FAULTS:
                    break
        if causes:
            for index, cell in enumerate(cells):
                if cell in causes:
                    self.fault(index, column, causes[cell])
        return list(map(values.get, cells))

    def fault(self, index: int, column: str, detail: str) -> None:
        if len(self._faults) == MAX_FAULTS:
            self._refuse(Fault("", f"Checking stopped after {MAX_FAULTS:,} faults."))
        header = self.layout.columns.get(column, column)
        self._faults.append(Fault(header, detail, self.numbers[index]))
        self._faulty_rows.add(index)

    def is_sound(self, index: int) -> bool:
        return index not in self._faulty_rows

    def warn(self, numbers: list[int], detail: str) -> None:
        """One warning for all the rows with these numbers, if there are any."""
        if numbers:
            shown = ", ".join(map(str, numbers[:_ROWS_IN_WARNING]))
            more = len(numbers) - _ROWS_IN_WARNING
            rows = f"{shown} and {more:,} more" if more > 0 else shown
            self.warnings.append(f"{'Rows' if numbers[1:] else 'Row'} {rows}: {detail}")

    def refuse_for_lack_of(self, column: str) -> NoReturn:
        meaning = next(each.meaning for each in COLUMNS[self.kind] if each.name == column)
        raise InvalidError([missing(column, meaning, self.layout.headers, self.layout.header_row)])

    def refuse_if_faulty(self) -> None:
        if self._faults:
            self._refuse()

    def _refuse(self, *closing: Fault) -> NoReturn:
        raise InvalidError([*sorted(self._faults, key=lambda fault: fault.row or 0), *closing])
