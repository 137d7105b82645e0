"""From a file of any format to its table, less the titles and totals that people put round it."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice, pairwise

from records.errors import InvalidError, TooLargeError
from records.limits import MAX_NAME_LENGTH, MAX_ROWS, MAX_UPLOAD_BYTES, UPLOAD_TOO_LARGE
from records.sheets.cells import PLACEHOLDERS, Cell, Grid, Row, quoted, text_of
from records.sheets.columns import OWN_ID, Kind
from records.sheets.delimited import read_delimited
from records.sheets.known import Known
from records.sheets.layout import Layout, find_layout, is_header
from records.sheets.options import SheetOptions
from records.sheets.sections import take_out_headings
from records.sheets.sheet import REST, SUM_OF_LINES, Sheet
from records.sheets.unfolding import key_of, unfold
from records.sheets.units import UNIT_WORDS
from records.sheets.workbook import is_workbook, read_workbook

_TOP_ROWS = 30
_SHEET_NAMES = {"agencies": "agenc|site|partner", "routes": "route", "history": "histor|request"}
_OTHER_SHEETS_TRIED = 4
# "Total", "North total", "Total (lb)" and "Total for North", but not "Total Care Pantry".
_TOTAL = re.compile(
    rf"(?i)((.* |sub-?)?totals?|sum|average)( ?[:(\d].*| ({UNIT_WORDS}|weight|requested))?"
    r"|(sub-?|grand )?totals? ((for|of|all|[-–]) .*|.*\b(county|region|district))"
    r"|(total|all) (agencies|sites|partners)"
)
_PLACE = ("address", "suite", "building", "city", "state", "zip", "latitude", "longitude")
_UNIT_ONLY = re.compile(rf"(?i)[(\[]?(in )?({UNIT_WORDS})\.?[)\]]?")
_SPILLED = 'This has more cells than there are headers. Put quotes round a value such as "1,300".'
_SUM_LABELS = frozenset(
    spell(f"{whose}total{end}")
    for whose in ("", "sub", "sub-", "sub ", "grand ", "order ", "invoice ", "visit ", "day ")
    for spell in (str.lower, str.upper, str.title, str.capitalize)
    for end in ("", ":", "s", "s:", " lbs", " weight")
)


def outline_sheet(
    kind: Kind, data: bytes, options: SheetOptions | None = None, known: Known | None = None
) -> Layout:
    """The file's sheets and headers, even when columns are missing or rows are bad."""
    return _open(kind, data, options or SheetOptions(), known or Known())[0]


def open_sheet(kind: Kind, data: bytes, options: SheetOptions, known: Known) -> Sheet:
    layout, grid, top = _open(kind, data, options, known)
    if layout.faults:
        raise InvalidError(layout.faults)
    captions = {**layout.columns, **{key_of(each): each.header for each in layout.across}}
    places = {name: layout.headers.index(header) for name, header in captions.items()}
    above = [cells for number, cells in top if number < layout.header_row]
    (_, header), *below = top[len(above) :]
    if below and _holds_only_units(units := below[0][1]):
        del below[0]
        for name, place in places.items():
            captions[name] += "".join(f" {unit}" for unit in units[place : place + 1])
    title = " ".join(text_of(cell) for cells in above for cell in cells if cell)
    sheet = Sheet(kind, layout, options, grid.delimiter, title, captions)
    sheet.formats_zips = grid.formats_zips
    sheet.warnings += layout.warnings
    sheet.remarks += [title, *(each.written for each in layout.unread if not each.values)]
    lone = _fill(sheet, places, header, _body(sheet, places, header, chain(below, grid.rows)))
    if not sheet.is_export:  # no driver is called TBD, and no address has N/A for a line
        sheet.empty(("driver", "donors", *_PLACE), PLACEHOLDERS | {"none"})
    take_out_headings(sheet, lone, known)
    if layout.across:
        unfold(sheet)
    if not sheet:
        raise InvalidError.at("", "There are no rows with anything to import below the headers.")
    if len(layout.sheets) > 1 and not options.sheet:
        sheet.warnings.append(f"Only the sheet {quoted(layout.sheet or '')} was read.")
    return sheet


