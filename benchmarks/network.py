"""A made-up network of daily routes, each with seven agencies of its own."""

import random

from sqlalchemy import insert

from policy_tables import Demand
from records.food_bank import FoodBank
from records.network import demands, drivers
from records.network.routes import Route
from records.schedules.rule import Schedule
from records.storage import schema

STOPS = 7
DRIVER = drivers.Driver("van", "Van driver")


def made_up_demands(chance: random.Random) -> list[Demand]:
    """In the paper's range: means of 50 to 150, with a CV of 0.5 to 1.5."""
    means = [round(chance.uniform(50, 150)) for _ in range(STOPS)]
    return [Demand.gamma(mean, round(mean * chance.uniform(0.5, 1.5))) for mean in means]


def make_network(bank: FoodBank, routes: int) -> list[Route]:
    """The rows go straight in, with no job queued for them."""
    chance, daily = random.Random(1), Schedule("FREQ=DAILY")
    made = [
        Route(
            f"route-{n}",
            "Route",
            tuple(f"agency-{n}-{stop}" for stop in range(STOPS)),
            driver=DRIVER.id,
        )
        for n in range(routes)
    ]
    agency = insert(schema.agencies).values(
        name="Agency", address="", phone="", notes="", pinned=False
    )
    route = insert(schema.routes).values(
        name="Route",
        increment=1,
        donors=[],
        driver_id=DRIVER.id,
        schedule=str(daily),
        job_id="none",
    )
    stops = [
        {"route_id": each.id, "agency_id": agency_id, "position": position}
        for each in made
        for position, agency_id in enumerate(each.stops)
    ]
    asked = [demands.dump({"food": demand}) for _ in made for demand in made_up_demands(chance)]
    with bank.edit() as db:
        drivers.save(db, DRIVER)
        db.execute(
            agency, [{"id": s["agency_id"], "demand": d} for s, d in zip(stops, asked, strict=True)]
        )
        db.execute(route, [{"id": each.id} for each in made])
        db.execute(insert(schema.stops), stops)
    return made
