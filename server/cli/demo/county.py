"""The demo's places. Every name, figure and coordinate here is made up."""

from policy_tables import Demand
from records.ids import id_for
from records.network.agencies import Agency
from records.network.depot import Depot
from records.network.donors import Donor
from records.places.hours import Hours

GROCERIES, MEAT = "groceries", "meat"

_LATITUDE, _LONGITUDE = 41.5, -99.5
DEPOT = Depot(
    "Sample Food Bank (made up)", "1 Depot Road, Sampletown", "555-0100", _LATITUDE, _LONGITUDE
)

# Each agency has its degrees north and east of the depot, and the mean and sd of its groceries.
_TOWNS = {
    "Sampletown": {
        "Mill Lane Pantry": (0.030, 0.050, 220, 50),
        "Harbor Shelter": (0.055, 0.105, 140, 60),
        "Elm Senior Center": (0.020, 0.140, 60, 10),
        "Eastside Kitchen": (-0.015, 0.175, 180, 35),
        "Campus Cupboard": (-0.045, 0.120, 90, 45),
        "Orchard Family Hub": (-0.030, 0.055, 250, 110),
    },
    "Highcombe": {
        "Ridge Food Shelf": (0.150, -0.020, 160, 40),
        "Quarry Youth House": (0.205, 0.015, 70, 30),
        "Summit Supper Club": (0.235, -0.050, 110, 20),
        "Pine Night Shelter": (0.195, -0.105, 90, 50),
        "Beacon Veterans Hall": (0.250, 0.045, 130, 25),
        "Crag School Pantry": (0.160, -0.085, 100, 35),
    },
    "Westmere": {
        "Ferry Street Pantry": (0.040, -0.230, 260, 70),
        "Reed Community Meals": (0.075, -0.300, 190, 30),
        "Heron Family Center": (0.025, -0.355, 210, 90),
        "Boathouse Cupboard": (-0.025, -0.310, 120, 40),
        "Willow Senior Lunch": (-0.010, -0.245, 80, 12),
        "Dockside Mission": (0.090, -0.375, 240, 60),
    },
    "Southfold": {
        "Barley Lane Pantry": (-0.160, -0.030, 110, 25),
        "Meadow Day Center": (-0.200, 0.030, 50, 10),
        "Granary Kitchen": (-0.235, -0.040, 140, 55),
        "Clover Youth Club": (-0.205, -0.110, 60, 25),
        "Plough Street Shelter": (-0.255, 0.055, 100, 45),
        "Hedgerow Food Shelf": (-0.165, -0.135, 90, 15),
    },
    "Ironbridge Flats": {
        "Foundry Pantry": (0.150, 0.270, 280, 60),
        "Anvil Community Table": (0.190, 0.335, 170, 30),
        "Railyard Shelter": (0.140, 0.385, 150, 75),
        "Cinder School Pantry": (0.225, 0.265, 130, 40),
        "Lantern Senior Homes": (0.100, 0.330, 70, 10),
        "Union Hall Cupboard": (0.230, 0.390, 200, 70),
    },
    "Saltmarsh": {
        "Dune Road Pantry": (-0.160, 0.260, 150, 35),
        "Gull Street Kitchen": (-0.200, 0.325, 120, 20),
        "Tidewater Shelter": (-0.150, 0.375, 80, 40),
        "Samphire Family Hub": (-0.240, 0.270, 170, 65),
        "Lighthouse Lunch Club": (-0.235, 0.385, 60, 10),
        "New Leaf Pantry": (-0.115, 0.310, 70, 25),
    },
}
_MEAT = {
    "Ridge Food Shelf": (50, 15),
    "Summit Supper Club": (70, 25),
    "Pine Night Shelter": (40, 20),
    "Reed Community Meals": (60, 15),
    "Dockside Mission": (80, 30),
    "Granary Kitchen": (50, 20),
    "Anvil Community Table": (60, 15),
    "Gull Street Kitchen": (40, 10),
}
_HOURS = {
    "Mill Lane Pantry": "8am-noon",
    "Eastside Kitchen": "8am-1pm, 2pm-5pm",
    "Campus Cupboard": "9am-4pm",
    "Ridge Food Shelf": "8am-11am",
    "Pine Night Shelter": "10am-6pm",
    "Ferry Street Pantry": "8am-noon",
    "Willow Senior Lunch": "9am-2pm",
    "Granary Kitchen": "9am-3pm",
    "Foundry Pantry": "8am-1pm",
    "Gull Street Kitchen": "8am-2pm",
}
_NOTES = {
    "Mill Lane Pantry": "Dock at the back. Ring twice.",
    "Harbor Shelter": "Kitchen door, left side.",
    "Orchard Family Hub": "No dock: bring the cart.",
    "Quarry Youth House": "No freezer.",
}


def _agency(number: int, town: str, name: str) -> Agency:
    north, east, mean, sd = _TOWNS[town][name]
    demand = {GROCERIES: Demand.gamma(mean, sd)}
    if name in _MEAT:
        demand[MEAT] = Demand.gamma(*_MEAT[name])
    return Agency(
        id=id_for(name),
        name=name,
        demand=demand,
        address=f"{len(name)} {name.split()[0]} Way, {town} (made up)",
        phone=f"555-01{number:02}",  # These numbers are kept for fiction.
        town=town,
        latitude=round(_LATITUDE + north, 3),
        longitude=round(_LONGITUDE + east, 3),
        hours=Hours.parse(_HOURS[name]) if name in _HOURS else None,
        notes=_NOTES.get(name, ""),
    )


_PLACES = [(town, name) for town, theirs in _TOWNS.items() for name in theirs]
AGENCIES = [_agency(number, *place) for number, place in enumerate(_PLACES, start=1)]
DONORS = [
    Donor(
        "farm",
        "Valley Farm Stand (made up)",
        {GROCERIES: Demand.gamma(150, 45)},
        address="2 Valley Road, Highcombe",
        phone="555-0199",
        latitude=41.725,
        longitude=-99.51,
    )
]
