"""The plan for one date: the stops that its run has, and what is known of their requests."""

from collections.abc import Mapping
from datetime import date

from sqlalchemy import Connection

from records.agenda import calls
from records.errors import ConflictError
from records.network import plans
from records.network.plans import Plan
from records.runs import store
from records.runs.fold import Run
from records.runs.store import RunKey
from records.storage.register import ROUTES


def get(db: Connection, route_id: str, day: date) -> Plan:
    ROUTES.get(db, route_id)
    key = day, route_id
    plan = of_runs(db, store.some(db, [key]))[key]
    if not plan.stops:
        raise ConflictError(f"Every stop of this route is closed or dropped on {day}.")
    return plan


def of_runs(db: Connection, runs: Mapping[RunKey, Run]) -> dict[RunKey, Plan]:
    if not runs:
        return {}
    routed = plans.by_route(db, {route_id for _, route_id in runs}, archived_too=True)
    phoned = calls.of_runs(db, routed.keys(), min(runs)[0], max(runs)[0])
    found = {}
    for (day, route_id), run in runs.items():
        plan = plans.with_stops(db, routed[route_id], run.stops, run.lineup.places_among(run.stops))
        found[day, route_id] = plan.knowing(phoned.get((route_id, day), {}))
    return found
