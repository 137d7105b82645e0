"""Donors as stops."""

import pytest

from benchmarks.linear_programme import optimum
from tests.policy_tables.routes import donor_route, earned
from tests.sample import DAY, delivery, fixed, pickup
from worker import nightly


@pytest.fixture(autouse=True)
def route(api):
    api.ok("PUT", "/donor/farm", {"name": "Farm", "donation": {"food": fixed(140)}})
    stops = {"a": fixed(100), "b": fixed(100), "c": fixed(100)}
    api.add_route("r", stops, donors=["farm"], pickup_after={"farm": "a"})


def places(api):
    route = api.ok("GET", "/route/r")
    return route["donors"], route["pickup_after"]


def advice(api, agency, **state):
    return api.allocate("r", agency, 100, **state)["allocation"]


@pytest.mark.parametrize("solved", [False, True])
def test_advice_counts_on_the_donors_to_come_and_never_exceeds_the_load(api, work, solved):
    if solved:
        work()
    assert advice(api, "a", supply=100) == 80  # (100 + 140) / 3
    assert advice(api, "a", supply=30) == 30
    assert advice(api, "a", supply=90, remaining_donors=[]) == 30
    assert advice(api, "b", supply=100) == 50
    assert advice(api, "b", supply=40, remaining_donors=["farm"]) == 40


def test_a_run_plans_afresh_when_a_donor_comes_early_or_has_nothing(api):
    api.record("r", pickup(90))
    assert (api.run("r")["remaining_donors"], advice(api, "a", date=DAY)) == (["farm"], 77)
    api.record("r", pickup(0, donor="farm"))
    assert (api.run("r")["remaining_donors"], advice(api, "a", date=DAY)) == ([], 30)
    api.record("r", pickup(60, donor="farm"))
    assert advice(api, "a", date=DAY) == 50


@pytest.mark.parametrize("seed", range(3))
def test_the_served_advice_earns_what_the_linear_programme_does(api, seed):
    demands, supply, donations = donor_route(seed)
    stops = {f"s{number}": demand.to_dict() for number, demand in enumerate(demands)}
    for number, (_, donation) in enumerate(donations):
        api.ok("PUT", f"/donor/d{number}", {"name": "D", "donation": {"food": donation.to_dict()}})
    after = {f"d{number}": f"s{stop}" for number, (stop, _) in enumerate(donations)}
    api.add_route("seeded", stops, pickup_after=after, increment=0.001)

    def advise(stop, supply, min_fill_rate, demand):
        state = {"supply": supply, "min_fill_rate": min_fill_rate, "policy": "generous"}
        return api.allocate("seeded", f"s{stop}", demand, **state)["allocation"]

    best = optimum(demands, supply, donations)
    assert earned(advise, demands, supply, donations) == pytest.approx(best, abs=0.003)


def test_the_table_names_the_donors_and_follows_their_donations(api):
    api.ok("PUT", "/donor/farm", {"name": "Farm", "donation": {"food": fixed(10)}})
    table = api.ok("GET", "/route/r/policy")
    assert table["donors"] == [{"id": "farm", "after": "a"}]
    assert table["categories"]["food"]["donations"]["farm"]["mean"] == 10


def test_an_older_clients_put_leaves_the_new_fields_as_they_are(api):
    assert api.ok("PUT", "/donor/farm", {"name": "Hill Farm"})["donation"]["food"]["mean"] == 140
    api.add_route("r", ["a", "b"], donors=["farm"])
    assert places(api) == (["farm"], {"farm": "a"})


@pytest.mark.parametrize("sent_back", [{}, {"pickup_after": {"farm": "b"}}])
def test_a_donor_moves_up_when_its_stop_is_removed(api, sent_back):
    api.add_route("r", ["a", "b", "c"], donors=["farm"], pickup_after={"farm": "b"})
    api.add_route("r", ["a", "c"], donors=["farm"], **sent_back)
    assert places(api) == (["farm"], {"farm": "a"})
    api.add_route("r", ["c"], donors=["farm"])
    assert places(api) == (["farm"], {})


def test_a_donor_that_leaves_the_route_loses_its_place(api):
    api.add_route("r", ["a", "b"], donors=[], pickup_after={"farm": "a"})
    assert places(api) == ([], {})


@pytest.mark.parametrize(
    ("path", "body", "cause"),
    [
        ("/route/r", {"stops": ["a"], "pickup_after": {"farm": "c"}}, "not on this route"),
        ("/route/r", {"stops": ["a"], "pickup_after": {"mill": "a"}}, "no donor 'mill'"),
        ("/donor/farm", {"donation": {"food": fixed(-5)}}, "donation.food.mean"),
        ("/donor/farm", {"donation": {"food": {"kind": "gamma"}}}, "donation.food"),
    ],
)
def test_a_donor_that_makes_no_sense_is_refused_by_name(api, path, body, cause):
    before = api.ok("GET", path)
    reply = api.put(path, json={"name": "New", **body})
    assert (reply.status_code, cause in reply.text, api.ok("GET", path)) == (422, True, before)


def test_a_donation_is_learned_from_pickups_with_or_without_an_estimate(api, bank):
    api.ok("PUT", "/donor/mill", {"name": "Mill"})
    api.add_route("r", ["a", "b"], donors=["farm", "mill"])
    halves = [pickup(100, donor="farm"), pickup(100, donor="farm")]
    today = str(bank.today())
    api.record("r", *halves, pickup(50, donor="mill"), delivery("a", 1, 1), day=today)
    nightly.prepare(bank, ["r"])
    learned = [
        api.ok("GET", f"/donor/{key}")["learned"]["food"]["mean"] for key in ("farm", "mill")
    ]
    assert learned == [156, 50]  # (3 × 0.933 × 140 + 200) / (3 × 0.933 + 1)


def test_saving_a_route_that_names_its_donors_only_by_their_places_is_safe_to_repeat(api):
    for _ in range(2):
        api.add_route("r", list("abc"), pickup_after={"farm": "b"})
        assert places(api) == (["farm"], {"farm": "b"})
