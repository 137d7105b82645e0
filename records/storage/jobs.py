"""Jobs, which are recorded here before any queue hears of them.

A job has one or more parts, so that several workers can share it. A worker claims a part and
keeps touching it; a part that goes untouched has lost its worker and is queued again.
"""

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Update, delete, func, insert, select, update

from records.errors import NotFoundError
from records.storage import schema
from records.storage.register import Record

ROUTES_PER_PART = 250  # forking a job costs as much as solving a dozen routes
ABANDONED_AFTER = timedelta(seconds=10)
MAX_ATTEMPTS = 3

_jobs = schema.jobs.c


class Kind(StrEnum):
    SOLVE = "solve"  # asked for by a dispatcher
    UPDATE = "update"  # queued by an edit; passes over routes that have been solved since
    NIGHTLY = "nightly"
    ANALYSIS = "analysis"
    REPLAY = "replay"
    PLAN = "plan"
    REMINDERS = "reminders"


class Status(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"


class Part(NamedTuple):
    job_id: str
    number: int


@dataclass(frozen=True)
class Job:
    id: str
    kind: Kind
    status: Status
    done: int
    total: int
    error: str | None
    result: Any
    created_at: datetime


def add(
    db: Connection, kind: Kind, job_id: str, parts: Sequence[tuple[Mapping[str, Any], int]]
) -> None:
    """Record a job from its parts: for each, its arguments and its count of steps."""
    now = datetime.now(UTC)
    job = insert(schema.jobs).values(id=job_id, kind=kind, status=Status.QUEUED)
    rows = [
        {"part": number, "arguments": arguments, "total": total}
        for number, (arguments, total) in enumerate(parts)
    ]
    db.execute(job.values(created_at=now, touched_at=now), rows)


def add_for_routes(
    db: Connection, kind: Kind, route_ids: Sequence[str], job_id: str | None = None
) -> str:
    job_id = job_id or uuid.uuid4().hex
    starts = range(0, len(route_ids) or 1, ROUTES_PER_PART)
    batches = [route_ids[start : start + ROUTES_PER_PART] for start in starts]
    add(db, kind, job_id, [({"routes": list(batch)}, len(batch)) for batch in batches])
    return job_id


def ensure(
    db: Connection, kind: Kind, job_id: str, arguments: Mapping[str, Any], steps: int = 1
) -> Job:
    """The job with this id, which is queued afresh if there is none or it has failed."""
    job = find(db, job_id)
    if job is None or job.status is Status.FAILED:
        remove(db, job_id)
        add(db, kind, job_id, [(arguments, steps)])
    return get(db, job_id)


def find(db: Connection, job_id: str) -> Job | None:
    summary = [column for column in _jobs if column is not _jobs.arguments]
    parts = db.execute(select(*summary).where(_jobs.id == job_id).order_by(_jobs.part)).all()
    if not parts:
        return None
    return Job(
        id=job_id,
        kind=Kind(parts[0].kind),
        status=_overall({part.status for part in parts}),
        done=sum(part.done for part in parts),
        total=sum(part.total for part in parts),
        error="\n".join(part.error for part in parts if part.error) or None,
        result=parts[0].result,
        created_at=parts[0].created_at,
    )


def get(db: Connection, job_id: str) -> Job:
    if job := find(db, job_id):
        return job
    raise NotFoundError(f"There is no job '{job_id}'.")


def waiting(db: Connection, limit: int) -> list[Part]:
    query = select(_jobs.id, _jobs.part).where(_jobs.status == Status.QUEUED)
    return [
        Part(*row) for row in db.execute(query.order_by(_jobs.created_at, _jobs.part).limit(limit))
    ]


def is_pending(db: Connection, kind: Kind) -> bool:
    pending = select(_jobs.id).where(_jobs.status.in_([Status.QUEUED, Status.RUNNING]))
    return db.scalar(pending.where(_jobs.kind == kind).limit(1)) is not None


def count_by_status(db: Connection) -> dict[str, int]:
    counts = dict(db.execute(select(_jobs.status, func.count()).group_by(_jobs.status)).all())
    return {status: counts.get(status, 0) for status in Status}


def claim(db: Connection, part: Part) -> Record | None:
    """The part's `kind` and `arguments`, or None if another worker has it."""
    taken = _touching(part, Status.QUEUED).values(
        status=Status.RUNNING, attempts=_jobs.attempts + 1
    )
    return db.execute(taken.returning(_jobs.kind, _jobs.arguments)).first()


def touch(db: Connection, part: Part, **progress: int) -> None:
    """Say that the part is still being worked on and, optionally, its `done` and `total`."""
    db.execute(_touching(part, Status.RUNNING).values(**progress))


def finish(db: Connection, part: Part, *, result: Any = None, error: str | None = None) -> None:
    status = Status.FAILED if error else Status.DONE
    ended = _touching(part, Status.RUNNING)
    db.execute(ended.values(status=status, done=_jobs.total, result=result, error=error))


def abandoned(db: Connection, now: datetime) -> list[Part]:
    query = select(_jobs.id, _jobs.part).where(_jobs.status == Status.RUNNING)
    return [Part(*row) for row in db.execute(query.where(_jobs.touched_at < now - ABANDONED_AFTER))]


def retry(db: Connection, part: Part) -> None:
    """Queue a part whose worker died, unless that has happened so often that the part is why."""
    running = _touching(part, Status.RUNNING)
    db.execute(running.where(_jobs.attempts < MAX_ATTEMPTS).values(status=Status.QUEUED, done=0))
    finish(db, part, error=f"The worker died {MAX_ATTEMPTS} times on this job. Check its memory.")


def remove(db: Connection, job_id: str) -> None:
    db.execute(delete(schema.jobs).where(_jobs.id == job_id))


def forget(db: Connection, before: datetime, kind: Kind | None = None) -> None:
    """Delete old jobs that have ended, but for those that a route still points to."""
    ended: ColumnElement[bool] = _jobs.status.in_([Status.DONE, Status.FAILED])
    if kind:
        ended &= _jobs.kind == kind
    in_use = select(schema.routes.c.id).where(schema.routes.c.job_id == _jobs.id).exists()
    db.execute(delete(schema.jobs).where(ended, _jobs.created_at < before, ~in_use))


def _touching(part: Part, status: Status) -> Update:
    query = update(schema.jobs).where(_jobs.id == part.job_id, _jobs.part == part.number)
    return query.where(_jobs.status == status).values(touched_at=datetime.now(UTC))


def _overall(statuses: set[str]) -> Status:
    if len(statuses) == 1:
        return Status(*statuses)
    return Status.FAILED if statuses == {Status.DONE, Status.FAILED} else Status.RUNNING
