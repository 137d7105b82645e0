"""For a caller that must have its answer in one request, whether or not a worker is running."""

import time
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from records import reports
from records.errors import UnavailableError
from records.food_bank import FoodBank
from records.reports import Report, replay_job
from records.storage import jobs
from records.storage.jobs import Job, Part, Status
from worker import tasks

WAIT_FOR_A_WORKER = timedelta(seconds=2)
_LOOK_EVERY_SECONDS = 0.1


def for_replay(bank: FoodBank, totals: Report) -> Report:
    try:
        report = reports.with_replay(bank, totals)
    except UnavailableError:  # A database that is too busy or full to take a job can still be read.
        return replace(totals, replay=replay_job.at_once(bank, totals.sample))
    if report.job is None:
        return report
    job = for_job(bank, report.job.id)
    if job.status is Status.FAILED:
        raise UnavailableError(f"The replay failed: {job.error}")
    return replace(totals, replay=replay_job.result(totals.sample, job))


def for_job(bank: FoodBank, job_id: str) -> Job:
    """A job of one part, once it has ended. If no worker takes it, this thread does the work."""
    part = Part(job_id, 0)
    while True:
        now = datetime.now(UTC)
        with bank.read() as db:
            job, is_abandoned = jobs.get(db, job_id), part in jobs.abandoned(db, now)
        if job.status in (Status.DONE, Status.FAILED):
            return job
        if is_abandoned:
            with bank.write() as db:
                jobs.retry(db, part)
        elif job.status is Status.QUEUED and now - job.created_at >= WAIT_FOR_A_WORKER:
            tasks.run_part(bank, part)
        else:
            time.sleep(_LOOK_EVERY_SECONDS)
