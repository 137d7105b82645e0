"""The trucks that go out on one date, in the terms that sharing a load takes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from itertools import takewhile

from sqlalchemy import Connection

from policy_tables import routing
from records.advice import day_plans
from records.agenda.saved_loads import Amounts
from records.food_bank import FoodBank
from records.network import demands, donors, trucks
from records.network.donors import Donor
from records.network.plans import Plan
from records.network.routes import Route
from records.network.trucks import Truck
from records.runs import overview
from records.runs.events import AtAgency, Pickup
from records.runs.fold import Run
from records.sorting import naturally


@dataclass(frozen=True)
class Departure:
    route: Route
    driver: str | None
    truck: Truck | None
    run: Run
    plan: Plan
    donors: Mapping[str, Donor]  # with a place or without, in driving order

    @property
    def has_left(self) -> bool:
        return bool(self.run.standing)

    @property
    def step(self) -> float:
        """A truck is loaded in what it hands over, such as cases, and never finer than a unit."""
        return max(self.route.increment, 1)

    def usual_requests(self, category: str) -> float:
        return sum(demand.mean for demand in self.plan.demands(category))

    def taken(self, suggested: Amounts) -> dict[str, float]:
        """What the truck left the depot with. Until its first stop, the rest may be unrecorded."""
        recorded: dict[str, float] = {}
        for event in takewhile(lambda each: not isinstance(each, AtAgency), self.run.standing):
            if isinstance(event, Pickup) and event.donor not in self.donors:
                recorded[event.category] = recorded.get(event.category, 0) + event.amount
        return recorded if self.run.reached or self.run.finished else {**suggested, **recorded}

    def for_planner(self) -> routing.Route:
        capacity = self.truck and self.truck.capacity
        return routing.Route.of(
            routing.Truck(self.route.id, capacity=capacity or math.inf),
            [routing.Agency(key, demands.load(asks)) for key, asks in self.plan.stops.items()],
            [routing.Donor(key, donor.believed) for key, donor in self.donors.items()],
            self.plan.pickup_after,
        )


def on(bank: FoodBank, db: Connection, day: date) -> list[Departure]:
    """In order of the routes' names."""
    going = [each for each in overview.routes_of(bank, db, day) if each.run.stops]
    planned = day_plans.of_runs(db, {(day, each.route.id): each.run for each in going})
    fleet = trucks.by_id(db, {each.route.truck for each in going if each.route.truck})
    found = []
    for each in sorted(going, key=lambda each: naturally(each.route.name)):
        route, plan = each.route, planned[day, each.route.id]
        pickups = [*route.donors, *plan.pickup_after]
        known = donors.by_id(db, pickups)
        giving = {key: known[key] for key in pickups}
        truck = fleet.get(route.truck or "")
        found.append(Departure(route, each.driver, truck, each.run, plan, giving))
    return found
