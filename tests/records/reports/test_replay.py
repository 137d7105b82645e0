import pytest

import policy_tables
from records.learning import refit
from records.reports import replay, replay_sample
from tests.sample import delivery, either, event, fixed, gamma, pickup


def lowest(report):
    return {outcome.policy: outcome.min_fill_rate for outcome in report.replay.policies}


def test_the_papers_four_equally_likely_days_replay_to_its_expected_value(api, march):
    api.add_agency("a", either(80, 120), pinned=True)
    api.add_agency("b", either(40, 60), pinned=True)
    api.add_route("north", ["a", "b"])
    days = [(80, 40), (80, 60), (120, 40), (120, 60)]
    for day, (a, b) in enumerate(days, start=1):
        visits = delivery("a", a, a), delivery("b", b, min(b, 130 - a))
        api.record("north", pickup(130), *visits, day=f"2026-03-0{day}")

    found = lowest(march())
    assert found["optimal"] == pytest.approx(0.825397, abs=1e-6)
    assert found["hindsight"] == pytest.approx((1 + 130 / 140 + 130 / 160 + 130 / 180) / 4)
    first_come = pytest.approx((1 + 50 / 60 + 10 / 40 + 10 / 60) / 4)
    assert found["recorded"] == found["give_all"] == first_come
    assert found.keys() == replay.POLICY_NAMES.keys() >= policy_tables.POLICIES.keys()


def test_a_day_is_replayed_without_knowing_its_own_or_later_requests(api, bank, march):
    api.add_route("north", {"a": fixed(100), "b": gamma(100, 0)})
    for day in ("2026-03-31", "2026-04-01", "2026-04-02"):
        api.record("north", pickup(100), delivery("a", 100, 50), delivery("b", 200, 50), day=day)
    refit.refit(bank, ["a", "b"])
    # Expecting 100, the policy keeps half the load for b, which then asks for 200.
    assert lowest(march())["optimal"] == pytest.approx(50 / 200)

    api.record("north", delivery("b", 200, 0), day="2025-02-01")
    assert lowest(march())["optimal"] > 0.26


def test_food_kept_for_a_stop_that_was_then_skipped_is_left_over(api, march):
    api.add_route("north", {"a": fixed(100), "b": fixed(100)})
    api.record("north", pickup(100), delivery("a", 100, 50), event("skip", agency="b"))
    outcomes = {
        each.policy: (each.min_fill_rate, each.left_over) for each in march().replay.policies
    }
    assert outcomes["optimal"] == pytest.approx((0.5, 50))
    assert outcomes["hindsight"] == (1, 0)


def test_stops_are_replayed_in_the_order_driven(api, march):
    api.add_route("north", {"a": fixed(100), "b": fixed(50)})
    api.record("north", pickup(100), delivery("b", 50, 50), delivery("a", 100, 50))
    assert lowest(march())["give_all"] == 0.5


@pytest.mark.parametrize(
    "day",
    [
        [pickup(9), delivery("a", 9, 4), event("loss", amount=5), event("finish")],
        [pickup(9), delivery("a", 9, 4), pickup(9), delivery("b", 9, 5)],
        [pickup(9), delivery("a", 9, 9), delivery("b", 9, 9)],
        [pickup(10**6), pickup(1), delivery("a", 9, 9), delivery("b", 9, 9)],
    ],
    ids=["spoiled", "refilled", "more than loaded", "past the limit"],
)
def test_a_load_that_no_policy_could_have_planned_is_left_out_and_counted(api, march, day):
    api.add_route("north", {"a": fixed(9), "b": fixed(9)})
    api.record("north", *day)
    assert march().replay == replay.Replay(0, 1, 0, [])


def test_a_long_range_replays_its_latest_days_and_says_so(api, march, monkeypatch):
    monkeypatch.setattr(replay_sample, "MAX_VISITS", 2)
    api.add_route("north", {"a": fixed(100)})
    for day, load in enumerate([10, 50, 70], start=1):
        api.record("north", pickup(load), delivery("a", 100, load), day=f"2026-03-0{day}")
    report = march()
    assert (report.replay.replayed, report.replay.beyond_limit, report.runs) == (2, 1, 3)
    assert lowest(report)["recorded"] == pytest.approx(0.6)


def test_a_run_that_is_still_on_the_road_is_left_out(api, bank):
    api.add_route("north", {"a": fixed(9), "b": fixed(9)})
    api.record("north", pickup(9), delivery("a", 9, 9), day=bank.today())
    found = api.ok("GET", f"/report?from={bank.today()}&to={bank.today()}")
    assert (found["replay"]["replayed"], found["replay"]["unsuitable"]) == (0, 1)
    assert found["unserved"] == []


@pytest.fixture
def donor_between(api):
    """Sets up two stops of 100 with a donor between them, which may have an entered figure."""

    def donor_between(**donation):
        api.ok("PUT", "/donor/d", {"name": "Grocer", "donation": donation})
        stops = {"a": fixed(100), "b": fixed(100)}
        api.add_route("north", stops, donors=["d"], pickup_after={"d": "a"})

    return donor_between


def with_donor(first, given, second):
    visits = delivery("a", 100, first), pickup(given, donor="d"), delivery("b", 100, second)
    return pickup(100), *visits


def test_the_advice_counts_on_a_donor_between_agencies(api, march, donor_between):
    donor_between(food=fixed(60))
    api.record("north", *with_donor(50, 60, 100))
    found = lowest(march())
    assert found["generous"] == pytest.approx(160 / 200, abs=0.005)
    assert (found["hindsight"], found["give_all"], found["recorded"]) == (0.8, 0.6, 0.5)


def test_a_donor_with_nothing_that_day_was_still_counted_on(api, march, donor_between):
    donor_between(food=fixed(60))
    api.record("north", *with_donor(80, 0, 20))
    found = lowest(march())
    assert (found["generous"], found["hindsight"]) == pytest.approx((0.2, 0.5), abs=0.005)


def test_a_donor_is_known_only_by_its_earlier_pickups(api, march, donor_between):
    donor_between()
    for day in ("2026-03-31", "2026-04-01"):
        api.record("north", *with_donor(50, 100, 100), day=day)
    assert lowest(march())["generous"] == pytest.approx(0.5, abs=0.005)

    api.record("north", *with_donor(50, 100, 100), day="2026-02-01")
    assert lowest(march())["generous"] > 0.8


def test_where_the_driver_went_back_with_leftovers_every_policy_may(api, march):
    api.add_route("north", {"a": fixed(100), "b": fixed(100)})
    day = pickup(100), delivery("a", 100, 50), delivery("b", 20, 20), event("finish")
    api.record("north", *day)
    assert lowest(march())["generous"] == pytest.approx(0.5, abs=0.005)

    api.record("north", delivery("a", 100, 30, top_up=True))
    report = march()
    # The advice had left 30 too, and that takes a from 50 to 80.
    assert lowest(report)["recorded"] == 0.8
    assert lowest(report)["generous"] == pytest.approx(0.8)
    assert lowest(report)["hindsight"] == pytest.approx(100 / 120)
    assert [(each.visits, each.requested) for each in report.agencies] == [(1, 100), (1, 20)]


def test_going_back_with_a_donors_food_does_not_beat_hindsight(api, march, donor_between):
    donor_between(food=fixed(100))
    first = pickup(20), delivery("a", 100, 20), pickup(100, donor="d"), delivery("b", 100, 60)
    api.record("north", *first, delivery("a", 100, 40))
    found = lowest(march())
    assert found["recorded"] == found["hindsight"] == 120 / 200
