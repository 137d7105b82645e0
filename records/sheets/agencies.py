"""A sheet of agencies: a row for each, or a row for each of its categories."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from policy_tables import Demand
from records.errors import InvalidError
from records.places.hours import Hours
from records.sheets.cells import Cell, quoted, text_of
from records.sheets.contacts import read_email, read_language
from records.sheets.demands import read_demands
from records.sheets.details import Details, read_addresses, read_details
from records.sheets.identity import agreed, group_rows
from records.sheets.known import Known
from records.sheets.layout import no_amounts
from records.sheets.likeness import door_of
from records.sheets.measures import may_be_amount
from records.sheets.names import Directory
from records.sheets.options import SheetOptions
from records.sheets.sheet import Sheet
from records.sheets.table import open_sheet


@dataclass(frozen=True)
class AgencyRow:
    """An agency as a sheet gives it. None stands for what the sheet does not say."""

    id: str
    name: str
    demand: dict[str, Demand]  # empty if the sheet gives it no amounts
    address: str | None
    town: str | None
    phone: str | None
    notes: str | None
    latitude: float | None
    longitude: float | None
    hours: Hours | None
    stop_minutes: int | None
    pinned: bool | None
    email: str | None
    language: str | None


def read_agencies(
    data: bytes,
    *,
    unit: str = "lb",
    options: SheetOptions | None = None,
    warn: Callable[[str], object] | None = None,
) -> list[AgencyRow]:
    """The agencies in a CSV, TSV, xlsx, xls or ods file, in row order, with amounts in `unit`."""
    known = Known(unit)
    sheet = open_sheet("agencies", data, options or SheetOptions(), known)
    agencies = agencies_in(sheet, unit=unit, stored=known.agencies, estimates={})
    if warn:
        for warning in sheet.warnings:
            warn(warning)
    return agencies


def agencies_in(
    sheet: Sheet, *, unit: str, stored: Directory, estimates: Mapping[str, Mapping[str, Demand]]
) -> list[AgencyRow]:
    """`estimates` are those of the `stored` agencies, by id."""
    addresses = read_addresses(sheet)
    # A town that is repeated on a row without the street does not make another agency.
    streets = sheet.cells.get("address", addresses)
    telling = [each if street else None for each, street in zip(addresses, streets, strict=True)]
    groups = group_rows(sheet, stored, telling)
    rows_of = {id_: rows for id_, (_, rows) in groups.items()}
    if not groups.keys() <= stored.names.keys() and _may_hide_amounts(sheet):
        raise InvalidError([no_amounts("agencies", sheet.layout, unit)])
    demands = read_demands(sheet, unit, rows_of, estimates)
    details = read_details(sheet, rows_of, addresses)
    _keep_streets(sheet, stored, rows_of, details)
    with sheet.leniently() as lenient:
        pins, emails = lenient.read("pinned", _yes_or_no), lenient.read("email", read_email)
        spoken = lenient.read("language", read_language)
        agencies = [
            AgencyRow(
                id_,
                name,
                demands[id_],
                pinned=agreed(lenient, "pinned", pins, rows),
                email=agreed(lenient, "email", emails, rows),
                language=agreed(lenient, "language", spoken, rows),
                **details[id_],
            )
            for id_, (name, rows) in groups.items()
        ]
    sheet.refuse_if_faulty()
    return agencies


def _keep_streets(
    sheet: Sheet, stored: Directory, rows_of: Mapping[str, list[int]], details: dict[str, Details]
) -> None:
    """A town or a ZIP alone would take the place of the whole stored address."""
    streets, numbers = sheet.column("address"), []
    for id_, rows in rows_of.items():
        is_partial = details[id_]["address"] and not any(streets[at] for at in rows)
        if is_partial and door_of(stored.addresses.get(id_, "")):
            details[id_]["address"] = None
            numbers.append(sheet.numbers[rows[0]])
    sheet.warn(numbers, "there is no street, so the stored address stays.")


def _may_hide_amounts(sheet: Sheet) -> bool:
    """Whether no amounts were recognised, though a column looks as if it had them."""
    is_settled = sheet.cells.keys() & {"mean", "low", "high"} or "mean" in sheet.options.columns
    return not is_settled and any(map(may_be_amount, sheet.layout.unread))


def _yes_or_no(cell: Cell) -> bool:
    word = text_of(cell).casefold()
    if word not in ("yes", "true", "no", "false"):
        raise ValueError(f"{quoted(cell)} is neither yes nor no.")
    return word in ("yes", "true")
