"""Taking an import back."""

from dataclasses import dataclass
from datetime import UTC, datetime

from sqlalchemy import Connection, func, select, update

from records.food_bank import FoodBank
from records.imports import journal, visits
from records.imports.journal import Import
from records.network import agencies, changes, demands, donors, undoing
from records.network.undoing import Choice, LaterEditsError
from records.storage import schema
from records.storage.register import AGENCIES, DONORS, Record, Register

_imports = schema.imports.c
_SET_LEARNED = {AGENCIES: agencies.set_learned, DONORS: donors.set_learned}


@dataclass(frozen=True)
class Undone(Import):
    kept: tuple[str, ...]
    """A sentence for each thing that stays, because it was edited since or is in use."""


def undo_import(bank: FoodBank, import_id: str, later_edits: Choice | None = None) -> Undone:
    """Raises `LaterEditsError` if there is anything to choose about.

    A second undo deals only with the records that the first one left.
    """
    with bank.edit() as db:
        row = journal.row_of(db, import_id)
        if row.undone_at and not row.edits:
            return Undone(**vars(journal.get(db, import_id)), kept=())
        visited, kept = visits.take_back(db, import_id, discard=later_edits == "discard")
        kept += undoing.undo(db, row.edits, later_edits or "keep")
        if kept and later_edits is None:
            raise LaterEditsError(kept)
        stale = {}
        for register in journal.LEARNERS:
            keys = {edit["id"] for edit in row.edits if edit["noun"] == register.noun}
            keys |= visited if register is AGENCIES else set()
            stale[register] = keys - (set() if kept else _restore_fits(db, register, row))
        this = _imports.id == import_id
        left = undoing.left_of(db, row.edits) if kept else []
        is_news = not row.undone_at or left != row.edits
        values = {"undone_at": datetime.now(UTC) if is_news else row.undone_at, "edits": left}
        db.execute(update(schema.imports).where(this).values(values))
        undone = Undone(**vars(journal.get(db, import_id)), kept=tuple(kept))
        ending = {"keep": ", keeping later edits", "discard": ", discarding later edits", None: ""}
        if is_news:
            changes.note(db, f"Undid the import of {undone}{ending[later_edits]}.")
    for register, fit_again in journal.LEARNERS.items():
        fit_again(bank, stale[register])
    return undone


def _restore_fits(db: Connection, register: Register, row: Record) -> set[str]:
    """Put back what was learned, where nothing has been learned since. Returns whose.

    A fresh fit would not do: it would take in runs that the nightly job has yet to, and so change
    the advice.
    """
    latest = db.scalar(select(func.min(_imports.id)).where(_imports.undone_at.is_(None)))
    if not row.fits or latest != row.id:
        return set()
    before, after = (row.fits[when][register.noun] for when in ("before", "after"))
    now = journal.learned(db, register, before)
    fits = {key: demands.load(before[key]) for key in now if now[key] == after[key]}
    if fits:
        _SET_LEARNED[register](db, fits)
    return set(fits)
