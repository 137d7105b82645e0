import json

import numpy as np
import pytest

from policy_tables import Demand
from policy_tables.routing import Donor, Route, Travel, Truck, score_routes, timetable
from tests.policy_tables.routing.towns import agency, road


def test_a_truck_waits_for_the_first_hours_in_which_the_whole_stop_fits():
    lunch = {2: [(780, 900), (480, 520)]}
    sites = agency("a", 1, 1, minutes=15), agency("b", 1, 2, minutes=20, hours=lunch)
    times = timetable(Route(Truck("t", day=2), sites), road(10, 18))
    assert [visit[1:] for visit in times.visits] == [(490, 490, 505), (513, 780, 800)]
    assert (times.distance_km, times.returns, times.minutes, times.faults) == (36, 818, 338, ())


def test_each_broken_constraint_is_told_in_words():
    sites = (
        Donor("Grocer", {"food": Demand.fixed(500)}, 1),
        agency("Pantry", 1, 2, hours={0: [(480, 510)]}, minutes=10),
        agency("Shelter", 1, 2, hours={1: [(480, 510)]}, truck="other"),
    )
    truck = Truck("t", name="the van", day=0, capacity=400, longest_shift=60, most_stops=1)
    assert timetable(Route(truck, sites), road(10, 45)).faults == (
        "The route has 2 stops, and the van makes at most 1.",
        "The usual donations do not fit in the van, which holds 400.",
        "Shelter is pinned to another route.",
        "Shelter is closed on Mondays.",
        "Pantry is open 8:00 am to 8:30 am, but the stop would run from 8:45 am to 8:55 am.",
        "The route takes 1 h 40 min, and the longest shift is 1 h.",
    )


def test_a_route_with_a_missing_road_is_still_scored_and_can_be_written_as_json():
    km = [[0, 5], [np.nan, 0]]
    plan = score_routes([Route(Truck("t"), (agency("a", 80, 1),))], Travel(km, km), {"food": 100})
    document = json.loads(json.dumps(plan.to_dict(), allow_nan=False))
    assert document["distance_km"] is None
    assert document["routes"][0]["faults"] == ["No road leads from a to the depot."]
    assert document["left_over"] == {"food": pytest.approx(20)}


def test_a_route_keeps_the_places_that_the_api_gives_its_donors():
    donors = [Donor("late", {}), Donor("unplaced", {}), Donor("a", {})]
    after = {"late": "b", "a": "a"}
    route = Route.of(Truck("t"), [agency("a", 1), agency("b", 1)], donors, after)
    assert [site.id for site in route.sites] == ["unplaced", "a", "a", "b", "late"]
    assert (route.stops, route.pickup_after) == (["a", "b"], after)
