"""Asking for plans, and the job that makes them."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from sqlalchemy import Connection

from policy_tables import routing
from records.errors import ConflictError, Fault, InvalidError
from records.food_bank import FoodBank
from records.network import routes
from records.places.travel import Travel
from records.planning import proposals, succession
from records.planning.proposals import Layout, Question
from records.planning.territory import Territory, stop_of
from records.storage import jobs


def request(bank: FoodBank, question: Question) -> str:
    """Queue the planner, and return the id of both the proposal and its job.

    Whatever can be told to be hopeless without a search is refused here and now.
    """
    with bank.snapshot() as db:
        territory = Territory.read(db)
    if faults := list(_faults(territory, question)):
        raise InvalidError(faults)
    # A road server is too slow to ask here, and the estimate must not refuse what roads allow.
    travel = territory.travel(None)
    if bank.osrm_url:
        travel = Travel(travel.km, travel.minutes.clip(max=0))
    try:
        routing.servable(_problem(territory, question, travel))
    except routing.PlanningError as error:
        raise InvalidError.at("", str(error)) from None
    with bank.write() as db:
        key = proposals.add(db, question)
        jobs.add(db, jobs.Kind.PLAN, key, [({"proposal": key}, 1)])
    return key


def work_out(bank: FoodBank, proposal_id: str, progress: Callable[[int, int], None]) -> str | None:
    """Make and store a proposal's plans. Returns the reason if there can be none."""
    with bank.snapshot() as db:
        question = proposals.get(db, proposal_id).question
        territory, in_use = Territory.read(db), routes.listing(db)
    if fault := next(_faults(territory, question), None):
        return fault.detail
    problem = _problem(territory, question, territory.travel(bank.osrm_url))
    try:
        plans = routing.plan_routes(problem, progress=progress)
    except routing.PlanningError as error:
        return str(error)
    layouts: list[Layout] = []
    for plan in plans:
        planned = [scored.route for scored in plan.routes]
        planned = succession.on_their_old_days(planned, in_use, territory.trips, problem.travel)
        stops = {route.truck.id: [stop_of(site) for site in route.sites] for route in planned}
        if all(stops != earlier.routes for earlier in layouts):
            reasons = {stop_of(site): reason for site, reason in plan.unserved}
            layouts.append(Layout(stops, plan.extra_driving, reasons))
    with bank.write() as db:
        proposals.change(db, proposal_id, layouts)
    return None


def from_routes_in_use(db: Connection, question: Question) -> str:
    """A proposal whose one plan is the routes in use, to be rearranged by hand."""
    territory, stops = Territory.read(db), dict[str, list[str]]()
    for route in routes.listing(db):
        trip = succession.trip_of(route)
        if trip is None or trip not in territory.trips or trip in stops:
            raise ConflictError(
                f"Give {route.name} one day of every week, and a truck that is free on that day."
            )
        stops[trip] = [stop_of(site) for site in territory.route_in_use(route, None).sites]
    visited = [stop for each in stops.values() for stop in each]
    if twice := next((stop for stop in visited if visited.count(stop) > 1), None):
        name = territory.sites[twice].name
        raise ConflictError(f"{name} is on two routes, and a plan visits each stop once.")
    return proposals.add(db, question, [Layout(stops)])


def _faults(territory: Territory, question: Question) -> Iterator[Fault]:
    agencies = territory.agencies
    if territory.size_fault:
        yield Fault("", territory.size_fault)
        return
    try:
        unplannable = territory.unplannable
    except InvalidError as error:
        yield from error.faults
        return
    if agencies and all(stop_of(agency) in unplannable for agency in agencies):
        cause = unplannable[stop_of(agencies[0])]
        yield Fault("", f"No agency can be put on a route. Take {agencies[0].name}: {cause}")
    asked = {category for agency in agencies for category in agency.demand}
    for category in sorted(question.supply.keys() - asked):
        yield Fault(f"supply.{category}", f"No agency asks for {category}.")
    if not question.supply:
        yield Fault("supply", "Say how much food there is for the week.")
    for stop, trip in question.pins.items():
        if stop not in territory.sites:
            yield Fault("pins", f"There is no stop '{stop}'. Write one as agency.ID or donor.ID.")
        elif trip not in territory.trips:
            name = territory.sites[stop].name
            yield Fault("pins", f"{name} is pinned to '{trip}', and no truck makes that trip.")


def _problem(territory: Territory, question: Question, travel: Travel) -> routing.Problem:
    sites = [
        replace(site, truck=question.pins.get(stop))
        for stop, site in territory.stops.items()
        if stop not in territory.unplannable
    ]
    return routing.Problem(
        agencies=[site for site in sites if isinstance(site, routing.Agency)],
        donors=[site for site in sites if isinstance(site, routing.Donor)],
        trucks=list(territory.trips.values()),
        supply=question.supply,
        travel=travel,
        equal_loads=question.equal_loads,
    )
