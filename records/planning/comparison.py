"""A proposal's plans with their figures, beside the routes in use on the same food."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from policy_tables import routing
from records.food_bank import FoodBank
from records.network import names, routes
from records.network.agencies import Agency
from records.network.donors import Donor
from records.network.routes import Route
from records.network.trucks import Truck
from records.places.travel import Travel
from records.planning import proposals, succession, timetables
from records.planning.proposals import Layout, Proposal, Question
from records.planning.territory import DAYS, Territory, stop_of
from records.planning.timetables import Timetable
from records.schedules.rule import Schedule
from records.schedules.words import Recurrence
from records.sorting import naturally
from records.storage.register import ROUTES


@dataclass(frozen=True)
class PlannedRoute:
    id: str  # its trip or, among the routes in use, the route's own id
    name: str
    replaces: Route | None  # the route in use whose name and driver it would keep
    truck: Truck | None
    day: str | None
    route: routing.Route
    timetable: Timetable
    load: Mapping[str, float]
    expected_min_fill_rate: float

    @property
    def schedule(self) -> Schedule:
        """Every week on its day, with the exceptions of the route that it carries on."""
        old = self.replaces and self.replaces.schedule
        weekly = Recurrence([self.day or DAYS[0]])
        if old and Recurrence.of(old) == weekly:
            return old
        return replace(old, rule=weekly.rule) if old else Schedule(weekly.rule)

    @property
    def is_rescheduled(self) -> bool:
        return self.replaces is not None and self.replaces.schedule != self.schedule


@dataclass(frozen=True)
class Unserved:
    stop: str
    site: Agency | Donor
    reason: str


@dataclass(frozen=True)
class Plan:
    routes: Sequence[PlannedRoute]
    distance_km: float | None
    expected_min_fill_rate: float  # the worst route's, which leaves out the unserved
    left_over: Mapping[str, float]
    unserved: Sequence[Unserved]
    retires: Sequence[Route] = ()  # the routes in use that none of its own carries on
    layout: Layout = field(default_factory=lambda: Layout({}))

    @property
    def served(self) -> int:
        return len({agency for planned in self.routes for agency in planned.route.stops})


@dataclass(frozen=True)
class Comparison:
    proposal: Proposal
    territory: Territory
    plans: Sequence[Plan] = ()
    in_use: Plan | None = None
    by_road: bool = False
    notices: Sequence[str] = ()

    @property
    def can_rearrange(self) -> bool:
        """Whether each route in use is one truck's trip, as a plan's routes are."""
        in_use = [planned.replaces for planned in self.in_use.routes] if self.in_use else []
        return all(old and succession.trip_of(old) in self.territory.trips for old in in_use)


def compare(bank: FoodBank, proposal_id: str) -> Comparison:
    with bank.snapshot() as db:
        proposal, territory = proposals.get(db, proposal_id), Territory.read(db)
        in_use = routes.listing(db)
        taken = names.ever_used(db, ROUTES)
    if not proposal.layouts:
        return Comparison(proposal, territory)
    planned = [_still_possible(territory, layout) for layout in proposal.layouts]
    driven = [territory.route_in_use(route, _weekday(route)) for route in in_use]
    travel = territory.travel(bank.osrm_url, [*driven, *(r for plan in planned for r in plan)])
    scales = _Scales(territory, travel, proposal.question, in_use, taken)
    return Comparison(
        proposal,
        territory,
        plans=[scales.plan(*each) for each in zip(planned, proposal.layouts, strict=True)],
        in_use=scales.plan_in_use(driven) if driven else None,
        by_road=travel.by_road,
        notices=travel.notices,
    )


def _still_possible(territory: Territory, layout: Layout) -> list[routing.Route]:
    """The plan's routes, without the trucks and stops that have gone since it was made."""
    usable = territory.sites.keys() - territory.unplannable.keys()
    found = (
        territory.route(trip, [stop for stop in layout.routes[trip] if stop in usable])
        for trip in territory.trips
        if trip in layout.routes
    )
    return [route for route in found if route.stops]


def _weekday(route: Route) -> int | None:
    days = succession.weekdays(route)
    return days[0] if len(days) == 1 else None


@dataclass(frozen=True)
class _Scales:
    """Weighs each plan with the same food and the same roads."""

    territory: Territory
    travel: Travel
    question: Question
    in_use: Sequence[Route]
    taken_names: Sequence[str]

    def plan(self, planned: Sequence[routing.Route], layout: Layout) -> Plan:
        found = succession.predecessors(planned, self.in_use)
        replaced = [found.get(route.truck.id) for route in planned]
        trucks = [route.truck.id.partition(".")[0] for route in planned]
        return self._weigh(planned, replaced, trucks, layout)

    def plan_in_use(self, driven: Sequence[routing.Route]) -> Plan:
        return self._weigh(driven, self.in_use, [old.truck for old in self.in_use], Layout({}))

    def _weigh(
        self,
        planned: Sequence[routing.Route],
        replaced: Sequence[Route | None],
        trucks: Sequence[str | None],
        layout: Layout,
    ) -> Plan:
        supply, equal_loads = self.question.supply, self.question.equal_loads
        plan = routing.score_routes(planned, self.travel, supply, equal_loads)
        new_names = iter(names.numbered("Route", self.taken_names, len(planned)))
        weighed = [
            PlannedRoute(
                id=route.truck.id,
                name=old.name if old else next(new_names),
                replaces=old,
                truck=self.territory.trucks.get(truck or ""),
                day=None if route.truck.day is None else DAYS[route.truck.day],
                route=route,
                timetable=timetables.from_planner(
                    self.territory, route, scored.timetable, self.travel
                ),
                load={category: _rounded(x) for category, x in scored.load.amounts.items()},
                expected_min_fill_rate=scored.load.expected_min_fill_rate,
            )
            for route, scored, old, truck in zip(
                planned, plan.routes, replaced, trucks, strict=True
            )
        ]
        kept = {old.id for old in replaced if old}
        return Plan(
            routes=weighed,
            distance_km=plan.distance_km if math.isfinite(plan.distance_km) else None,
            expected_min_fill_rate=plan.expected_min_fill_rate if planned else 0,
            left_over=plan.left_over,
            unserved=self._unserved(planned, layout),
            retires=[old for old in self.in_use if old.id not in kept],
            layout=layout,
        )

    def _unserved(self, planned: Sequence[routing.Route], layout: Layout) -> list[Unserved]:
        visited = {stop_of(site) for route in planned for site in route.sites}
        left_out = [
            Unserved(stop, site, self._reason(stop, layout))
            for stop, site in self.territory.sites.items()
            if stop not in visited
        ]
        return sorted(left_out, key=lambda each: naturally(each.site.name))

    def _reason(self, stop: str, layout: Layout) -> str:
        if reason := self.territory.unplannable.get(stop) or layout.reasons.get(stop):
            return reason
        if trip := layout.trip_with(stop):
            is_driven = trip in self.territory.trips
            return "Its route has no agency." if is_driven else "Its truck no longer goes out then."
        if layout.extra_driving is None:
            return "It is on no route."
        return "It was added or mended after this plan was made."


def _rounded(amount: float) -> float:
    """Downwards, so that the loads never add up to more than there is."""
    step = 1 if amount >= 100 else 10
    return math.floor(amount * step + 1e-6) / step
