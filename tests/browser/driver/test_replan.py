"""The phone's own solver, against the paper, the linear programme and the server."""

import json
import math
import random
from itertools import product
from pathlib import Path

import pytest

from benchmarks import phone
from benchmarks.linear_programme import optimum
from benchmarks.node import drive, in_node
from policy_tables import Demand, RouteTable, solve
from tests.policy_tables.routes import PAPER, donor_route, listed_route, total_mean

REPLAN = """async ([folder, text]) => {
    const { replan } = await import(`${folder}/replan.js`);
    const [table, questions] = JSON.parse(text);
    return JSON.stringify(questions.map((question) => {
        try { return replan(table, question); } catch (error) { return String(error); }
    }));
}"""


def table_of(demands, donations=(), increment=1):
    """Stops are named a, b, c and on. A donor is named for its place: the first is donor-0."""
    stops = tuple("abcdefghijklmnopqrstuvwxyz"[: len(demands)])
    return RouteTable(
        *("north", 1, "lb", increment, stops, {"food": solve(demands)}),
        donors={f"donor-{n}": stops[after] for n, (after, _) in enumerate(donations)},
        donations={"food": {f"donor-{n}": given for n, (_, given) in enumerate(donations)}},
    ).to_dict()


def fixed(*amounts):
    return [Demand.fixed(amount) for amount in amounts]


def ask(table, question, *changes):
    return in_node(REPLAN, [table, [question | change for change in changes or [{}]]])


def amounts(table, question, *changes):
    return [answer["allocation"] for answer in ask(table, question, *changes)]


def every_day(demands, supply, donations):
    """A route for `drive` with all its possible days, and the chance of each."""
    table, visits = table_of(demands, donations, increment=0), []
    for row, (agency, demand) in enumerate(zip(table["stops"], demands, strict=True)):
        visits.append(({"agency": agency}, demand))
        visits += [
            ({"donor": f"donor-{n}"}, given)
            for n, (after, given) in enumerate(donations)
            if after == row
        ]
    choices = [
        [(who | {"amount": amount}, chance) for amount, chance in demand.outcomes]
        for who, demand in visits
    ]
    paths = list(product(*choices))
    days = [[visit for visit, _ in path] for path in paths]
    chances = [math.prod(chance for _, chance in path) for path in paths]
    return {"table": table, "supply": supply, "days": days}, chances


def earned(routes):
    """The expected lowest fill rate of following the phone down every path of each route."""
    made = [every_day(*route) for route in routes]
    driven = drive([route for route, _ in made])
    for visit in (visit for days in driven for day in days for visit in day):
        asked = visit["question"]
        assert 0 <= visit["answer"]["allocation"] <= min(asked["supply"], asked["demand"])
    return [
        sum(p * day[-1]["answer"]["min_fill_rate"] for p, day in zip(chances, days, strict=True))
        for (_, chances), days in zip(made, driven, strict=True)
    ]


def test_the_phone_gives_the_papers_amounts():
    question = {"agency": "a", "demand": 80, "supply": 130}
    first, second = ask(table_of(PAPER), question, {}, {"demand": 120})
    assert (first["allocation"], second["allocation"]) == (75, 87)
    assert first["exact_allocation"] == pytest.approx(130 * 80 / 140, abs=0.01)
    assert first["policy"] == "optimal"


def test_without_donors_the_phone_earns_what_the_linear_programme_does():
    routes = [(*listed_route(seed), ()) for seed in range(20)]
    best = [optimum(demands, supply) for demands, supply, _ in routes]
    assert earned(routes) == pytest.approx(best, abs=0.0005)


def test_with_donors_the_phone_earns_what_the_linear_programme_does():
    routes = [donor_route(seed) for seed in range(40)]
    assert earned(routes) == pytest.approx([optimum(*route) for route in routes], abs=0.003)


@pytest.mark.parametrize("donor", [None, (3, Demand.gamma(300, 120, 0.1))], ids=["alone", "donor"])
@pytest.mark.parametrize("kind", phone.KINDS)
def test_driving_backwards_the_phone_earns_what_a_fresh_solve_does(kind, donor):
    demands = phone.route(phone.KINDS[kind], 7, 0.6, random.Random(kind))
    assert phone.loss(demands, 0.6 * total_mean(demands), donor) <= phone.MOST_LOSS


@pytest.mark.parametrize(
    "later",
    [
        Demand.gamma(100, 1),
        Demand.gamma(100, 300, 0.3),
        Demand.gamma(1, 1_000_000),
        Demand.normal(0, 100),
        Demand.normal(100, 21, 0.5),
        Demand.normal(100, 0.001),
        Demand.gamma(100, 0, 0.5),
        Demand.gamma(100, 50, 1),
        Demand.discrete([1_000_000, 1e-9, 0, 100], [0.01, 0.2, 0.29, 0.5]),
    ],
    ids=repr,
)
def test_the_phone_expects_what_the_server_does_of_any_distribution(later):
    demands = [Demand.fixed(100), later, later]
    question = {"agency": "a", "demand": 100}
    loads = [1, 150, 400]
    answers = ask(table_of(demands, increment=0), question, *({"supply": load} for load in loads))
    expected = [solve(demands).expected_min_fill_rate(load) for load in loads]
    assert [a["expected_min_fill_rate"] for a in answers] == pytest.approx(expected, abs=0.001)


