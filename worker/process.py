"""The worker process: an RQ worker that, between jobs, keeps the schedule and the queue filled."""

import gc
import logging
import os
import signal
import threading
import time
from contextlib import suppress
from types import FrameType

from redis import RedisError
from rq import Queue, Worker
from rq.exceptions import StopRequested
from rq.job import Job
from rq.serializers import JSONSerializer
from rq.worker import WorkerStatus

import policy_tables
from records.errors import UnavailableError
from records.food_bank import FoodBank
from worker import nightly, queue, reminders, tasks

log = logging.getLogger(__name__)

POLL_SECONDS = 0.25
RECONNECT_SECONDS = 2


def work(bank: FoodBank, redis_url: str) -> None:
    """Work until told to stop, outlasting any outage of Redis or the database."""
    jobs = queue.connect(bank, redis_url)
    tasks.current_bank.set(bank)
    policy_tables.warm_up()  # once here, or else in every forked job
    gc.freeze()  # so that a forked job's collector does not copy every page
    with suppress(StopRequested):
        while not _work_while_connected(bank, jobs):
            time.sleep(RECONNECT_SECONDS)


def _work_while_connected(bank: FoodBank, jobs: Queue) -> bool:
    """Returns whether the worker was told to stop."""
    worker = None
    try:
        worker = _Worker(bank, jobs)
        worker.work(logging_level="WARNING")
    except RedisError as error:
        log.warning("Redis is out of reach: %s", error)
    return worker is not None and worker.told_to_stop


class _Worker(Worker):
    """RQ offers to do maintenance each time it finds the queue empty, or finishes a job."""

    max_connection_wait_time = RECONNECT_SECONDS

    def __init__(self, bank: FoodBank, jobs: Queue) -> None:
        self.bank = bank
        self.told_to_stop = False
        super().__init__(
            [jobs],
            connection=jobs.connection,
            serializer=JSONSerializer,
            maintenance_interval=60,
            worker_ttl=25,
            job_monitoring_interval=5,
        )

    @property
    def dequeue_timeout(self) -> float:  # type: ignore[override]
        return POLL_SECONDS

    @property
    def should_run_maintenance_tasks(self) -> bool:
        return True

    def run_maintenance_tasks(self) -> None:
        if self.told_to_stop:  # RQ raises this from the signal handler, where it can be swallowed
            raise StopRequested
        if not self.connection.hexists(self.key, "birth"):
            # A wiped Redis knows this worker by its heartbeat at most, and not by host or queue.
            self.connection.delete(self.key)
            self.register_birth()  # type: ignore[no-untyped-call]
            self.set_state(WorkerStatus.IDLE)
        try:
            nightly.schedule(self.bank)
            reminders.schedule(self.bank)
            queue.refill(self.bank, self.queues[0])
        except UnavailableError:
            time.sleep(RECONNECT_SECONDS)
        if super().should_run_maintenance_tasks:
            super().run_maintenance_tasks()  # type: ignore[no-untyped-call]

    def subscribe(self) -> None:
        """Listen for no RQ commands: that takes a thread, and this process forks."""

    def fork_work_horse(self, job: Job, queue: Queue) -> None:
        self.bank.close()  # a database connection must not cross a fork
        super().fork_work_horse(job, queue)

    def main_work_horse(self, job: Job, queue: Queue) -> None:
        threading.Thread(target=_die_with, args=[self.pid], daemon=True).start()
        super().main_work_horse(job, queue)

    def request_stop(self, signum: int, frame: FrameType | None) -> None:
        self.told_to_stop = True
        super().request_stop(signum, frame)  # type: ignore[no-untyped-call]


def _die_with(parent: int) -> None:
    """RQ gives a job a process group of its own, which killing the worker's would miss."""
    while os.getppid() == parent:
        time.sleep(POLL_SECONDS)
    os.killpg(0, signal.SIGKILL)
