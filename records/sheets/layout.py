"""Where a sheet's table starts, and which header is which column."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from records.errors import Fault
from records.sheets import measures, people
from records.sheets.across import Across, find_across
from records.sheets.cells import MAX_COLUMNS, Cell, Grid, Row, quoted, text_of
from records.sheets.columns import AMOUNTS, COLUMNS, Column, Kind, column_of, header_words
from records.sheets.dates import is_date
from records.sheets.glimpse import Glimpse
from records.sheets.known import Known
from records.sheets.options import SheetOptions
from records.sheets.recognition import Recognition
from records.sheets.units import is_weight
from records.units import unit_named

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
    across: tuple[Across, ...]
    warnings: tuple[str, ...]
    unread: tuple[Glimpse, ...]


def is_header(kind: Kind, mapping: Mapping[str, str], cell: Cell) -> bool:
    if not isinstance(cell, str) or not (text := text_of(cell)):
        return False
    words = header_words(text)
    return any(text.casefold() == text_of(header).casefold() for header in mapping.values()) or any(
        column.rank(words) is not None for column in COLUMNS[kind]
    )


def find_layout(
    kind: Kind, grid: Grid, top: Sequence[Row], options: SheetOptions, known: Known
) -> Layout:
    """`top` holds the first rows of `grid`."""
    number, cells = _header_row(kind, top, options.columns)
    written = [text_of(cell) for cell in cells[:MAX_COLUMNS]]
    headers = _distinct(written)
    below = [(row + [""] * len(headers))[: len(headers)] for at, row in top if at > number]
    glimpses = {
        header: Glimpse(header, text, tuple(row[place] for row in below))
        for place, (header, text) in enumerate(zip(headers, written, strict=True))
    }
    chosen, faults = _mapped(kind, headers, options.columns, number)
    seen = Recognition(
        kind,
        known,
        number,
        title=" ".join(text_of(cell) for at, row in top if at < number for cell in row if cell),
        free=[each for each in glimpses.values() if each.header not in chosen.values()],
        settled={name: glimpses.get(chosen.get(name, "")) for name in options.columns},
    )
    seen.recognise(counting_people=options.per_person is not None)
    across = find_across(seen)
    _check_amounts(seen)
    if across and any(cells[MAX_COLUMNS:]):
        seen.ask("", f"The sheet has more than {MAX_COLUMNS} columns. Split it.")
    columns = {c.name: each.header for c in COLUMNS[kind] if (each := seen.column(c.name))}
    given = {*columns, *(name for each in across for name in (each.heads, each.holds))}
    lacking = [column for column in COLUMNS[kind] if column.required and column.name not in given]
    read = {*columns.values(), *(each.header for each in across)}
    return Layout(
        grid.sheet,
        grid.sheets,
        number,
        headers,
        sample=tuple(tuple(map(text_of, row)) for row in below[:_SAMPLE_ROWS]),
        columns=columns,
        faults=(*faults, *seen.faults) or tuple(_missing(c, headers, number) for c in lacking),
        across=tuple(across),
        warnings=tuple(seen.warnings),
        unread=tuple(each for each in glimpses.values() if each.header not in read),
    )


def no_amounts(kind: Kind, layout: Layout, unit: str) -> Fault:
    """The refusal of a sheet with no amounts, with the cure that its headers show."""
    column = column_of(kind, AMOUNTS[kind][0])
    detail = _missing(column, layout.headers, layout.header_row).detail
    for glimpse in filter(measures.may_be_amount, layout.unread):
        if measures.is_total(glimpse):
            detail += f" {measures.NOT_A_REQUEST}: divide {quoted(glimpse.header)} by the visits."
            break
        if people.words_without_people(glimpse.written):
            detail = f"{quoted(glimpse.header)} counts people. {people.cure(unit)}"
            break
    if kind == "agencies":
        detail += f' Or leave "{column.name}" out, to import the agencies with no estimate.'
    return Fault(column.name, detail, layout.header_row)


def _missing(column: Column, headers: Sequence[str], row: int) -> Fault:
    return Fault(
        column.name,
        f'No column was recognised as "{column.meaning}". Give one the header "{column.name}", or '
        f"map one of these to it: {', '.join(map(quoted, headers))}.",
        row,
    )


def _check_amounts(seen: Recognition) -> None:
    """Ask about a column of amounts that may be something else, unless the user chose it."""
    name = next((name for name in AMOUNTS[seen.kind] if seen.column(name)), "")
    if seen.kind == "routes" or not (amount := seen.column(name)):
        return
    unit, units = seen.known.unit, seen.found.get("unit")
    is_a_count = units and not all(is_weight(unit_named(each)) for each in units.values)
    if is_a_count and is_weight(unit) and any(each.says("qty|quantity") for each in seen.free):
        seen.give_up("unit")  # it says what the quantity counts, which is not read
    if name in seen.settled:
        return
    delivered = seen.column("delivered")
    others = [*seen.free, delivered] if delivered and delivered != amount else seen.free
    title = seen.title if seen.kind == "agencies" else None
    if doubt := (
        measures.doubt_of_total(amount, others, title)
        or (not units and seen.kind == "history" and measures.doubt_of_count(amount, others, unit))
    ):
        seen.ask(name, doubt)
    else:
        seen.warnings += measures.remarks(amount, others, None if units else unit)


def _header_row(kind: Kind, top: Sequence[Row], mapping: Mapping[str, str]) -> Row:
    """The first row with the most header words. Failing that, the first nearly as wide as most."""

    def known(row: Row) -> int:
        return sum(is_header(kind, mapping, cell) for cell in set(row[1][:MAX_COLUMNS]))

    def filled(row: Row) -> int:
        return len(row[1]) - row[1].count("")

    # One word proves little: a title may be "Agencies", and a stop may be called "Pantry".
    if known(best := max(top, key=known)) > 1:
        return best
    if kind == "history" and (dated := next(filter(_is_row_of_dates, top), None)):
        return dated
    [(width, _)] = Counter(map(filled, reversed(top))).most_common(1)
    return next(row for row in top if filled(row) > width * 2 / 3)


def _is_row_of_dates(row: Row) -> bool:
    texts = [cell for cell in row[1][:MAX_COLUMNS] if isinstance(cell, str) and not cell.isdigit()]
    return 1 < sum(map(is_date, texts)) >= len(row[1][:MAX_COLUMNS]) - 1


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
