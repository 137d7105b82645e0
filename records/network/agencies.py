"""Agencies: the pantries and shelters that a truck visits."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from sqlalchemy import Connection, bindparam, select, update

from policy_tables import Demand
from records import languages
from records.errors import ConflictError, InvalidError, NotFoundError
from records.limits import MAX_CATEGORIES
from records.network import demands, estimates, links, plans, sites
from records.network.demands import Demands
from records.network.sites import Site
from records.sorting import naturally
from records.storage import schema
from records.storage.register import AGENCIES, Outcome, Record


@dataclass(frozen=True)
class Agency(Site):
    id: str
    name: str
    demand: Demands  # as a dispatcher entered it
    pinned: bool = False  # use the entered demand, whatever has been learned
    email: str = ""
    language: str = ""  # of its reminders; blank is English
    reminders: bool = True  # false once it has opted out
    # `save` ignores these two.
    learned: Demands = field(default_factory=dict)
    revision: int = 0

    @property
    def believed(self) -> dict[str, Demand]:
        return demands.believed(self.demand, self.learned, pinned=self.pinned)

    @property
    def needs_estimate(self) -> bool:
        """It came from a list with no amounts. That is not the same as asking for nothing."""
        return not self.demand


def get(db: Connection, agency_id: str) -> Agency:
    row = AGENCIES.get(db, agency_id, archived_too=True)
    if row.archived and row.merged_into:
        raise NotFoundError(f"The agency '{agency_id}' was merged into '{row.merged_into}'.")
    return _from_row(AGENCIES.get(db, agency_id) if row.archived else row)


def listing(db: Connection, *, after: str = "", limit: int | None = None) -> list[Agency]:
    return [_from_row(row) for row in AGENCIES.rows(db, after=after, limit=limit)]


def by_id(db: Connection, agency_ids: Collection[str]) -> dict[str, Agency]:
    """Those of the agencies that exist, archived or not."""
    return {row.id: _from_row(row) for row in AGENCIES.some(db, agency_ids)}


def without_estimate(db: Connection, agency_ids: Collection[str]) -> dict[str, str]:
    """The names of those of the agencies that need an estimate, by id."""
    return {row.id: row.name for row in AGENCIES.some(db, agency_ids) if not row.demand}


def estimate_needed(name: str) -> str:
    """Why such an agency cannot be a stop, and the cure."""
    return (
        f"{name} needs an estimate of what it asks for. "
        "Enter one on its page, or import its past requests."
    )


def save(
    db: Connection,
    agency: Agency,
    *,
    if_revision: int | None = None,
    may_need_estimate: bool = False,
) -> Outcome:
    """Create, replace or restore an agency. Call it inside `FoodBank.edit`."""
    old = by_id(db, [agency.id]).get(agency.id)
    # An estimate can be lacking from the start, but never be taken away.
    least = 0 if (old.needs_estimate if old else may_need_estimate) else 1
    if not least <= len(agency.demand) <= MAX_CATEGORIES:
        raise InvalidError.at("demand", f"An agency asks for 1 to {MAX_CATEGORIES} categories.")
    if agency.language and agency.language not in languages.names():
        raise InvalidError.at("language", f"Choose one of: {', '.join(languages.names())}.")
    learned = demands.still_fitting(old.learned, old.demand, agency.demand) if old else {}
    values = {"name": agency.name, "pinned": agency.pinned, **sites.dump(agency)}
    values |= {"email": agency.email, "language": agency.language, "reminders": agency.reminders}
    values |= {"demand": demands.dump(agency.demand), "learned": demands.dump(learned)}
    outcome = AGENCIES.put(db, agency.id, values, if_revision=if_revision)

    if old is None or (old.demand, old.pinned) != (agency.demand, agency.pinned):
        estimates.note(db, agency.id, agency.demand, pinned=agency.pinned)
    if old and old.believed != replace(agency, learned=learned).believed:
        affected = plans.visiting(db, [agency.id])
        if agency.demand.keys() - old.demand.keys():
            plans.check_categories(db, affected, "demand")
        plans.mark_changed(db, affected)
    return outcome


def set_learned(db: Connection, fits: Mapping[str, Demands]) -> None:
    """Replace what has been learned of each agency. Call it inside `FoodBank.edit`.

    This is no dispatcher's edit, so revisions stay and nobody's open form goes stale.
    """
    changed = [old for old in by_id(db, fits.keys()).values() if old.learned != fits[old.id]]
    if not changed:
        return
    db.execute(
        update(schema.agencies).where(schema.agencies.c.id == bindparam("agency_id")),
        [{"agency_id": old.id, "learned": demands.dump(fits[old.id])} for old in changed],
    )
    plans.mark_changed(db, plans.visiting(db, [old.id for old in changed if not old.pinned]))


def archive(db: Connection, agency_id: str) -> None:
    routes = schema.routes.c
    visiting = select(routes.name).where(routes.id.in_(plans.visiting(db, [agency_id])))
    if names := sorted(db.scalars(visiting), key=naturally):
        raise ConflictError(f"Take '{agency_id}' off these routes first: {', '.join(names)}.")
    AGENCIES.archive(db, agency_id)
    links.retire(db, agency_id)


def _from_row(row: Record) -> Agency:
    return Agency(
        id=row.id,
        name=row.name,
        pinned=row.pinned,
        email=row.email,
        language=row.language,
        reminders=row.reminders,
        demand=demands.load(row.demand),
        learned=demands.load(row.learned),
        revision=row.revision,
        **sites.load(row),
    )
