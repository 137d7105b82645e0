"""Where a sheet's table starts, and which header is which column."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from records.errors import Fault
from records.sheets.cells import MAX_COLUMNS, Cell, Grid, Row, quoted, text_of
from records.sheets.columns import COLUMNS, Kind, header_words

_SAMPLE_ROWS = 5


@dataclass(frozen=True)
class Layout:
    """What a user needs to see in order to choose a sheet and map its columns."""

    sheet: str | None
    sheets: tuple[str, ...]
    header_row: int
    headers: tuple[str, ...]
    """One for each column and all different: an empty or repeated header gains its number."""
    sample: tuple[tuple[str, ...], ...]
    """The first rows below the headers, as they are written."""
    columns: Mapping[str, str]
    """From a column's name here to its header."""
    faults: tuple[Fault, ...]
    """What a mapping has to settle before the sheet can be read."""


def is_header(kind: Kind, mapping: Mapping[str, str], cell: Cell) -> bool:
    if not isinstance(cell, str) or not (text := text_of(cell)):
        return False
    words = header_words(text)
    return any(text.casefold() == text_of(header).casefold() for header in mapping.values()) or any(
        column.rank(words) is not None for column in COLUMNS[kind]
    )


def find_layout(kind: Kind, grid: Grid, top: Sequence[Row], mapping: Mapping[str, str]) -> Layout:
    """`top` holds the first rows of `grid`."""
    number, cells = _header_row(kind, top, mapping)
    written = [text_of(cell) for cell in cells[:MAX_COLUMNS]]
    headers = _distinct(written)
    chosen, faults = _mapped(kind, headers, mapping, number)
    recognised, doubts = _recognised(
        kind,
        {header: text for header, text in zip(headers, written, strict=True) if text},
        {name: chosen.get(name, "") for name in mapping},
        number,
    )
    found = recognised | chosen
    columns = {column.name: found[column.name] for column in COLUMNS[kind] if column.name in found}
    faults = [*faults, *doubts] or [
        missing(column.name, column.meaning, headers, number)
        for column in COLUMNS[kind]
        if column.required and column.name not in columns
    ]
    below = [row[: len(headers)] for at, row in top if at > number][:_SAMPLE_ROWS]
    sample = tuple(tuple(map(text_of, row + [""] * (len(headers) - len(row)))) for row in below)
    return Layout(grid.sheet, grid.sheets, number, headers, sample, columns, tuple(faults))


def missing(name: str, meaning: str, headers: Sequence[str], row: int) -> Fault:
    return Fault(
        name,
        f'No column was recognised as "{meaning}". Give one the header "{name}", or map one of '
        f"these to it: {', '.join(map(quoted, headers))}.",
        row,
    )


def _header_row(kind: Kind, top: Sequence[Row], mapping: Mapping[str, str]) -> Row:
    """The first row with the most header words. Failing that, the first nearly as wide as most."""

    def known(row: Row) -> int:
        return sum(is_header(kind, mapping, cell) for cell in set(row[1][:MAX_COLUMNS]))

    def filled(row: Row) -> int:
        return len(row[1]) - row[1].count("")

    # One word proves little: a title may be "Agencies", and a stop may be called "Pantry".
    if known(best := max(top, key=known)) > 1:
        return best
    [(width, _)] = Counter(map(filled, reversed(top))).most_common(1)
    return next(row for row in top if filled(row) > width * 2 / 3)


def _distinct(written: Sequence[str]) -> tuple[str, ...]:
    counts = Counter(text.casefold() for text in written)
    return tuple(
        text if text and counts[text.casefold()] == 1 else f"{text} (column {at})".strip()
        for at, text in enumerate(written, start=1)
    )


def _mapped(
    kind: Kind, headers: Sequence[str], mapping: Mapping[str, str], row: int
) -> tuple[dict[str, str], list[Fault]]:
    names = [column.name for column in COLUMNS[kind]]
    by_text = {header.casefold(): header for header in headers}
    chosen, faults = {}, []
    for name, header in mapping.items():
        if name not in names:
            detail = f"{quoted(name)} is not a column of {kind}. Choose: {', '.join(names)}."
            faults.append(Fault("columns", detail))
        elif found := by_text.get(text_of(header).casefold()):
            chosen[name] = found
        elif header:
            choices = ", ".join(map(quoted, headers))
            faults.append(Fault(name, f"No header is {quoted(header)}. Choose: {choices}.", row))
    return chosen, faults


def _recognised(
    kind: Kind, written: Mapping[str, str], settled: Mapping[str, str], row: int
) -> tuple[dict[str, str], list[Fault]]:
    """Each column in turn takes the free header that fits it best."""
    free = {h: header_words(text) for h, text in written.items() if h not in settled.values()}
    found, faults = {}, []
    for column in COLUMNS[kind]:
        ranks = {h: rank for h, words in free.items() if (rank := column.rank(words)) is not None}
        if column.name in settled or not ranks:
            continue
        best = [header for header, rank in ranks.items() if rank == min(ranks.values())]
        if len(best) == 1 or column.descriptive:
            found[column.name] = best[0]
            del free[best[0]]
        else:
            rivals = " and ".join(map(quoted, best))
            detail = f'{rivals} could each be "{column.meaning}". Map the one to use.'
            faults.append(Fault(column.name, detail, row))
    return found, faults