def test_skips_and_calls_change_the_split():
    question = {"agency": "a", "demand": 100, "supply": 200}
    changes = [
        {},
        {"remaining": ["b"]},
        {"remaining": []},
        {"known_demands": {"c": 600}},
        {"known_demands": {"b": 0, "c": 0}, "min_fill_rate": 0.5},
        {"agency": "b", "remaining": ["c", "a"]},
    ]
    assert amounts(table_of(fixed(100, 100, 200)), question, *changes) == [
        50,
        100,
        100,
        25,
        100,
        50,
    ]


def test_advice_counts_on_a_donor_only_for_the_stops_that_follow_it():
    table = table_of(fixed(100, 100, 100, 100), [(1, Demand.fixed(200))])
    question = {"agency": "a", "demand": 100, "supply": 120}
    changes = {
        "two stops share the load until the donor": ({}, 60),
        "the donor has been": ({"remaining_donors": []}, 30),
        "b is skipped, so the donor comes next": ({"remaining": ["c", "d"]}, 100),
        "the donor follows b to the end": ({"remaining": ["d", "c", "b"]}, 30),
        "the donor is behind": ({"agency": "c"}, 60),
        "it was passed and is still to come": (
            {"agency": "c", "remaining_donors": ["donor-0"]},
            100,
        ),
        "it follows b, which is still to come": ({"agency": "c", "remaining": ["b", "d"]}, 60),
        "the truck holds no more": ({"agency": "b", "supply": 7.5}, 7.5),
        "the truck is empty": ({"agency": "b", "supply": 0}, 0),
    }
    found = amounts(table, question, *(change for change, _ in changes.values()))
    assert dict(zip(changes, found, strict=True)) == {k: x for k, (_, x) in changes.items()}


@pytest.mark.parametrize("donations", [[], [(1, Demand.gamma(30, 10))]])
def test_generous_fills_a_request_that_costs_nobody_anything(donations):
    table = table_of([Demand.gamma(26, 8)] * 3, donations)
    question = {"agency": "a", "demand": 28, "supply": 366, "min_fill_rate": 0.79}
    assert amounts(table, question, {}, {"policy": "generous"}) == [23, 28]
    optimal, generous = amounts(table, question | {"supply": 40}, {}, {"policy": "generous"})
    assert generous == optimal < 23


@pytest.mark.parametrize("after", [None, 0, 1, 2])
def test_tnd_is_the_servers_formula(after):
    demands = [Demand.gamma(100, 40), Demand.normal(60, 30), *[Demand.gamma(200, 50, 0.1)] * 2]
    donations = [] if after is None else [(after, Demand.gamma(150, 60))]
    state = {"demand": 90, "supply": 120, "min_fill_rate": 1, "policy": "tnd"}
    (answer,) = ask(table_of(demands, donations), state | {"agency": "a"})
    served = solve(demands, donations=donations).advise(0, **state)
    assert answer.pop("policy") == "tnd"
    assert answer == pytest.approx(served._asdict(), abs=0.002)


def test_at_the_extremes_advice_stays_within_the_load_and_the_request():
    demands = [Demand.gamma(100, 300, 0.2), Demand.discrete([1e-300, 1e6], [0.9, 0.1])] * 2
    table = table_of(demands, [(0, Demand.fixed(0)), (2, Demand.normal(0, 1e6, 0.5))])
    sizes = [0, 5e-324, 1e6]
    changes = [
        {"supply": supply, "demand": demand, "min_fill_rate": lowest}
        for supply, demand, lowest in product(sizes, sizes, [0, 5e-324, 0.5])
    ]
    answers = ask(table, {"agency": "a", "policy": "generous"}, *changes)
    for change, answer in zip(changes, answers, strict=True):
        assert 0 <= answer["allocation"] <= min(change["supply"], change["demand"])
        assert 0 <= answer["expected_min_fill_rate"] <= change["min_fill_rate"]


def test_a_bad_question_is_named():
    mistakes = {
        "demand must": {"demand": None},
        "supply must": {"supply": -1},
        "policy must": {"policy": "best"},
        "'z' is not a stop": {"agency": "z"},
        "'y' is not a stop": {"remaining": ["y"]},
        "'x' is not a stop": {"known_demands": {"x": 5}},
        "remaining must be a list": {"remaining": "b"},
        "remaining must name each": {"remaining": ["b", "a"]},
        "known_demands must give": {"known_demands": [5]},
        "known_demands must be": {"known_demands": {"b": -5}},
        "remaining_donors must": {"remaining_donors": "donor-0"},
        "'grocer' is not a donor": {"remaining_donors": ["grocer"]},
    }
    errors = ask(table_of(PAPER), {"agency": "a", "demand": 80, "supply": 130}, *mistakes.values())
    for words, error in zip(mistakes, errors, strict=True):
        assert error.startswith(f"RangeError: {words}")


def test_a_table_without_distributions_is_refused():
    table = json.loads((Path(__file__).parents[2] / "released/v1/table.json").read_text())
    question = {"agency": table["stops"][0], "category": next(iter(table["categories"]))}
    (error,) = ask(table, question | {"demand": 1, "supply": 1})
    assert error.startswith("RangeError: This table has no distributions")
