"""The demo's trucks, drivers and routes, all made up.

The routes have grown as real ones do, a stop at a time, so the planner finds much to improve. Their
weekdays are counted from today, so that trucks go out on whichever day the demo is tried.
"""

from dataclasses import replace
from datetime import timedelta

from records.agenda import stand_ins
from records.food_bank import FoodBank
from records.ids import id_for
from records.network import agencies, depot, donors, drivers, routes, trucks
from records.network.drivers import Driver
from records.network.routes import Route
from records.network.trucks import Truck
from records.planning import loading
from records.planning.territory import DAYS
from records.schedules.rule import Schedule
from server.cli.demo.county import AGENCIES, DEPOT, DONORS, GROCERIES, MEAT

FOOD_TODAY = {GROCERIES: 2060, MEAT: 260}
DAYS_BETWEEN = 2  # from today's routes to the week's others

_CAPACITIES = {1: 1200, 2: 1200, 3: 1500}  # by the number of the van


def _route(name: str, van: int, stops: str, groceries: float, meat: float = 0) -> Route:
    return Route(
        id=id_for(name),
        name=f"{name} (made up)",
        stops=tuple(id_for(stop) for stop in stops.split(", ")),
        typical_supply={GROCERIES: groceries} | ({MEAT: meat} if meat else {}),
        driver=f"van-{van}",
        truck=f"van-{van}",
    )


RIVERSIDE = _route(
    "Riverside",
    1,
    "Mill Lane Pantry, Harbor Shelter, Elm Senior Center, Eastside Kitchen, Campus Cupboard, "
    "Orchard Family Hub",
    800,
)
_HILLTOP = _route(
    "Hilltop",
    2,
    "Ridge Food Shelf, Quarry Youth House, Summit Supper Club, Pine Night Shelter, "
    "Boathouse Cupboard",
    400,
    140,
)
LAKESIDE = _route(
    "Lakeside",
    3,
    "Ferry Street Pantry, Willow Senior Lunch, Reed Community Meals, Dockside Mission, "
    "Heron Family Center, Clover Youth Club",
    800,
    120,
)
_TODAY = [
    RIVERSIDE,
    replace(_HILLTOP, increment=5, pickup_after={"farm": "quarry-youth-house"}),
    LAKESIDE,
]
LATER = [
    _route(
        "Meadows",
        1,
        "Barley Lane Pantry, Hedgerow Food Shelf, Granary Kitchen, Meadow Day Center, "
        "Lighthouse Lunch Club, Lantern Senior Homes",
        600,
        50,
    ),
    _route(
        "Foundry",
        2,
        "Foundry Pantry, Anvil Community Table, Union Hall Cupboard, Railyard Shelter, "
        "Beacon Veterans Hall, Crag School Pantry",
        800,
        50,
    ),
    _route(
        "Coast",
        3,
        "Dune Road Pantry, Gull Street Kitchen, Plough Street Shelter, Samphire Family Hub, "
        "Tidewater Shelter, Cinder School Pantry",
        700,
        40,
    ),
]


def create(bank: FoodBank) -> None:
    today = bank.today()
    days = [DAYS[day.weekday()] for day in (today, today + timedelta(days=DAYS_BETWEEN))]
    with bank.edit() as db:
        depot.save(db, DEPOT)
        for agency in AGENCIES:
            agencies.save(db, agency)
        for donor in DONORS:
            donors.save(db, donor)
        for van, capacity in _CAPACITIES.items():
            drivers.save(db, Driver(f"van-{van}", f"Van {van} driver"))
            trucks.save(db, Truck(f"van-{van}", f"Van {van}", tuple(days), capacity, most_stops=7))
        for day, going in zip(days, (_TODAY, LATER), strict=True):
            for route in going:
                routes.save(db, replace(route, schedule=Schedule(f"FREQ=WEEKLY;BYDAY={day}")))


def arrange_today(bank: FoodBank) -> None:
    """A loading sheet, and a stand-in who has a route already, for the week's page to point out."""
    today = bank.today()
    with bank.edit() as db:
        stand_ins.set_stand_in(db, LAKESIDE.id, today, _HILLTOP.driver)
    loading.share(bank, today, FOOD_TODAY)
