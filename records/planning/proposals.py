"""Proposals: what the planner was asked, and the plans that it gave.

A plan is stored as its stops alone. Its figures are worked out whenever it is read, so they hold
for the agencies and trucks as they are now.
"""

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, delete, insert, select, update

from records.errors import ConflictError, NotFoundError, StaleError
from records.planning.territory import Pins
from records.storage import jobs, schema
from records.storage.jobs import Job, Status
from records.storage.register import Record

KEPT = 20  # of the proposals that were not applied

_proposals = schema.proposals.c


@dataclass(frozen=True)
class Question:
    supply: Mapping[str, float]  # the week's food at the depot, by category
    equal_loads: bool = False
    pins: Pins = field(default_factory=dict)


@dataclass(frozen=True)
class Layout:
    routes: Mapping[str, Sequence[str]]  # trip → its stops in driving order
    extra_driving: float | None = None  # the share that it was allowed; None if not the planner's
    reasons: Mapping[str, str] = field(default_factory=dict)  # why a stop is on no route
    rearranged: bool = False

    def trip_with(self, stop: str) -> str | None:
        return next((trip for trip, stops in self.routes.items() if stop in stops), None)


@dataclass(frozen=True)
class Proposal:
    id: str
    created_at: datetime
    revision: int
    question: Question
    layouts: Sequence[Layout]  # none until the job is done; the shortest first
    applied: int | None  # the number of the plan that was applied
    job: Job | None

    @property
    def status(self) -> Status:
        if self.layouts:
            return Status.DONE
        is_at_work = self.job and self.job.status in (Status.QUEUED, Status.RUNNING)
        return self.job.status if self.job and is_at_work else Status.FAILED

    @property
    def error(self) -> str | None:
        if self.status is not Status.FAILED:
            return None
        return (self.job and self.job.error) or "The planner did not finish. Plan again."

    def layout(self, number: int) -> Layout:
        if not self.layouts:
            raise ConflictError(self.error or "The planner is still at work. Ask again shortly.")
        if number not in range(len(self.layouts)):
            raise NotFoundError(f"There is no plan {number}. They count from 0.")
        return self.layouts[number]


def add(db: Connection, question: Question, layouts: Sequence[Layout] = ()) -> str:
    """Store a question, and return the proposal's id."""
    unapplied = select(_proposals.id).where(_proposals.applied.is_(None))
    old = db.scalars(unapplied.order_by(_proposals.created_at.desc()).offset(KEPT - 1)).all()
    db.execute(delete(schema.proposals).where(_proposals.id.in_(old)))
    key = uuid.uuid4().hex
    row = {"id": key, "created_at": datetime.now(UTC), "plans": _dump(layouts)}
    db.execute(insert(schema.proposals), row | asdict(question))
    return key


def get(db: Connection, proposal_id: str) -> Proposal:
    row = db.execute(select(schema.proposals).where(_proposals.id == proposal_id)).first()
    if row is None:
        raise NotFoundError(f"There is no proposal '{proposal_id}'. The latest {KEPT} are kept.")
    return _from_row(db, row)


def latest(db: Connection, *, applied_only: bool = False) -> Proposal | None:
    query = select(schema.proposals).order_by(_proposals.created_at.desc()).limit(1)
    row = db.execute(
        query.where(_proposals.applied.is_not(None)) if applied_only else query
    ).first()
    return _from_row(db, row) if row else None


def to_change(db: Connection, proposal_id: str, if_revision: int | None) -> Proposal:
    """The proposal, unless it is no longer the one that the dispatcher is looking at."""
    proposal = get(db, proposal_id)
    if proposal.applied is not None:
        raise ConflictError("One of these plans has been applied. Undo that, or plan again.")
    if if_revision not in (None, proposal.revision):
        raise StaleError("Someone else changed this plan since you read it. Look at it again.")
    return proposal


def change(
    db: Connection, proposal_id: str, layouts: Sequence[Layout] = (), /, **values: Any
) -> None:
    values |= {"plans": _dump(layouts)} if layouts else {}
    revised = update(schema.proposals).values(revision=_proposals.revision + 1)
    db.execute(revised.where(_proposals.id == proposal_id), values)


def edits(db: Connection, proposal_id: str) -> Any:
    """What applying it did to the routes."""
    return db.scalar(select(_proposals.edits).where(_proposals.id == proposal_id))


def _dump(layouts: Sequence[Layout]) -> list[dict[str, Any]] | None:
    return [asdict(layout) for layout in layouts] or None


def _from_row(db: Connection, row: Record) -> Proposal:
    return Proposal(
        id=row.id,
        created_at=row.created_at,
        revision=row.revision,
        question=Question(row.supply, row.equal_loads, row.pins),
        layouts=[Layout(**stored) for stored in row.plans or ()],
        applied=row.applied,
        job=jobs.find(db, row.id),
    )
