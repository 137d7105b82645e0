"""What every donor's receipt declares. It is plain text, which the food bank can rewrite."""

from dataclasses import dataclass

from sqlalchemy import Connection

from records.network import changes
from records.storage import schema
from records.storage.register import Outcome, Register

# What IRS Publication 1771 asks of any receipt, and section 170(e)(3) of one for food.
STANDARD = """\
We gave no goods or services in return for this food. This receipt describes it and puts no value \
on it.

For section 170(e)(3) of the Internal Revenue Code: the food serves our charitable purpose, and is \
used only for the care of the ill, the needy or infants. We do not sell it, or exchange it for \
money, other property or services. We keep records of what we receive and where it goes, and will \
show them to the Internal Revenue Service on request."""

_WORDINGS = Register("wording", schema.wordings)
_KEY = "receipt"


@dataclass(frozen=True)
class Wording:
    text: str = STANDARD
    revision: int = 0


def get(db: Connection) -> Wording:
    row = _WORDINGS.find(db, _KEY)
    return Wording(row.text or STANDARD, row.revision) if row else Wording()


def save(db: Connection, text: str, *, if_revision: int | None = None) -> Outcome:
    """Empty text brings back the standard wording."""
    values = {"name": "Donor's receipt", "text": text.strip()}
    outcome = _WORDINGS.put(db, _KEY, values, if_revision=if_revision)
    if outcome is not Outcome.UNCHANGED:
        changes.note(db, "Changed the wording of donors' receipts.")
    return outcome
