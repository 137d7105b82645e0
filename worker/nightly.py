"""The night's job: refit, solve and publish every route that is due in the coming days.

The schedule is a row in SQL named for the night. Any worker may notice that it is missing, at
any hour, and only one can add it. That is all it takes to run once and to catch up.
"""

from collections.abc import Sequence
from datetime import date, datetime, timedelta

from records.agenda import assignments, due
from records.food_bank import FoodBank
from records.learning import donations, refit
from records.network import routes
from records.storage import jobs
from records.storage.jobs import Job

STARTS_AFTER_MIDNIGHT = timedelta(hours=2)
KEEP_JOBS = timedelta(days=30)


def night_of(local_time: datetime) -> date:
    """The date of the last night to have started.

    This goes by the wall clock, so an hour that is skipped or repeated changes nothing.
    """
    return (local_time.replace(tzinfo=None) - STARTS_AFTER_MIDNIGHT).date()


def job_of(bank: FoodBank, night: date) -> Job | None:
    with bank.read() as db:
        return jobs.find(db, _job_id(night))


def schedule(bank: FoodBank) -> None:
    """Record the last night's job, unless it has been."""
    now = bank.now()
    night = night_of(now)
    if job_of(bank, night):
        return
    with bank.write("nightly") as db:
        if jobs.find(db, _job_id(night)) is None:
            jobs.forget(db, before=now - KEEP_JOBS)
            jobs.add_for_routes(db, jobs.Kind.NIGHTLY, routes.ids(db), _job_id(night))


def prepare(bank: FoodBank, route_ids: Sequence[str]) -> list[str]:
    """Pick out the routes that are due, and refit their agencies and donors."""
    with bank.read() as db:
        found = routes.by_id(db, route_ids).values()
        days = due.days(db, found, *assignments.horizon(bank.today()))
    going = [route for route in found if days[route.id]]
    refit.refit(bank, sorted({agency for route in going for agency in route.stops}))
    donations.refit(bank, {donor for route in going for donor in route.donors})
    return [route.id for route in going]


def _job_id(night: date) -> str:
    return f"nightly-{night}"
