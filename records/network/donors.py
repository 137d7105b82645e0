"""Donors: where a truck picks up."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from sqlalchemy import Connection, update

from policy_tables import Demand
from records.errors import ConflictError
from records.network import demands, plans, sites
from records.network.demands import Demands
from records.network.sites import Site
from records.sorting import naturally
from records.storage import schema
from records.storage.register import DONORS, Outcome, Record


@dataclass(frozen=True)
class Donor(Site):
    id: str
    name: str
    donation: Demands = field(default_factory=dict)  # as a dispatcher entered it
    # `save` ignores these two.
    learned: Demands = field(default_factory=dict)
    revision: int = 0

    @property
    def believed(self) -> dict[str, Demand]:
        """What advice counts on. Pickups teach a category even if no figure was entered for it."""
        return {**self.donation, **self.learned}


def get(db: Connection, donor_id: str) -> Donor:
    return _from_row(DONORS.get(db, donor_id))


def listing(db: Connection, *, after: str = "", limit: int | None = None) -> list[Donor]:
    return [_from_row(row) for row in DONORS.rows(db, after=after, limit=limit)]


def by_id(db: Connection, donor_ids: Collection[str]) -> dict[str, Donor]:
    """Those of the donors that exist, archived or not."""
    return {row.id: _from_row(row) for row in DONORS.some(db, donor_ids)}


def save(db: Connection, donor: Donor, *, if_revision: int | None = None) -> Outcome:
    """Create, replace or restore a donor. Call it inside `FoodBank.edit`."""
    old = by_id(db, [donor.id]).get(donor.id)
    learned = demands.still_fitting(old.learned, old.donation, donor.donation) if old else {}
    values = {"name": donor.name, **sites.dump(donor)}
    values |= {"donation": demands.dump(donor.donation), "learned": demands.dump(learned)}
    outcome = DONORS.put(db, donor.id, values, if_revision=if_revision)
    if old and old.believed != replace(donor, learned=learned).believed:
        plans.mark_changed(db, plans.counting_on(db, [donor.id]))
    return outcome


def set_learned(db: Connection, fits: Mapping[str, Demands]) -> None:
    """Replace what has been learned of each donor. Call it inside `FoodBank.edit`."""
    for donor_id, learned in fits.items():
        of_donor = update(schema.donors).where(schema.donors.c.id == donor_id)
        db.execute(of_donor.values(learned=demands.dump(learned)))
    plans.mark_changed(db, plans.counting_on(db, fits.keys()))


def archive(db: Connection, donor_id: str) -> None:
    routes = db.execute(schema.routes.select().where(~schema.routes.c.archived))
    if names := sorted((route.name for route in routes if donor_id in route.donors), key=naturally):
        raise ConflictError(f"Take '{donor_id}' off these routes first: {', '.join(names)}.")
    DONORS.archive(db, donor_id)


def _from_row(row: Record) -> Donor:
    return Donor(
        id=row.id,
        name=row.name,
        donation=demands.load(row.donation),
        learned=demands.load(row.learned),
        revision=row.revision,
        **sites.load(row),
    )
