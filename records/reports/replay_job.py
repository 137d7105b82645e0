"""A replay is worked out at once when that is quick, and by a worker when it is not."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, astuple
from datetime import date
from typing import Any

import orjson
from sqlalchemy import Connection, func, select

from records.food_bank import FoodBank
from records.reports import replay
from records.reports.replay import Outcome, Replay
from records.reports.replay_sample import Load, Sample
from records.storage import edition, jobs, schema
from records.storage.jobs import Job

QUICK_VISITS = 250
_DONOR_COST = 10  # A load with a donor on the way takes about this many times as long.


def request(bank: FoodBank, sample: Sample) -> Replay | Job:
    """The replay, or the job that is working on it."""
    cost = sum(len(load.stops) * (_DONOR_COST if load.donors else 1) for load in sample.loads)
    if cost <= QUICK_VISITS:
        return at_once(bank, sample)
    arguments = {"loads": [asdict(load) for load in sample.loads]}
    with bank.snapshot() as db:
        # The id comes from all that the answer depends on, so a correction leads to another job.
        facts = orjson.dumps([arguments, _knowledge(db, max(load.day for load in sample.loads))])
        job_id = "replay-" + hashlib.sha256(facts).hexdigest()[:32]
        job = jobs.find(db, job_id)
    if job is None or job.status is jobs.Status.FAILED:
        with bank.write(job_id) as db:
            job = jobs.ensure(db, jobs.Kind.REPLAY, job_id, arguments, len(sample.loads))
    return result(sample, job) if job.status is jobs.Status.DONE else job


def at_once(bank: FoodBank, sample: Sample) -> Replay:
    return _replay(sample, replay.work_out(bank, sample.loads))


def work_out(
    bank: FoodBank, arguments: Mapping[str, Any], progress: Callable[[int, int], None]
) -> Sequence[object]:
    loads = [Load(**each | {"day": date.fromisoformat(each["day"])}) for each in arguments["loads"]]
    return [astuple(outcome) for outcome in replay.work_out(bank, loads, progress)]


def result(sample: Sample, job: Job) -> Replay:
    return _replay(sample, [Outcome(*each) for each in job.result])


def _replay(sample: Sample, outcomes: Sequence[Outcome]) -> Replay:
    return Replay(len(sample.loads), sample.unsuitable, sample.beyond_limit, outcomes)


def _knowledge(db: Connection, day: date) -> list[object]:
    """Changes whenever what was known before `day` may have: with any edit, or earlier event."""
    runs = schema.runs.c
    events = select(func.sum(runs.event_count)).where(runs.date < day)
    return [db.scalar(select(edition.CURRENT)), db.scalar(events)]
