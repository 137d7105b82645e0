"""What a sheet of routes says of its donors: where they are, and what they usually give."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from policy_tables import Demand
from records.sheets.cells import Cell, lines_of, quoted, text_of
from records.sheets.columns import PLACE
from records.sheets.demands import read_demands
from records.sheets.details import Details, read_addresses, read_details
from records.sheets.sheet import Sheet
from records.sheets.stops import Mention, Stop

_AMOUNT = re.compile(r"(?:([^:]+?) ?: ?)?(.*?)(?: ?(?:±|\+/?-) ?([^\[]*?))?(?: ?\[(.*)\])?")


@dataclass(frozen=True)
class DonorRow:
    donation: dict[str, Demand]
    details: Details


def donors_in(
    sheet: Sheet,
    unit: str,
    stops: Sequence[list[Stop]],
    beside: Sequence[list[Mention]],
    stored: Mapping[Mention, Mapping[str, Demand]],
) -> dict[Mention, DonorRow]:
    """A donor's own row describes it. On an agency's, only columns headed "Donor ..." do."""
    owners: dict[int, Mention] = {}
    for index, (own, others) in enumerate(zip(stops, beside, strict=True)):
        if len(donors := [each for each in [*own, *others] if isinstance(each, Mention)]) == 1:
            owners[index] = donors[0]
    cells: dict[str, list[Cell]] = {}
    for name in sheet.cells.keys() & {"donation", *(column.name for column in PLACE)}:
        is_theirs = re.search("(?i)don|pick", sheet.header(name))
        cells[name] = [
            sheet.cells[name][at] if is_theirs or stops[at] == [donor] else ""
            for at, donor in owners.items()
        ]
        if is_theirs:
            filled = (at for at, cell in enumerate(sheet.cells[name]) if cell != "")
            unread = [sheet.numbers[at] for at in filled if at not in owners]
            sheet.warn(unread, f'"{sheet.header(name)}" is not read. Give the donor its own row.')
    part, groups = sheet.part(list(owners), cells), defaultdict(list)
    for index, donor in enumerate(owners.values()):
        groups[donor].append(index)
    with part.leniently() as lenient:
        details = read_details(lenient, groups, read_addresses(lenient))
    in_rows = list(owners.values())
    amounts, origins = by_category(part, "donation", in_rows)
    rows: dict[Mention, list[int]] = {donor: [] for donor in groups}
    for index, origin in enumerate(origins):
        rows[in_rows[origin]].append(index)
    amounts.read("mean", _refuse_negative)
    with amounts.leniently() as lenient:
        donations = read_demands(lenient, unit, rows, stored)
    return {donor: DonorRow(donations[donor], details[donor]) for donor in groups}


def _refuse_negative(cell: Cell) -> None:
    """Words such as "varies" are only a remark, but this is a figure, and a wrong one."""
    if re.match(r"[-−]\d", text_of(cell)):
        raise ValueError(f"{quoted(cell)} is not an amount. A donation is 0 or more.")


def by_category(sheet: Sheet, column: str, owners: Sequence[object]) -> tuple[Sheet, list[int]]:
    """A row for each amount in cells such as "produce: 300; dairy: 80 ± 20", and where it was.

    The same cell is read once for each owner, however many of its rows repeat it.
    """
    firsts: dict[tuple[object, Cell], int] = {}
    for index, key in enumerate(zip(owners, sheet.column(column), strict=True)):
        firsts.setdefault(key, index)
    rows = [(index, parts) for (_, cell), index in firsts.items() for parts in _amounts(cell)]
    names = ("category", "mean", "sd", "shape")
    cells = {name: [parts[at] for _, parts in rows] for at, name in enumerate(names)}
    origins = [index for index, _ in rows]
    if "unit" in sheet.cells:
        cells["unit"] = [sheet.cells["unit"][index] for index in origins]
    part = sheet.part(origins, cells)
    headers = dict.fromkeys(("name", *names), sheet.header(column))
    part.layout = replace(sheet.layout, columns={**sheet.layout.columns, **headers})
    part.captions = {"mean": sheet.captions.get(column, "")}
    return part, origins


def _amounts(cell: Cell) -> list[tuple[Cell, ...]]:
    if not isinstance(cell, str):
        return [("", cell, "", "")]
    pieces = re.split(r"[;\n]|,(?= ?[^\W\d][^,:;]*:)", "\n".join(lines_of(cell)))
    found = (_AMOUNT.fullmatch(piece.strip()) for piece in pieces if piece.strip())
    return [each.groups("") for each in found if each]
