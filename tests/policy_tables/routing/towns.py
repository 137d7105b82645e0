"""Small made-up problems."""

import numpy as np

from policy_tables import Demand
from policy_tables.routing import Agency, Donor, Problem, Travel, Truck


def road(*kilometres):
    """The depot at 0 and places along one road, driven at a kilometre a minute."""
    marks = np.array([0, *kilometres])
    return Travel(abs(marks[:, None] - marks), abs(marks[:, None] - marks))


def agency(name, amount, place=0, **more):
    demand = amount if isinstance(amount, Demand) else Demand.fixed(amount)
    return Agency(name, {"food": demand}, place, **more)


def scattered(random, count):
    """One-way streets make the two directions differ."""
    points = random.uniform(-30, 30, (count + 1, 2))
    km = np.linalg.norm(points[:, None] - points, axis=2)
    return km * random.uniform(1, 1.15, km.shape)


def gamma(random):
    mean = random.uniform(30, 300)
    return Demand.gamma(mean, mean * random.uniform(0.05, 0.6))


def two_trucks(seed, count, most_stops, equal_loads):
    random = np.random.default_rng(seed)
    km = scattered(random, count)
    agencies = [agency(f"a{n}", gamma(random), n + 1) for n in range(count)]
    food = random.uniform(0.6, 1.1) * sum(each.amounts["food"].mean for each in agencies)
    trucks = [Truck(name, most_stops=most_stops) for name in ("one", "two")]
    return Problem(agencies, trucks, {"food": food}, Travel(km, km), equal_loads=equal_loads)


def awkward_week(seed):
    """Every kind of constraint at once, and often more than the trucks can meet."""
    random = np.random.default_rng(seed)
    km = scattered(random, 14)
    km[random.random(km.shape) < 0.1] = np.nan
    trucks = [
        Truck(
            f"t{n}",
            day=n % 3,
            capacity=random.uniform(400, 900),
            start=random.choice([450, 480.5]),
            longest_shift=random.uniform(200, 480),
            most_stops=int(random.integers(3, 6)),
        )
        for n in range(4)
    ]

    def terms():
        times = [[(480, 600)], [(540, 660), (720, 900)], [(0, 1440)], [(600.25, 700)]]
        hours = {day: times[random.integers(4)] for day in range(4) if random.random() < 0.6}
        return {
            "hours": hours if random.random() < 0.6 else None,
            "minutes": random.uniform(5, 40),
            "truck": f"t{random.integers(4)}" if random.random() < 0.15 else None,
        }

    def demand():
        meat = {"meat": Demand.discrete([0, 20, 50], [0.2, 0.5, 0.3])}
        return {"food": gamma(random)} | (meat if random.random() < 0.5 else {})

    agencies = [Agency(f"a{n}", demand(), n, **terms()) for n in range(1, 13)]
    donors = [Donor(f"a{n - 12}", {"food": gamma(random)}, n, **terms()) for n in (13, 14)]
    supply = {"food": 1_300, "meat": 130}
    return Problem(agencies, trucks, supply, Travel(km, 1.3 * km), donors, bool(seed % 2))
