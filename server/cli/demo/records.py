"""The demo's agencies, donors, drivers and routes. Every name and figure here is made up."""

from policy_tables import Demand
from records.food_bank import FoodBank
from records.network import agencies, donors, drivers, routes
from records.network.agencies import Agency
from records.network.donors import Donor
from records.network.drivers import Driver
from records.network.routes import Route
from records.schedules.rule import Schedule


def _agency(name: str, street: str, notes: str = "", **demand: tuple[float, float]) -> Agency:
    return Agency(
        id=name.lower().replace(" ", "-"),
        name=name,
        demand={category: Demand.gamma(*moments) for category, moments in demand.items()},
        address=f"{street}, Sampletown (made up)",
        notes=notes,
    )


_RIVERSIDE = [
    _agency("Mill Lane Pantry", "12 Mill Lane", "Dock at the back. Ring twice.", food=(220, 50)),
    _agency("Harbor Shelter", "3 Quay Street", "Kitchen door, left side.", food=(140, 60)),
    _agency("Elm Senior Center", "88 Elm Road", food=(60, 10)),
    _agency("Eastside Kitchen", "410 Market Street", "Closed 1 to 2 pm.", food=(180, 35)),
    _agency("Campus Cupboard", "1 College Green", food=(90, 45)),
    _agency("Orchard Family Hub", "27 Orchard Way", "No dock: bring the cart.", food=(250, 110)),
]
_HILLTOP = [
    _agency("Ridge Food Shelf", "5 Ridge Road", produce=(160, 40), meat=(50, 15)),
    _agency("Quarry Youth House", "19 Quarry Lane", "No freezer.", produce=(70, 30)),
    _agency("Summit Supper Club", "200 Summit Avenue", produce=(110, 20), meat=(70, 25)),
    _agency("Pine Night Shelter", "7 Pine Court", produce=(90, 50), meat=(40, 20)),
]
_DONORS = [
    Donor("grocer", "Sampletown Grocer", address="1 High Street, Sampletown (made up)"),
    Donor("bakery", "Corner Bakery Co-op", address="9 High Street, Sampletown (made up)"),
    Donor("farm", "Valley Farm Stand", address="Valley Road, Sampletown (made up)"),
]
_DRIVERS = [Driver("van-1", "Van 1 driver"), Driver("van-2", "Van 2 driver")]

DAILY_ROUTE = Route(
    id="riverside",
    name="Riverside (made up)",
    stops=tuple(agency.id for agency in _RIVERSIDE),
    typical_supply=800,
    donors=("grocer", "bakery"),
    driver="van-1",
    schedule=Schedule("FREQ=DAILY"),
)
ROUTES = [
    DAILY_ROUTE,
    Route(
        id="hilltop",
        name="Hilltop (made up)",
        stops=tuple(agency.id for agency in _HILLTOP),
        increment=5,
        typical_supply={"produce": 400, "meat": 120},
        donors=("farm", "grocer"),
        driver="van-2",
        schedule=Schedule("FREQ=WEEKLY;BYDAY=MO,WE,FR"),
    ),
]


def create(bank: FoodBank) -> None:
    with bank.edit() as db:
        for agency in _RIVERSIDE + _HILLTOP:
            agencies.save(db, agency)
        for donor in _DONORS:
            donors.save(db, donor)
        for driver in _DRIVERS:
            drivers.save(db, driver)
        for route in ROUTES:
            routes.save(db, route)
