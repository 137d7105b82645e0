"""Solving and publishing a batch of routes."""

import logging
from collections.abc import Callable, Sequence
from itertools import islice

from records.advice import tables
from records.advice.tables import Draft
from records.food_bank import FoodBank
from records.network import plans

log = logging.getLogger(__name__)

ROUTES_PER_COMMIT = 50  # spreads the cost of a durable commit, and bounds what is held in memory


def solve_routes(
    bank: FoodBank, route_ids: Sequence[str], progress: Callable[[int], None]
) -> dict[str, str]:
    """Returns the cause for each route that failed. One failure does not stop the others."""
    failures: dict[str, str] = {}
    pending, done = iter(route_ids), 0
    while batch := list(islice(pending, ROUTES_PER_COMMIT)):
        failures |= _solve_batch(bank, batch)
        done += len(batch)
        progress(done)
    return failures


def _solve_batch(bank: FoodBank, route_ids: Sequence[str]) -> dict[str, str]:
    with bank.read() as db:
        stored = plans.by_route(db, route_ids)
    drafts, failures = [], {}
    for route_id, plan in stored.items():
        try:
            drafts.append(Draft.solve(plan, bank.unit))
        except Exception as error:
            log.exception("Could not solve the route %s", route_id)
            failures[route_id] = str(error) or type(error).__name__
    tables.publish(bank, drafts)
    if failures:
        with bank.write() as db:
            tables.record_failures(db, failures)
    return failures
