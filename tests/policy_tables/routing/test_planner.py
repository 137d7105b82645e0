import json
import subprocess
import sys
from dataclasses import replace
from functools import cache
from itertools import pairwise, permutations

import numpy as np
import pytest

from policy_tables import Demand, solve
from policy_tables.routing import Donor, PlanningError, Problem, Travel, Truck, plan_routes
from policy_tables.routing.shortest import balanced_routes
from tests.policy_tables.routing.checker import check
from tests.policy_tables.routing.towns import agency, awkward_week, road, two_trucks

FOOD = {"food": 100}


def every_plan(problem):
    """The distance and fill rate of every way to share and order the agencies on two trucks."""
    food, most = problem.supply["food"], problem.trucks[0].most_stops
    loads = np.linspace(0, food, 2_001)

    @cache
    def route(stops):
        km = sum(problem.travel.km[leg] for leg in pairwise([0, *(s.place for s in stops), 0]))
        if not stops:
            return 0, np.ones_like(loads)
        return km, np.interp(loads, *solve(s.amounts["food"] for s in stops).value)

    for order in permutations(problem.agencies):
        for cut in range(max(len(order) - most, 0), len(order) // 2 + 1):
            (km, rates), (other_km, other_rates) = route(order[:cut]), route(order[cut:])
            if problem.equal_loads and cut:
                yield km + other_km, min(rates[1_000], other_rates[1_000])
            else:
                yield km + other_km, np.minimum(rates, other_rates[::-1]).max()


@pytest.mark.parametrize(
    ("seed", "count", "most_stops", "equal_loads"),
    [(1, 8, 4, False), (2, 8, 4, True), (3, 7, 5, True), (4, 6, 6, False)],
)
def test_small_plans_are_within_a_fifth_of_a_point_of_brute_force(
    seed, count, most_stops, equal_loads
):
    problem = two_trucks(seed, count, most_stops, equal_loads)
    kms, rates = np.array(list(every_plan(problem))).T
    shortest, *fairer = plan_routes(problem, [0.05, 0.3])
    assert shortest.distance_km == pytest.approx(kms.min(), rel=1e-4)
    for plan in fairer:
        limit = shortest.distance_km * (1 + plan.extra_driving) + 1e-9
        assert plan.distance_km <= limit
        assert plan.expected_min_fill_rate >= rates[kms <= limit].max() - 0.002


@pytest.mark.parametrize("seed", range(4))
def test_every_plan_keeps_every_constraint(seed):
    problem = awkward_week(seed)
    shortest, fairer = plan_routes(problem, [0.2])
    for plan in (shortest, fairer):
        check(problem, json.loads(json.dumps(plan.to_dict(), allow_nan=False)))
    assert fairer.distance_km <= 1.2 * shortest.distance_km + 1e-9
    assert fairer.expected_min_fill_rate >= shortest.expected_min_fill_rate


def test_the_same_input_gives_the_same_plan_and_progress_runs_to_its_end():
    steps = []
    first = plan_routes(two_trucks(5, 6, 3, True), [0.1], lambda *step: steps.append(step))
    second = plan_routes(two_trucks(5, 6, 3, True), [0.1])
    assert [plan.to_dict() for plan in first] == [plan.to_dict() for plan in second]
    assert steps == sorted(steps)
    assert steps[-1][0] == steps[-1][1]


def test_a_donor_is_fetched_before_the_agency_that_needs_its_food():
    donor = Donor("grocer", {"food": Demand.fixed(30)}, 2)
    problem = Problem([agency("a", 100, 1)], [Truck("t")], {"food": 50}, road(5, 10), [donor])
    plan = plan_routes(problem, [0])[-1]
    assert [site.id for site in plan.routes[0].route.sites] == ["grocer", "a"]
    assert plan.expected_min_fill_rate == pytest.approx(0.8, abs=2e-3)


def test_the_shortest_plan_does_not_leave_food_behind_to_save_a_truck():
    agencies = [agency("a", 100, 1), agency("b", 100, 2)]
    trucks = [Truck("one", capacity=100), Truck("two", capacity=100)]
    (plan,) = plan_routes(Problem(agencies, trucks, {"food": 160}, road(5, 6)), [])
    assert plan.expected_min_fill_rate == pytest.approx(0.8)


@pytest.mark.parametrize(
    ("terms", "reason"),
    [
        ({"hours": {5: [(540, 600)]}}, "b is open only on Saturdays, when no truck goes out."),
        ({"hours": {day: [(540, 600)] for day in (1, 2, 4)}}, "Tuesdays, Wednesdays and Fridays,"),
        ({"hours": {}}, "b is closed all week."),
        ({"hours": {0: [(360, 420)]}}, "b is open 6:00 am to 7:00 am, but the stop would run from"),
        ({"hours": {0: [(540, 550)]}, "minutes": 20}, "from 9:00 am to 9:20 am."),
        ({"minutes": 300}, "takes 5 h 20 min, and the longest shift is 4 h."),
        ({"truck": "gone"}, "b is pinned to 'gone', which is not among the trucks."),
    ],
)
def test_an_agency_that_cannot_be_served_is_named_and_the_others_are_planned(terms, reason):
    agencies = [agency("a", 200, 1), agency("b", 50, 2, **terms)]
    trucks = [Truck("t", day=0, longest_shift=240)]
    (plan,) = plan_routes(Problem(agencies, trucks, FOOD, road(5, 10)), [])
    assert [scored.route.stops for scored in plan.routes] == [["a"]]
    assert [site.id for site, _ in plan.unserved] == ["b"]
    assert reason in plan.unserved[0].reason
    with pytest.raises(PlanningError, match="No agency can be served"):
        plan_routes(Problem(agencies[1:], trucks, FOOD, road(5, 10)))


def test_an_island_is_named_but_a_place_reached_only_through_another_is_served():
    km = road(5, 10, 15).km
    km[3, :] = km[:, 3] = km[0, 2] = np.nan
    agencies = [agency(name, 50, place) for place, name in enumerate("abc", 1)]
    (plan,) = plan_routes(Problem(agencies, [Truck("t")], FOOD, Travel(km, km)), [])
    assert plan.routes[0].route.stops == ["a", "b"]
    assert [reason for _, reason in plan.unserved] == ["No road leads from c to the depot."]


def test_of_two_agencies_that_want_the_same_hour_one_is_named_and_a_remote_one_is_kept():
    hour = {0: [(540, 570)]}
    agencies = [
        agency("east", 50, 1, hours=hour),
        agency("west", 50, 2, hours=hour),
        agency("remote", 50, 3),
    ]
    (plan,) = plan_routes(Problem(agencies, [Truck("t", day=0)], FOOD, road(30, -40, 200)), [])
    assert plan.routes[0].route.stops == ["east", "remote"]
    assert "left for west while it is open" in plan.unserved[0].reason


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"trucks": []}, "There are no trucks"),
        ({"agencies": []}, "There are no agencies"),
        ({"trucks": [Truck(f"{n}", day=n, most_stops=2) for n in (0, 1)]}, "Add 1 trip .a truck,"),
        ({"supply": {"meat": 5}}, "No agency asks for any category"),
        (
            {"trucks": [Truck("t", most_stops=2)]},
            "can make 2 stops, and there are 5 .* Add 2 trucks",
        ),
        ({"trucks": [Truck("t", longest_shift=100)]}, "at least 2 h 30 min, and .* 1 h 40 min"),
        ({"agencies": [agency(f"{n}", 1) for n in range(1_001)]}, "1,001 agencies.* at most 1,000"),
        ({"agencies": [agency("a", 1, hours={0: [(0, 900)]})]}, "each truck needs a day"),
    ],
)
def test_a_problem_with_no_sensible_plan_is_refused_with_the_cause(change, message):
    agencies = [agency(f"{n}", 10, 1, minutes=30) for n in range(5)]
    with pytest.raises(PlanningError, match=message):
        plan_routes(replace(Problem(agencies, [Truck("t")], FOOD, road(5)), **change))


@pytest.mark.parametrize(("food", "rate"), [(0, 0), (1e6, 1)])
def test_an_empty_or_overflowing_depot_gets_the_shortest_plan(food, rate):
    shortest, fairer = plan_routes(replace(two_trucks(1, 4, 2, False), supply={"food": food}), [1])
    assert fairer.distance_km == shortest.distance_km
    assert fairer.expected_min_fill_rate == rate


def test_pyvrp_is_loaded_only_to_plan():
    code = "import sys; from policy_tables import plan_routes; sys.exit('pyvrp' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_cap_on_demand_pairs_each_large_agency_with_a_small_one():
    agencies = [agency(f"{size}", size, n) for n, size in enumerate([90, 80, 10, 20], 1)]
    problem = Problem(agencies, [Truck("one"), Truck("two")], FOOD, road(5, 6, -5, -6))
    routes = balanced_routes(problem, driven=2, excess=0.05)
    assert sorted(sorted(route.stops) for route in routes) == [["10", "90"], ["20", "80"]]
