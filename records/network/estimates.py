"""The estimates that dispatchers have entered for an agency over time."""

from collections import defaultdict
from collections.abc import Collection
from datetime import UTC, datetime
from typing import NamedTuple

from sqlalchemy import Connection, insert, select

from records.network import demands
from records.network.demands import Demands
from records.storage import schema

_estimates = schema.estimates.c


class Estimate(NamedTuple):
    entered_at: datetime
    demand: Demands
    pinned: bool


def note(db: Connection, agency_id: str, demand: Demands, *, pinned: bool) -> None:
    row = {"agency_id": agency_id, "demand": demands.dump(demand), "pinned": pinned}
    db.execute(insert(schema.estimates), {**row, "entered_at": datetime.now(UTC)})


def of_agencies(db: Connection, agency_ids: Collection[str]) -> dict[str, list[Estimate]]:
    """Oldest first."""
    query = select(schema.estimates).where(_estimates.agency_id.in_(agency_ids))
    found = defaultdict(list)
    for row in db.execute(query.order_by(_estimates.entered_at)):
        found[row.agency_id].append(Estimate(row.entered_at, demands.load(row.demand), row.pinned))
    return dict(found)
