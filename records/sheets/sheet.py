"""A table held column by column, which gathers the faults and warnings of whoever reads it."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NoReturn, TypeVar

from records.errors import Fault, InvalidError
from records.lists import first_few
from records.sheets.cells import EMPTY, Cell, quoted, text_of
from records.sheets.columns import OWN_ID, Kind
from records.sheets.layout import Layout
from records.sheets.names import id_in
from records.sheets.options import SheetOptions

T = TypeVar("T")
Key = TypeVar("Key", bound=Hashable)

MAX_FAULTS = 1_000
REST = "rest"
"""A column of history's own: a number that is the same for rows whose unread cells are, or "" if
those are empty."""
SUM_OF_LINES = 0.5
"""Its value in a row that has "Total" in such a cell."""
_MOST_CAUSES = 10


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
    origins: list[str] = field(default_factory=list)
    """Where columns were turned into rows, the header that each row stood below."""
    remarks: list[str] = field(default_factory=list)
    """What is written round the table: in its title, between its rows and beside its headers."""
    warnings: list[str] = field(default_factory=list)
    counts_people: bool = False
    formats_zips: bool = False
    _is_lenient: bool = False
    _faults: list[Fault] = field(default_factory=list)
    _faulty_rows: set[int] = field(default_factory=set)

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def is_export(self) -> bool:
        return OWN_ID in self.layout.columns.values()

    def id_in(self, cell: Cell) -> str:
        """The API allows capitals in an id, which are kept only in Fairstop's own sheets."""
        id_ = id_in(cell)
        return text_of(cell) if self.is_export and text_of(cell).lower() == id_ else id_

    def header(self, column: str) -> str:
        return self.layout.columns.get(column, column)

    def column(self, name: str) -> list[Cell]:
        return self.cells.get(name) or [""] * len(self)

    def keep(self, indexes: Sequence[int]) -> None:
        """Keep just these rows, in this order. A row may be named more than once."""
        self.cells = {name: [cells[at] for at in indexes] for name, cells in self.cells.items()}
        self.numbers = [self.numbers[at] for at in indexes]
        self.origins = [self.origins[at] for at in indexes] if self.origins else []

    def empty(self, columns: Collection[str], words: Collection[str]) -> None:
        """Empty each cell of these columns that holds one of the lower-case words."""
        for name in self.cells.keys() & columns:
            self.cells[name] = ["" if str(c).casefold() in words else c for c in self.cells[name]]

    def repeat_down(self, first: str, *others: str) -> None:
        """A row that is empty in all these columns gets the cells of the row above."""
        columns = [self.cells[name] for name in (first, *others) if name in self.cells]
        for index, cell in enumerate(self.cells[first]):
            if cell == "" and index and all(cells[index] == "" for cells in columns):
                for cells in columns:
                    cells[index] = cells[index - 1]

    def part(self, indexes: Sequence[int], cells: dict[str, list[Cell]]) -> "Sheet":
        """Other cells for these rows, as a sheet whose faults and warnings are this one's."""
        return replace(self, cells=cells, numbers=[self.numbers[at] for at in indexes], origins=[])

    @contextmanager
    def leniently(self) -> Iterator["Sheet"]:
        """This sheet, with warnings for faults. It is for columns that an import can do without."""
        lenient = replace(self, _is_lenient=True, _faults=[], _faulty_rows=set())
        yield lenient
        rows = defaultdict(list)
        for fault in lenient._faults:
            rows[f"{quoted(fault.field)} is not read. {fault.detail}"].append(fault.row or 0)
        for detail, numbers in list(rows.items())[:_MOST_CAUSES]:
            self.warn(numbers, detail)
        rest = [number for numbers in list(rows.values())[_MOST_CAUSES:] for number in numbers]
        self.warn(sorted(rest), "more cells like these are not read.")

    def read(
        self, column: str, parse: Callable[[Cell], T], *, needed: bool = False
    ) -> list[T | None]:
        """A value for each row: None for an empty cell, or one where `parse` raised ValueError."""

        def value(cell: Cell) -> T | None:
            if cell == "" and needed:
                raise ValueError(EMPTY)
            return None if cell == "" else parse(cell)

        return self.read_each(column, self.column(column), value)

    def read_each(
        self, column: str, keys: Sequence[Key], parse: Callable[[Key], T]
    ) -> list[T | None]:
        """Like `read`, from a key for each row, such as two of its cells."""
        values: dict[Key, T] = {}
        causes: dict[Key, str] = {}
        # A long sheet repeats few names and dates, so each is parsed only once.
        for key in dict.fromkeys(keys):
            try:
                values[key] = parse(key)
            except ValueError as error:
                causes[key] = str(error)
                if len(causes) > MAX_FAULTS and not self._is_lenient:
                    break
        if causes:
            for index, key in enumerate(keys):
                if key in causes:
                    self.fault(index, column, causes[key])
        return list(map(values.get, keys))

    def fault(self, index: int, column: str, detail: str) -> None:
        if len(self._faults) == MAX_FAULTS and not self._is_lenient:
            self._refuse(Fault("", f"Checking stopped after {MAX_FAULTS:,} faults."))
        is_unfolded = self.origins and column and column not in self.layout.columns
        header = self.origins[index] if is_unfolded else self.header(column)
        self._faults.append(Fault(header, detail, self.numbers[index]))
        self._faulty_rows.add(self.numbers[index])

    def is_sound(self, index: int) -> bool:
        return self.numbers[index] not in self._faulty_rows

    def warn(self, numbers: Sequence[int], detail: str) -> None:
        """One warning for all the rows with these numbers, if there are any."""
        if numbers := list(dict.fromkeys(numbers)):
            rows = first_few(numbers)
            self.warnings.append(f"{'Rows' if numbers[1:] else 'Row'} {rows}: {detail}")

    def refuse_if_faulty(self) -> None:
        if self._faults:
            self._refuse()

    def _refuse(self, *closing: Fault) -> NoReturn:
        faults = sorted(dict.fromkeys(self._faults), key=lambda fault: fault.row or 0)
        raise InvalidError([*faults, *closing])