def _open(
    kind: Kind, data: bytes, options: SheetOptions, known: Known
) -> tuple[Layout, Grid, list[Row]]:
    def laid_out(grid: Grid) -> tuple[Layout, Grid, list[Row]]:
        if not (top := list(islice(grid.rows, _TOP_ROWS))):
            raise InvalidError.at("", "The sheet is empty.")
        return find_layout(kind, grid, top, options, known), grid, top

    if len(data) > MAX_UPLOAD_BYTES:
        raise TooLargeError(UPLOAD_TOO_LARGE)
    if not is_workbook(data):
        return laid_out(read_delimited(data, partial(is_header, kind, options.columns)))
    first = laid_out(read_workbook(data, options.sheet, _SHEET_NAMES[kind]))
    layout = first[0]
    if options.sheet or layout.columns:
        return first
    # Nothing was recognised, so this may be a cover sheet.
    for name in [name for name in layout.sheets if name != layout.sheet][:_OTHER_SHEETS_TRIED]:
        with suppress(InvalidError):
            other = laid_out(read_workbook(data, name, _SHEET_NAMES[kind]))
            if other[0].columns:
                return other
    return first


def _holds_only_units(cells: list[Cell]) -> bool:
    return all(_UNIT_ONLY.fullmatch(text_of(cell)) for cell in cells if cell not in ("", "-"))


def _body(
    sheet: Sheet, places: dict[str, int], header: list[Cell], rows: Iterable[Row]
) -> Iterator[Row]:
    """The rows that hold records, each wide enough to have a cell in all of `places`."""
    naming, width = next(iter(places.values())), max(places.values()) + 1
    own_id = sheet.layout.headers.index(OWN_ID) if sheet.is_export else None
    totals = []
    for count, (number, cells) in enumerate(rows, start=1):
        if count > MAX_ROWS:
            raise TooLargeError(f"The sheet has more than {MAX_ROWS:,} rows. Split it.")
        cells += [""] * (width - len(cells))
        label = str(cells[naming] or next(filter(None, cells), ""))
        is_total = len(label) <= MAX_NAME_LENGTH and _TOTAL.fullmatch(label)
        if is_total and (own_id is None or "" in (cells[own_id], cells[naming])):
            totals.append(number)
        elif cells != header:
            yield number, cells
    sheet.warn(totals, "left out as a total.")


def _fill(
    sheet: Sheet, places: dict[str, int], header: list[Cell], rows: Iterable[Row]
) -> dict[int, str]:
    """Returns the text of each row that has only one filled cell, by index."""
    sheet.cells = {name: [] for name in places}
    columns = [(sheet.cells[name], place) for name, place in places.items()]
    shared: dict[Cell, Cell] = {}  # one copy of each repeated name or date
    telling = {place for name, place in places.items() if name != "agency_id"}
    unread = [at for at in range(len(header)) if at not in telling] * (sheet.kind == "history")
    rest: list[Cell] = []
    lone, spilled, padded, suspect = {}, [], 0, []
    for index, (number, cells) in enumerate(rows):
        sheet.numbers.append(number)
        for column, place in columns:
            column.append(shared.setdefault(cells[place], cells[place]))
        if unread:
            rest.append(_fingerprint([cells[at] for at in unread if at < len(cells)]))
        if len(cells) - cells.count("") == 1:
            lone[index] = text_of(next(cell for cell in cells if cell != ""))
        elif any(cells[len(header) :]):
            spilled.append(index)
        elif len(cells) > len(header):
            padded += 1
            if _may_hold_split_number(cells):
                suspect.append(index)
    # An unquoted 1,300 becomes two cells and shifts the rest of its row. Some programs end every
    # row with a delimiter, though, and then the extra cell means nothing.
    for index in spilled + (suspect if padded < len(sheet) else []):
        sheet.fault(index, "", _SPILLED)
    if unread:
        sheet.cells[REST] = rest
    return lone


def _fingerprint(cells: list[Cell]) -> Cell:
    if not _SUM_LABELS.isdisjoint(cells):
        return SUM_OF_LINES
    text = "\0".join(map(str, cells)).rstrip("\0")
    return text and hash(text.casefold())


def _may_hold_split_number(cells: list[Cell]) -> bool:
    return any(str(left).isdigit() and str(right)[:1].isdigit() for left, right in pairwise(cells))
