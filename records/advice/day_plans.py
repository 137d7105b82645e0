"""The plan for one date: the stops that its run has, and what is known of their requests."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from sqlalchemy import Connection

from records.agenda import calls, stated
from records.agenda.stated import StatedDemands
from records.errors import ConflictError
from records.network import plans
from records.network.plans import KnownDemands, Plan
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
    span = routed.keys(), min(runs)[0], max(runs)[0]
    said, phoned = stated.of_runs(db, *span), calls.of_runs(db, *span)
    found = {}
    for (day, route_id), run in runs.items():
        plan = plans.with_stops(db, routed[route_id], run.stops, run.lineup.places_among(run.stops))
        key = route_id, day
        found[day, route_id] = _informed(plan, said.get(key, {}), phoned.get(key, {}))
    return found


def informed(db: Connection, plan: Plan, day: date) -> Plan:
    """Any plan of a route, with what is known of its stops' requests on that date."""
    return _informed(plan, stated.get(db, plan.route_id, day), calls.get(db, plan.route_id, day))


def _informed(plan: Plan, said: StatedDemands, phoned: KnownDemands) -> Plan:
    """A phoned-in request is exact, and wins over what the agency stated."""
    stops = {agency: dict(asks) for agency, asks in plan.stops.items()}
    for category, by_agency in said.items():
        for agency, each in by_agency.items():
            if category in stops.get(agency, ()):
                stops[agency][category] = each.counted
    return replace(plan, stops=stops).knowing(phoned)
