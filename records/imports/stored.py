"""What is stored, as the readers of sheets need to know it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from sqlalchemy import Connection, select

from records.food_bank import FoodBank
from records.network import merged, names
from records.network.agencies import Agency
from records.network.donors import Donor
from records.sheets import Kind
from records.sheets.cells import text_of
from records.sheets.known import Known
from records.sheets.names import Directory
from records.storage.register import AGENCIES, Register

Site = TypeVar("Site", Agency, Donor)


def known(bank: FoodBank, kind: Kind) -> Known:
    """Old sheets name agencies that have since closed. Only a route cannot have one."""
    with bank.read() as db:
        agencies = directory(db, AGENCIES, archived_too=kind != "routes")
        return Known(bank.unit, agencies, set(names.categories(db)))


def directory(db: Connection, register: Register, *, archived_too: bool = False) -> Directory:
    """An archived record gives way to one in use that has its name. A merged one leads on."""
    rows = db.execute(select(register.table)).all()
    in_use = {row.name.casefold() for row in rows if not row.archived}
    survivors = merged.survivors(db) if register is AGENCIES else {}
    rows = [
        row
        for row in rows
        if not row.archived
        or ((archived_too or row.id in survivors) and row.name.casefold() not in in_use)
    ]
    addresses = {row.id: row.address for row in rows if "address" in register.table.c}
    return Directory(register.noun, {row.id: row.name for row in rows}, addresses, survivors)


def with_details(old: Site, said: Mapping[str, Any]) -> Site:
    """What a sheet does not say, or says with only other spacing, stays as it is stored."""
    news = {
        name: value
        for name, value in said.items()
        if value is not None and not is_same_text(value, getattr(old, name))
    }
    return replace(old, **news)


def is_same_text(one: object, other: object) -> bool:
    return isinstance(one, str) and isinstance(other, str) and text_of(one) == text_of(other)
