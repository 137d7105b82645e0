"""The RQ queue. It only ever holds pointers to jobs in SQL, so losing it loses nothing."""

from datetime import UTC, datetime

from redis import Redis
from redis.backoff import NoBackoff
from redis.retry import Retry
from rq import Queue
from rq.serializers import JSONSerializer

from records.errors import InvalidError
from records.food_bank import FoodBank
from records.storage import jobs

JOB_TIMEOUT_SECONDS = 900
REFILL_SIZE = 20


def connect(bank: FoodBank, redis_url: str, *, timeout: float = 10) -> Queue:
    """The queue is named for the database, so that food banks can share one Redis."""
    try:
        redis = Redis.from_url(
            redis_url,
            socket_timeout=timeout,
            socket_connect_timeout=timeout,
            retry=Retry(NoBackoff(), 1),
        )
    except ValueError as error:
        raise InvalidError.at("Redis URL", str(error)) from None
    return Queue(f"fairstop-{bank.installation.id}", connection=redis, serializer=JSONSerializer)


def refill(bank: FoodBank, queue: Queue) -> None:
    """When the queue runs dry, fill it with what SQL says is waiting.

    This is the only way in, for new jobs and after Redis was wiped alike. A part that gets
    queued twice is still claimed once.
    """
    with bank.read() as db:
        abandoned = jobs.abandoned(db, datetime.now(UTC))
    for part in abandoned:
        with bank.write() as db:
            jobs.retry(db, part)
    with bank.read() as db:
        waiting = jobs.waiting(db, REFILL_SIZE)
    if waiting and queue.count == 0:
        queue.enqueue_many(
            Queue.prepare_data(
                "worker.tasks.perform",
                args=part,
                timeout=JOB_TIMEOUT_SECONDS,
                result_ttl=0,
                failure_ttl=3600,
            )
            for part in waiting
        )
