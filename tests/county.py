"""A made-up county: agencies scattered round towns that do not exist."""

import random

DEPOT = {"name": "Sample Food Bank (made up)", "latitude": 41.5, "longitude": -99.5}
TOWNS = {
    "Alder Falls": (0.05, 0.1),
    "Birchport": (0.32, -0.45),
    "Cedar Gap": (-0.3, -0.62),
    "Dunmoor": (0.38, 0.2),
    "Elmwick": (-0.02, 0.68),
    "Fernhollow": (-0.36, 0.38),
    "Gorse Hill": (-0.28, -0.12),
    "Hazel Bend": (0.04, -0.76),
    "Ivy Cross": (0.33, 0.72),
    "Juniper Flat": (0.02, -0.33),
}
KINDS = ["Pantry", "Shelter", "Kitchen", "Senior Center", "Food Shelf", "Youth House", "Cupboard"]


def sheet():
    """Seventy agencies, as a CSV file."""
    chance = random.Random(12)
    lines = ["Agency,City,Latitude,Longitude,Usual request,SD"]
    for town, (north, east) in TOWNS.items():
        unsteadiness = chance.uniform(0.1, 0.4)
        for kind in KINDS:
            latitude = DEPOT["latitude"] + north + chance.gauss(0, 0.07)
            longitude = DEPOT["longitude"] + east + chance.gauss(0, 0.11)
            mean = chance.randrange(40, 300)
            sd = mean * unsteadiness * chance.uniform(0.5, 1.6)
            lines.append(
                f"{town.split()[0]} {kind},{town},{latitude:.4f},{longitude:.4f},{mean},{sd:.0f}"
            )
    return "\n".join(lines).encode()


def add_two_villages(api):
    """Two agencies to the north of the depot and two to the south, and a van on two days.

    They lie on one meridian, where 0.1° is 11.12 km, and their requests never vary.
    """
    api.ok("PUT", "/food-bank", DEPOT)
    api.ok("PUT", "/truck/van", {"name": "Van", "days": ["MO", "TU"], "most_stops": 2})
    for key, north, amount in [
        ("n1", 0.1, 100),
        ("n2", 0.2, 200),
        ("s1", -0.1, 40),
        ("s2", -0.3, 60),
    ]:
        add_agency(api, key, north, amount)


def add_agency(api, key, north, amount, **fields):
    place = {"latitude": DEPOT["latitude"] + north, "longitude": DEPOT["longitude"]}
    return api.add_agency(key, {"kind": "fixed", "amount": amount}, **place | fields)
