"""Whether background work is getting done. None of it is needed to advise a driver."""

from datetime import timedelta

from redis import RedisError
from rq import Queue, Worker

from records.food_bank import FoodBank
from records.storage.jobs import Status
from worker import nightly

NIGHTLY_GRACE = timedelta(hours=2)


def of_queue(queue: Queue | None) -> str:
    """`ok`, `no_worker` or `down`."""
    if queue is None:
        return "down"
    try:
        alive = any(queue.connection.exists(key) for key in Worker.all_keys(queue=queue))
    except RedisError:
        return "down"
    return "ok" if alive else "no_worker"


def of_nightly(bank: FoodBank) -> str:
    """`ok`, `running`, `failed` or `missing`. Until tonight's is overdue, yesterday's will do."""
    now = bank.now()
    job = nightly.job_of(bank, nightly.night_of(now)) or nightly.job_of(
        bank, nightly.night_of(now - NIGHTLY_GRACE)
    )
    if job is None:
        return "missing"
    if job.status in (Status.QUEUED, Status.RUNNING):
        return "running" if now - job.created_at < NIGHTLY_GRACE else "missing"
    return "ok" if job.status is Status.DONE else "failed"
