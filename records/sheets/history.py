"""A sheet of past requests: a row for each visit and category, or for each item of a visit."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from math import isclose

from records.errors import Fault, InvalidError
from records.learning.history import HistoryRow
from records.limits import MAX_AMOUNT
from records.sheets.amounts import read_amounts
from records.sheets.cells import Cell, quoted
from records.sheets.columns import is_bare_amount
from records.sheets.dates import order_shown, read_date
from records.sheets.identity import read_categories
from records.sheets.layout import no_amounts
from records.sheets.measures import NOT_A_REQUEST, mixes_measures
from records.sheets.names import Directory
from records.sheets.references import References
from records.sheets.sheet import REST, SUM_OF_LINES, Sheet

_UNDERSTATED = (
    "the amount is what was delivered, not what was requested. That understates need wherever "
    "the truck ran short, so what is learned from it may be too low."
)
_ALL_ALIKE = (
    "The items of each visit all have the same amount. If that is the whole order's, adding them "
    "up counts it more than once: keep one row for each visit."
)


def history_in(sheet: Sheet, *, unit: str, agencies: Directory, today: date) -> list[HistoryRow]:
    """One row for each visit and category, in the sheet's order."""
    if not sheet.cells.keys() & {"requested", "delivered"}:
        raise InvalidError([no_amounts("history", sheet.layout, unit)])
    _repeat_visits(sheet)
    columns = zip(
        References(sheet, "agency", agencies).read(),
        read_categories(sheet),
        _dates(sheet, today),
        _amounts(sheet, unit),
        strict=True,
    )
    lines = [
        HistoryRow(agency, category, day, *amount) if agency and day and amount else None
        for agency, category, day, amount in columns
    ]
    visits = _visits(sheet, lines, set(agencies.survivors.values()))
    sheet.refuse_if_faulty()
    sheet.warn([sheet.numbers[at] for at, row in visits.items() if row.delivered], _UNDERSTATED)
    header = sheet.layout.columns.get("requested")
    if header and "requested" not in sheet.options.columns and is_bare_amount(header):
        sheet.warnings.append(
            f"{quoted(header)} is taken as what was requested. If it is what was handed over, "
            'which understates need, map it to "delivered".'
        )
    return list(visits.values())


def _repeat_visits(sheet: Sheet) -> None:
    """An order names its agency and date once, and lists its other items below."""
    if REST not in sheet.cells and "category" not in sheet.cells:
        return
    naming = ("date", "agency", "agency_id")
    telling = [sheet.cells[each] for each in (*naming, "category", REST) if each in sheet.cells]
    bare = {
        index
        for index, day in enumerate(sheet.cells["date"])
        if day == "" and index and all(cells[index] == "" for cells in telling)
    }
    if bare:
        numbers = [sheet.numbers[index] for index in sorted(bare)]
        sheet.warn(numbers, "left out as a total, since it has nothing but an amount.")
        sheet.keep([index for index in range(len(sheet)) if index not in bare])
    sheet.repeat_down(*naming)


def _visits(
    sheet: Sheet, lines: Sequence[HistoryRow | None], merged: set[str]
) -> dict[int, HistoryRow]:
    """Each visit by the index of its first line. `merged` are the agencies that took in another.

    Lines of a visit that differ in a column which is not read, such as the item, are added up.
    """
    firsts: dict[tuple[str, str, date], int] = {}
    visits: dict[int, HistoryRow] = {}
    items: dict[tuple[int, Cell], int] = {}
    rest = sheet.column(REST)
    repeated, added, totals = [], [], []
    varied: set[int] = set()  # the visits whose lines are not all of one amount
    spellings = sheet.cells["agency"]
    for index, line in enumerate(lines):
        if line is None:
            continue
        if (first := firsts.setdefault(line[:3], index)) == index:
            visits[index] = line
            continue
        items.setdefault((first, rest[first]), first)
        if (same := items.setdefault((first, rest[index]), index)) != index:
            if lines[same] == line:
                repeated.append(sheet.numbers[index])
                continue
            # A sheet from before a merge has a row under each name, and those add up.
            is_other_name = line.agency in merged and spellings[same] != spellings[index]
            if not is_other_name or items.setdefault((same, spellings[index]), index) != index:
                sheet.fault(index, "date", _in_conflict(sheet.numbers[same]))
                continue
        so_far = visits[first]
        is_their_sum = so_far is not lines[first] and isclose(line.amount, so_far.amount)
        is_unlabelled = rest[index] == "" and rest[first] != ""
        if SUM_OF_LINES in (rest[first], rest[index]) or (is_their_sum and is_unlabelled):
            totals.append(sheet.numbers[index])
        else:
            amount = round(so_far.amount + line.amount, 6)
            delivered = so_far.delivered or line.delivered
            visits[first] = so_far._replace(amount=amount, delivered=delivered)
            added.append(sheet.numbers[index])
            if line != lines[first]:
                varied.add(first)
            if amount > MAX_AMOUNT >= so_far.amount:
                sheet.fault(index, "date", f"This visit's rows add up to over {MAX_AMOUNT:,}.")
    sheet.warn(repeated, "the same as an earlier row, so counted once.")
    sheet.warn(added, "added to an earlier row of the same visit, as another item of it.")
    if added and (mixed := next(filter(mixes_measures, sheet.layout.unread), None)):
        detail = f"{quoted(mixed.header)} has both requests and deliveries, which do not add up."
        cure = "Give each its own column, or delete the rows of deliveries."
        raise InvalidError([Fault(mixed.header, f"{detail} {cure}", added[0])])
    if added and not varied:
        sheet.warnings.append(_ALL_ALIKE)
    sheet.warn(totals, "not added, since the visit has both its items and their total.")
    return visits


def _in_conflict(row: int) -> str:
    return (
        f"Row {row} gives another amount for this agency and date. Keep the right one or, to have "
        "them added up, add a column that tells them apart, such as the item."
    )


def _dates(sheet: Sheet, today: date) -> list[date | None]:
    order = sheet.options.date_order or order_shown(set(sheet.cells["date"]))

    def past_date(cell: Cell) -> date:
        if (day := read_date(cell, order)) > today:
            raise ValueError(f"{day} is in the future. History holds visits that took place.")
        return day

    days = sheet.read("date", past_date, needed=True)
    distinct = {day for day in days if day}
    if len(distinct) > 2 and all(1 in (day.day, (day + timedelta(1)).day) for day in distinct):
        sheet.warnings.append(f"Each date is the first or last of a month. {NOT_A_REQUEST}.")
    return days


def _amounts(sheet: Sheet, unit: str) -> Iterator[tuple[float, bool] | None]:
    """Each row's request or, failing that, its delivery, with True if it is the delivery."""
    if "requested" in sheet.cells and "delivered" in sheet.cells:
        # Beside a request the delivery is not used, so whatever it holds is no fault.
        pairs = zip(sheet.cells["requested"], sheet.cells["delivered"], strict=True)
        sheet.cells["delivered"] = [given if asked == "" else "" for asked, given in pairs]
    requests, deliveries = read_amounts(sheet, ("requested", "delivered"), unit)
    column = "requested" if "requested" in sheet.cells else "delivered"
    for index, (requested, delivered) in enumerate(zip(requests, deliveries, strict=True)):
        if requested is not None:
            yield requested, False
        elif delivered is not None:
            yield delivered, True
        else:
            if sheet.is_sound(index):
                detail = "This is empty. Write 0 for a request of nothing, or delete the row."
                sheet.fault(index, column, detail)
            yield None
