"""What RQ runs: one part of one job."""

import logging
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any

from records.errors import UnavailableError
from records.food_bank import FoodBank
from records.network import routes
from records.planning import analysis, planner
from records.reports import replay_job
from records.storage import jobs
from records.storage.jobs import Kind, Part
from worker import nightly, reminders
from worker.solving import solve_routes

log = logging.getLogger(__name__)

TOUCH_EVERY_SECONDS = 1.0

# The worker sets this before it forks, which keeps the database's password out of Redis.
current_bank: ContextVar[FoodBank] = ContextVar("current_bank")


def perform(job_id: str, number: int) -> None:
    run_part(current_bank.get(), Part(job_id, number))


def run_part(bank: FoodBank, part: Part) -> None:
    with bank.write() as db:
        claimed = jobs.claim(db, part)
    if claimed is None:
        return
    try:
        with _kept_alive(bank, part) as progress:
            outcome = _work(bank, Kind(claimed.kind), claimed.arguments, progress)
    except UnavailableError:
        raise  # The part goes untouched, and so is queued again when the database is back.
    except Exception as error:
        log.exception("Job %s failed", part.job_id)
        outcome = {"error": str(error) or type(error).__name__}
    with bank.write() as db:
        jobs.finish(db, part, **outcome)


def _work(
    bank: FoodBank, kind: Kind, arguments: Mapping[str, Any], progress: dict[str, int]
) -> dict[str, Any]:
    def report(done: int, total: int) -> None:
        progress.update(done=done, total=total)

    if kind is Kind.ANALYSIS:
        return {"result": analysis.work_out(arguments, report)}
    if kind is Kind.REPLAY:
        return {"result": replay_job.work_out(bank, arguments, report)}
    if kind is Kind.PLAN:
        return {"error": planner.work_out(bank, arguments["proposal"], report)}
    if kind is Kind.REMINDERS:
        reminders.send_due(bank)
        return {}

    route_ids = arguments["routes"]
    if kind is Kind.NIGHTLY:
        route_ids = nightly.prepare(bank, route_ids)
    elif kind is Kind.UPDATE:
        with bank.read() as db:
            found_routes = routes.by_id(db, route_ids).values()
        route_ids = [route.id for route in found_routes if route.policy_version is None]
    failures = solve_routes(bank, route_ids, lambda done: progress.update(done=done))
    return {"error": "\n".join(f"{key}: {cause}" for key, cause in failures.items()) or None}


@contextmanager
def _kept_alive(bank: FoodBank, part: Part) -> Iterator[dict[str, int]]:
    """Touch the part while the block runs, along with whatever progress the block notes."""
    progress: dict[str, int] = {}
    ended = threading.Event()

    def touch_until_ended() -> None:
        while not ended.wait(TOUCH_EVERY_SECONDS):
            with suppress(UnavailableError), bank.write() as db:
                jobs.touch(db, part, **progress)

    toucher = threading.Thread(target=touch_until_ended, daemon=True)
    toucher.start()
    try:
        yield progress
    finally:
        ended.set()
        toucher.join()
