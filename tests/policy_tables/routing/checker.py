"""Checks a plan, as JSON, against a problem's plain fields. It calls none of the planner's code."""

import math
from collections import Counter

from pytest import approx  # noqa: PT013

from policy_tables import Demand, solve

SLACK = 1e-5


def check(problem, plan):
    sites = {("agency", agency.id): agency for agency in problem.agencies}
    sites |= {("donor", donor.id): donor for donor in problem.donors}
    trucks = {truck.id: truck for truck in problem.trucks}
    named = [*(visit for route in plan["routes"] for visit in route["visits"]), *plan["unserved"]]
    assert Counter((each["kind"], each["id"]) for each in named) == Counter(sites.keys())
    assert len({route["truck"] for route in plan["routes"]}) == len(plan["routes"])
    for route in plan["routes"]:
        truck = trucks[route["truck"]]
        visited = [(visit["kind"], sites[visit["kind"], visit["id"]]) for visit in route["visits"]]
        assert route["stops"] == [site.id for kind, site in visited if kind == "agency"]
        assert 1 <= len(route["stops"]) <= truck.most_stops
        assert all(site.truck in (None, truck.id) for _, site in visited)
        assert route["faults"] == []
        _check_clock(problem.travel, truck, [site for _, site in visited], route)
        _check_food(truck, visited, route)
    for category, food in problem.supply.items():
        loaded = [route["load"][category] for route in plan["routes"]]
        assert min(loaded) >= 0
        assert sum(loaded) + plan["left_over"][category] == approx(food, abs=SLACK)
        assert not problem.equal_loads or max(loaded) <= food / len(loaded) + SLACK
    assert plan["distance_km"] == approx(sum(route["distance_km"] for route in plan["routes"]))
    worst = min(route["expected_min_fill_rate"] for route in plan["routes"])
    assert plan["expected_min_fill_rate"] == worst


def _check_clock(travel, truck, sites, route):
    here, km, now = 0, 0, truck.start
    for site, visit in zip(sites, route["visits"], strict=True):
        km, now = km + travel.km[here, site.place], now + travel.minutes[here, site.place]
        assert visit["arrives"] == approx(now)
        assert visit["begins"] >= now - SLACK
        here, now = site.place, visit["begins"] + site.minutes
        assert site.hours is None or any(
            opens <= visit["begins"] and now <= closes + SLACK
            for opens, closes in site.hours.get(truck.day, [])
        )
    km, now = km + travel.km[here, 0], now + travel.minutes[here, 0]
    assert math.isfinite(km)
    assert route["distance_km"] == approx(km)
    assert route["returns"] == approx(now)
    assert now - truck.start <= truck.longest_shift + SLACK


def _check_food(truck, visited, route):
    # Even if every usual request were met in full, the donations would have to fit.
    on_board = sum(route["load"].values())
    assert on_board <= truck.capacity + SLACK
    for kind, site in visited:
        on_board += sum(a.mean for a in site.amounts.values()) * (1 if kind == "donor" else -1)
        assert on_board <= truck.capacity + SLACK
    rates = [fill_rate(visited, category, load) for category, load in route["load"].items()]
    assert route["expected_min_fill_rate"] == approx(min(rates), abs=1e-3)


def fill_rate(visited, category, load):
    demands, donations = [Demand.fixed(0)], []
    for kind, site in visited:
        if category in site.amounts and kind == "agency":
            demands.append(site.amounts[category])
        elif category in site.amounts:
            donations.append((len(demands) - 1, site.amounts[category]))
    return solve(demands, donations).expected_min_fill_rate(load)
