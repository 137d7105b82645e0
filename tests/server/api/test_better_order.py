"""Stops lie on one meridian, north of the depot. Each 0.1° is 1.4 times 11.12 km of driving."""

from itertools import permutations

import pytest

from policy_tables import Demand, solve
from tests import county
from tests.sample import either, fixed

DEMANDS = {
    "steady": Demand.fixed(100),
    "mild": Demand.discrete([40, 60], [0.5, 0.5]),
    "wild": Demand.discrete([10, 90], [0.5, 0.5]),
}
LEG_KM = 1.4 * 11.1195
LEG_MINUTES = LEG_KM / (35 * 1.609344) * 60


def place(north):
    return {"latitude": county.DEPOT["latitude"] + north, "longitude": county.DEPOT["longitude"]}


def add_line(api, wild_hours=None, **route):
    """It is 6 legs as it stands. The fairest order has `wild` first and `steady` last."""
    api.ok("PUT", "/food-bank", county.DEPOT)
    api.add_agency("steady", fixed(100), **place(0.3))
    api.add_agency("mild", either(40, 60), **place(0.1))
    api.add_agency("wild", either(10, 90), **place(0.2), hours=wild_hours)
    api.add_route("r", ["steady", "wild", "mild"], typical_supply=170, **route)


@pytest.fixture
def best(api, work):
    def best(**query):
        api.get("/route/r/analysis", params=query)
        work()
        return api.ok("GET", "/route/r/analysis", **query)["best_order"]

    return best


def test_the_fairest_order_states_its_price(api, best):
    add_line(api)
    order = best()
    assert (order["stops"], order["exact"]) == (["wild", "mild", "steady"], True)
    driving = order["driving"]
    assert driving["distance_km"] == pytest.approx(8 * LEG_KM, rel=1e-3)
    assert driving["extra_km"] == pytest.approx(2 * LEG_KM, rel=1e-3)
    assert driving["extra_minutes"] == pytest.approx(2 * LEG_MINUTES, rel=1e-3)


def test_an_order_is_held_to_the_limit_on_a_detour(api, best):
    add_line(api)
    order = best(detour=0.1)
    assert order["driving"]["extra_km"] == pytest.approx(0, abs=1e-6)

    # An order is 6 legs unless the nearest stop comes between the other two.
    rates = {
        stops: solve([DEMANDS[stop] for stop in stops]).expected_min_fill_rate(170)
        for stops in permutations(DEMANDS)
        if stops[1] != "mild"
    }
    assert rates[tuple(order["stops"])] == pytest.approx(max(rates.values()), abs=1e-4)
    assert order["expected_min_fill_rate"] == pytest.approx(max(rates.values()), abs=1e-4)


def test_an_order_keeps_the_hours_of_every_day_that_the_route_runs(api, best):
    add_line(api, schedule="FREQ=WEEKLY;BYDAY=MO,TH")
    api.add_agency("steady", fixed(100), hours="Mon 8am-5pm; Thu 8am-9:15am", **place(0.3))
    order = best()
    assert (order["stops"][0], order["driving"]["faults"]) == ("steady", [])


def test_hours_that_no_order_keeps_are_named(api, best):
    add_line(api, wild_hours="7am-8:10am")
    (fault,) = best()["driving"]["faults"]
    assert fault.startswith("Wild is open 7:00 am to 8:10 am")


def test_a_donor_of_the_first_load_stays_first_and_one_with_a_place_keeps_one(api, best):
    api.ok("PUT", "/donor/mill", {"name": "Mill", **place(-0.1)})
    api.ok("PUT", "/donor/farm", {"name": "Farm", "donation": {"food": fixed(60)}, **place(0.05)})
    add_line(api, donors=["mill", "farm"], pickup_after={"farm": "mild"})
    order = best(supply=110, detour=0.13)  # 8 legs as it stands, so 9 are allowed
    assert (order["stops"][0], order["pickup_after"]) == ("mild", {"farm": "mild"})
    assert order["driving"]["distance_km"] == pytest.approx(9 * LEG_KM, rel=1e-3)
    (donor,) = api.ok("GET", "/route/r/analysis", supply=110, detour=0.13)["donors"]
    assert donor == {"name": "farm", "after": "mild", "mean": 60, "sd": 0}


def test_with_a_stop_off_the_map_the_price_is_unknown_and_no_limit_is_promised(api):
    add_line(api)
    api.add_agency("mild", either(40, 60), latitude=None, longitude=None)
    analysis = api.ok("GET", "/route/r/analysis")
    assert analysis["best_order"]["driving"] is None
    assert analysis["driving_unknown"] == "Not on the map: Mild."
    refused = api.get("/route/r/analysis?detour=0.1")
    assert (refused.status_code, "cannot be measured" in refused.text) == (422, True)


def test_a_rule_that_needs_more_than_the_detour_is_refused_with_the_cause(api):
    add_line(api)
    refused = api.get("/route/r/analysis?first=wild&last=steady&detour=0.1")
    assert (refused.status_code, "within that detour" in refused.text) == (422, True)
