"""Seeded cases for the lookup and the fold, answered by the Python that the server runs.

`python -m tests.browser.driver.vectors` writes the published set.
"""

import json
import random
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from policy_tables import Demand, RouteTable, Table, solve
from records.runs.events import from_fields
from records.runs.fold import fold
from records.runs.lineup import Lineup

PUBLISHED = Path(__file__).parents[3] / "examples" / "driver-vectors.json"
STOPS = ["a", "b", "c", "d", "constructor", "f"]  # one is a name that JavaScript objects inherit
CATEGORIES = ["food", "meat"]
DONORS = ["grocer", "bakery"]


def generate(seed, *, tables, questions, runs):
    rng = random.Random(seed)
    documents = [_table(rng, number) for number in range(tables)]
    asked = [(n % tables, question(rng, documents[n % tables])) for n in range(questions)]
    return answered(
        {
            "tables": documents,
            "advice": [{"table": table, "question": one} for table, one in asked],
            "runs": [_run(rng) for _ in range(runs)],
        }
    )


def answered(vectors):
    """The same cases, each with what Python expects. Tables are read, and never solved again."""
    tables = [RouteTable.from_dict(document) for document in vectors["tables"]]
    return vectors | {
        "advice": [
            case | {"expected": _advice(tables[case["table"]], **case["question"])}
            for case in vectors["advice"]
        ],
        "runs": [run | {"expected": _state(**run)} for run in vectors["runs"]],
    }


def _advice(route, agency, category, policy, remaining=None, **state):
    table, stop = route.categories[category], route.stops.index(agency)
    planned = route.stops[stop + 1 :]

    def asking(agencies):
        rows = map(route.stops.index, agencies)
        return [row for row in rows if table.stops[row].profile.mean > 0]

    unknown = {}
    if remaining is not None and asking(remaining) != asking(planned):
        table = Table(table.value, [table.stops[row] for row in [stop, *asking(remaining)]])
        stop, policy, unknown = 0, "tnd", {"expected_min_fill_rate": None}
    advice = table.advise(stop, policy=policy, increment=route.increment, **state)
    return advice._asdict() | {"policy": policy} | unknown


def _state(stops, donors, asks_for, events, **_):
    usual = {stop: dict.fromkeys(asks_for[stop], 1) for stop in stops}
    lineup = Lineup(usual, pickup_after=dict.fromkeys(donors, stops[0]))
    run = fold(lineup, [from_fields(event | {"at": datetime.now(UTC)}) for event in events])
    totals = ["supply", "picked_up", "delivered", "lost", "min_fill_rate", "advice_fill_rate"]
    return {
        "standing": [event.id for event in run.standing],
        "remaining": run.remaining,
        "remaining_donors": run.remaining_donors,
        "finished": run.finished,
        "categories": {
            category: {name: getattr(cargo, name) for name in totals}
            | {"went_without": list(cargo.went_without)}
            for category, cargo in run.categories.items()
        },
    }


def _table(rng, number):
    stops = tuple(STOPS[: 1 + (number + 3) % len(STOPS)])
    solved = {name: solve([_demand(rng) for _ in stops]) for name in CATEGORIES[: 1 + number % 2]}
    increment = [1, 5, 0.1, 25, 0.001][number % 5]
    route = RouteTable(f"route-{number}", 1, "lb", increment, stops, solved)
    if number % 3 == 0:  # the lookup's answers must not depend on donors
        donations = {"food": {"grocer": _demand(rng)}}
        route = replace(route, donors={"grocer": stops[0]}, donations=donations)
    return route.to_dict()


def _demand(rng):
    mean, kind = rng.uniform(5, 300), rng.random()
    if kind < 0.45:
        return Demand.gamma(mean, mean * rng.uniform(0.05, 1.2))
    if kind < 0.75:
        return Demand.discrete(rng.sample(range(0, 300, 20), 3), [0.25, 0.25, 0.5])
    return Demand.fixed(round(mean) if kind < 0.87 else 0)


def _amount(rng, most):
    return 0 if rng.random() < 0.06 else round(rng.uniform(0, most), rng.choice([0, 0, 1, 7]))


def question(rng, table):
    agency, category = rng.choice(table["stops"]), rng.choice(list(table["categories"]))
    stop = table["categories"][category]["stops"][table["stops"].index(agency)]
    at_a_knot = min(rng.choice(stop["reserve"]["x"]), 1e6)
    asked = {
        "agency": agency,
        "category": category,
        "demand": at_a_knot if rng.random() < 0.15 else _amount(rng, rng.choice([300] * 9 + [1e6])),
        "supply": _amount(rng, rng.choice([3, 300, 600, 1500])),
        "min_fill_rate": rng.choice([1, 1, 1, 0, rng.random(), round(rng.random(), 2)]),
        "policy": rng.choice(["optimal", "generous", "tnd"]),
    }
    if rng.random() < 0.3:
        others = [other for other in table["stops"] if other != agency]
        asked["remaining"] = rng.sample(others, rng.randint(0, len(others)))
    return asked


def _run(rng):
    stops = STOPS[:5]
    return {
        "stops": stops,
        "donors": DONORS[: rng.randint(0, 2)],
        "asks_for": {stop: rng.sample(CATEGORIES, rng.choice([0, 1, 2, 2])) for stop in stops},
        "events": _events(rng),
    }


def _events(rng):
    events = []
    for number in range(rng.randint(0, 14)):
        kind = rng.choices(
            ["pickup", "delivery", "skip", "loss", "void", "finish"], [4, 8, 2, 1, 3, 0.7]
        )[0]
        event = {"id": f"e{number}", "kind": kind}
        other = f"e{rng.randint(0, number + 1)}"  # mostly an earlier one, but not always
        if kind in ("pickup", "delivery", "loss"):
            most = rng.choice([60, 500]) if kind == "pickup" else 120
            event |= {"category": rng.choice(CATEGORIES), "amount": _amount(rng, most)}
        if kind in ("delivery", "skip"):
            event["agency"] = rng.choice(STOPS)
        if kind == "delivery":
            event |= {"demand": _amount(rng, 200), "advised": rng.choice([None, _amount(rng, 150)])}
            if rng.random() < 0.1:
                event["top_up"] = True
        if kind == "pickup" and rng.random() < 0.6:
            event["donor"] = rng.choice(DONORS)
        if kind == "skip" and rng.random() < 0.6:
            event["reason"] = rng.choice(["closed", "needs_nothing", "ran_out", "no_time"])
        if kind == "void":
            event["event"] = other
        elif kind != "finish" and rng.random() < 0.2:
            event["replaces"] = other
        events.append(event)
    return events


def _one_case_a_line(vectors):
    def listed(cases):
        return ",\n".join(json.dumps(case, separators=(",", ":")) for case in cases)

    parts = (f'"{name}": [\n{listed(cases)}\n]' for name, cases in vectors.items())
    return "{\n" + ",\n".join(parts) + "\n}\n"


if __name__ == "__main__":
    PUBLISHED.write_text(_one_case_a_line(generate(1, tables=5, questions=200, runs=40)))
