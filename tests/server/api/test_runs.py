from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.sample import DAY, delivery, event, fixed, pickup


@pytest.fixture(autouse=True)
def route(api):
    api.add_route("r", {"a": fixed(100), "b": fixed(100), "c": fixed(100)})


def advice(api, agency, demand=100):
    return api.allocate("r", agency, demand, date=DAY)["allocation"]


def food(api):
    return api.run("r")["categories"]["food"]


def flags(api):
    return [flag["code"] for flag in api.run("r")["flags"]]


def test_a_run_starts_empty(api):
    run = api.run("r")
    assert (run["remaining"], run["events"], run["flags"]) == (["a", "b", "c"], [], [])
    assert (food(api)["supply"], food(api)["min_fill_rate"]) == (0, 1)


def test_the_stop_after_a_skip_sees_what_is_left(api):
    api.record("r", pickup(1000), delivery("a", 900, 900), event("skip", agency="b"))
    assert (food(api)["supply"], api.run("r")["remaining"]) == (100, ["c"])
    assert advice(api, "c", 150) == 100


def test_a_stop_served_early_still_reserves_for_the_one_passed_over(api):
    api.record("r", pickup(220), delivery("a", 100, 100))
    assert advice(api, "c") == 60


def test_an_agency_that_takes_less_than_advised_caps_nobody(api):
    api.record("r", pickup(240), delivery("a", 100, 10, advised=80))
    assert (food(api)["min_fill_rate"], advice(api, "b")) == (0.1, 80)


def test_a_pickup_after_running_empty_is_shared_fairly(api):
    api.record("r", pickup(10), delivery("a", 100, 10), pickup(160))
    assert (food(api)["min_fill_rate"], advice(api, "b")) == (0.1, 80)


def test_zeros_are_ordinary(api):
    assert api.record("r", pickup(0), pickup(120), delivery("a", 0, 0)) == ["stored"] * 3
    assert food(api)["min_fill_rate"] == 1
    api.record("r", delivery("b", 40, 0))
    assert (food(api)["min_fill_rate"], advice(api, "c"), flags(api)) == (0, 100, [])


def test_totals_are_exact(api):
    api.record("r", pickup(10.1), pickup(20.2))
    assert food(api)["supply"] == 30.3


def test_a_stop_removed_before_the_run_began_is_stored_and_flagged(api):
    api.add_route("r", ["a", "c"])
    assert api.record("r", pickup(300), delivery("b", 100, 100)) == ["stored"] * 2
    assert (food(api)["supply"], flags(api)) == (200, ["off_route"])
    assert api.run("r")["remaining"] == ["a", "c"]


def test_editing_a_route_does_not_rewrite_a_finished_run(api):
    api.record("r", pickup(300), delivery("b", 100, 100), event("finish"))
    api.add_route("r", ["a"])
    assert (api.run("r")["stops"], flags(api)) == (["a", "b", "c"], [])


def test_a_second_visit_is_warned_of(api):
    api.record("r", pickup(300), delivery("a", 100, 100))
    warnings = api.allocate("r", "a", 100, date=DAY)["warnings"]
    assert [warning["code"] for warning in warnings] == ["already_served"]


def test_an_event_sent_again_is_a_duplicate_and_a_reused_id_is_rejected(api):
    load = pickup(100)
    assert api.record("r", load, load) == ["stored", "duplicate"]
    assert api.record("r", load, load | {"amount": 5}) == ["duplicate", "rejected"]
    assert food(api)["supply"] == 100


def test_a_duplicate_or_an_unknown_agency_among_complete_events_changes_no_other(api):
    first, old, last = (pickup(amount, category="food") for amount in (1, 20, 300))
    stray = delivery("nobody", 1, 1, category="food")
    assert api.record("r", old) == ["stored"]
    assert api.record("r", first, old) == ["stored", "duplicate"]
    assert api.record("r", last, stray) == ["stored", "rejected"]
    assert [each["amount"] for each in api.run("r")["events"]] == [20, 1, 300]


def test_an_event_stays_a_duplicate_after_the_route_gains_a_category(api):
    load = pickup(100)
    api.record("r", load)
    api.add_agency("a", {"food": fixed(1), "meat": fixed(1)})
    assert api.record("r", load, pickup(1)) == ["duplicate", "rejected"]


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (pickup(-1), "amount"),
        (pickup(1, at="2026-03-10T09:00:00"), "offset"),
        (pickup(1, at="0001-01-01T00:00:00+05:00"), "year 1"),
        (pickup(1, agency="a"), "A pickup has no such field"),
        (event("delivery", agency="a", amount=1), "demand: A delivery needs this"),
        (delivery("nobody", 1, 1), "never been an agency 'nobody'"),
        (event("picnic"), "kind"),
        ({"kind": "finish"}, "id"),
        (None, "JSON object"),
    ],
)
def test_one_bad_event_never_blocks_the_rest(api, bad, cause):
    sent = [pickup(1), bad, pickup(2)]
    results = api.ok("POST", f"/route/r/run/{DAY}/events", {"events": sent})["results"]
    assert [result["status"] for result in results] == ["stored", "rejected", "stored"]
    assert [result["id"] for result in results] == [(one or {}).get("id") for one in sent]
    assert cause in results[1]["detail"]
    assert food(api)["supply"] == 3


@pytest.mark.parametrize("category", [{}, {"category": "food"}])
def test_the_same_event_from_eight_clients_at_once_is_stored_once(api, category):
    load = pickup(100, **category)
    with ThreadPoolExecutor(8) as pool:
        statuses = sorted(pool.map(lambda _: api.record("r", load)[0], range(8)))
    assert statuses == ["duplicate"] * 7 + ["stored"]
    assert len(api.run("r")["events"]) == 1


def test_a_late_delivery_belongs_to_its_local_day(api):
    late = delivery("a", 1, 1, at=f"{DAY}T23:30:00-05:00")
    api.record("r", late)
    assert api.run("r")["events"] == [late | {"category": "food"}]
    assert api.run("r", "2026-03-11")["events"] == []
