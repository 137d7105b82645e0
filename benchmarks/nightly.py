"""The nightly job, run by real workers on PostgreSQL and Redis.

    python -m benchmarks.nightly

Starts a PostgreSQL and a Redis of its own, as the tests do. Each night gets a fresh database in
which no route has a table, so every table is solved, packed and stored. The time runs from when
the job is recorded to when its last part ends. Memory is the largest forked job's.
"""

import random
import sys
import tempfile
import time
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import NamedTuple

import psutil
from rq import Worker
from rq.suspension import resume, suspend

from benchmarks.grid import solve_grid
from benchmarks.network import made_up_demands, make_network
from benchmarks.report import Row, report
from benchmarks.timing import timed
from records.food_bank import FoodBank
from records.storage.jobs import Status
from server.settings import Settings
from tests.sample import eventually
from tests.servers import PostgreSQL, Redis
from tests.site import Command
from worker import nightly, queue

SMALL, LARGE = 1_000, 10_000
LONGEST_SECONDS = 900


class Night(NamedTuple):
    seconds: float
    megabytes: float


def run_night(postgresql: PostgreSQL, routes: int, workers: int) -> Night:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        redis = stack.enter_context(Redis(embedded=False))
        settings = Settings(
            data_dir=folder / "data", database_url=postgresql.new_database(), redis_url=redis.url
        )
        bank = stack.enter_context(closing(settings.open_bank()))
        make_network(bank, routes)
        with bank.read() as db:
            db.exec_driver_sql("ANALYZE")  # as PostgreSQL would have by night

        jobs = queue.connect(bank, redis.url)
        suspend(jobs.connection)  # until every worker has started
        running = [stack.enter_context(Command(settings, "worker")) for _ in range(workers)]
        eventually(lambda: Worker.count(queue=jobs) == workers)
        resume(jobs.connection)
        return watch(bank, running)


def watch(bank: FoodBank, workers: list[Command]) -> Night:
    night = nightly.night_of(bank.now())
    job = eventually(lambda: nightly.job_of(bank, night))
    started, peak = time.perf_counter(), 0
    while job.status in (Status.QUEUED, Status.RUNNING):
        if time.perf_counter() - started > LONGEST_SECONDS:
            raise TimeoutError("The nightly job did not end.")
        time.sleep(0.1)
        for process in (child for worker in workers for child in worker.descendants()):
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, process.memory_info().rss)
        job = nightly.job_of(bank, night)
    if job.error:
        raise RuntimeError(job.error)
    return Night(time.perf_counter() - started, peak / 2**20)


def grid_seconds() -> float:
    demands = made_up_demands(random.Random(1))
    supply = sum(demand.mean for demand in demands)
    return min(timed(lambda: solve_grid(demands, supply)) for _ in range(5))


def main() -> int:
    with PostgreSQL() as postgresql:
        small, large = run_night(postgresql, SMALL, 1), run_night(postgresql, LARGE, 1)
        shared = run_night(postgresql, LARGE, 2)
    grid = grid_seconds()
    growth, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
    per_route, speed_up = large.seconds / LARGE / grid, large.seconds / shared.seconds
    nights = {"1,000 routes": small, "10,000 routes": large, "10,000, two workers": shared}
    return report(
        [
            *(Row(name, f"{n.seconds:.1f} s, {n.megabytes:.0f} MB") for name, n in nights.items()),
            Row("the paper's grid, one route", f"{grid * 1000:.0f} ms"),
            Row("time, 10,000 ÷ 1,000", f"{growth:.1f}×", "≤ 12×", growth <= 12),
            Row("memory, 10,000 ÷ 1,000", f"{memory:.2f}×", "flat (≤ 1.1×)", memory <= 1.1),
            Row("time per route ÷ grid", f"{per_route:.3f}×", "< 0.1×", per_route < 0.1),
            Row("two workers ÷ one", f"{speed_up:.2f}×", "≥ 1.5×", speed_up >= 1.5),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
