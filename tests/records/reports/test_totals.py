import pytest

from records.reports import period
from tests.sample import delivery, event, fixed, pickup


@pytest.fixture(autouse=True)
def north(api):
    api.add_route("north", {"a": fixed(100), "b": fixed(50)})


def test_agencies_come_worst_served_first_and_a_surplus_hides_no_shortfall(api, march):
    api.record("north", delivery("a", 100, 80), delivery("b", 50, 10), day="2026-03-01")
    api.record("north", delivery("a", 100, 90), delivery("b", 50, 90), day="2026-03-31")
    api.record("north", delivery("a", 100, 0), day="2026-04-01")
    assert [
        (each.agency, each.requested, each.received, each.fill_rate, each.lowest_fill_rate)
        for each in march().agencies
    ] == [("b", 100, 100, 0.6, 0.2), ("a", 200, 170, 0.85, 0.8)]


def test_only_what_stands_is_counted(api, march):
    typo, mistake = delivery("a", 1000, 80), delivery("b", 50, 50)
    amendments = delivery("a", 100, 80, replaces=typo["id"]), event("void", event=mistake["id"])
    api.record("north", typo, mistake, *amendments)
    assert [(each.agency, each.requested) for each in march().agencies] == [("a", 100)]


def test_categories_are_kept_apart_and_sums_are_exact(api, march):
    api.record("north", delivery("a", 10.1, 10.1), delivery("a", 8, 2, category="meat"))
    api.record("north", delivery("a", 20.2, 20.2), day="2026-03-11")
    totals = [(each.category, each.received) for each in march().agencies]
    assert totals == [("meat", 2), ("food", 30.3)]


def test_what_is_still_on_the_road_is_not_left_over(api, march):
    over = pickup(200), delivery("a", 100, 100), event("loss", amount=15), event("finish")
    api.record("north", *over)
    api.record("north", pickup(200), delivery("a", 100, 100), day="2026-03-11")
    (total,) = march().routes
    assert (total.picked_up, total.delivered, total.lost, total.left_over) == (400, 200, 15, 85)


def test_a_pickup_entered_after_the_deliveries_is_not_all_left_over(api, march):
    api.record("north", delivery("a", 100, 100), delivery("b", 50, 50), pickup(160))
    assert march().routes[0].left_over == 10


def test_advice_is_followed_to_within_two_percent_where_there_was_any(api, march):
    for day, given in enumerate([100, 99, 90], start=1):
        visits = delivery("a", 100, given, advised=100), delivery("b", 50, 50)
        api.record("north", *visits, day=f"2026-03-0{day}")
    (total,) = march().routes
    assert (total.followed, total.advised) == (2, 3)


def test_donors_are_totalled_under_their_names(api, march):
    api.ok("PUT", "/donor/d", {"name": "Grocer"})
    gifts = pickup(30, donor="d"), pickup(40, donor="d"), pickup(9, donor="A farm"), pickup(5)
    api.record("north", *gifts)
    totals = [(each.name, each.pickups, each.amount) for each in march().donors]
    assert totals == [("Grocer", 2, 70), ("A farm", 1, 9), ("No donor named", 1, 5)]


def test_a_range_is_the_same_however_little_is_read_at_once(api, march, monkeypatch):
    for day in (1, 2, 9, 30, 31):
        api.record("north", pickup(day), delivery("a", 100, day), day=f"2026-03-{day:02}")
    whole = march()
    monkeypatch.setattr(period, "EVENTS_AT_ONCE", 3)
    assert march() == whole
    assert (whole.runs, whole.delivered) == (5, 73)


def test_a_run_whose_date_has_not_come_is_left_out_and_counted(api):
    api.record("north", pickup(150), delivery("a", 100, 100), event("finish"), day="2062-03-10")
    found = api.ok("GET", "/report?from=2026-01-01&to=2099-01-01")
    assert (found["runs"], found["future_runs"], found["replay"]["replayed"]) == (0, 1, 0)
    assert found["agencies"] == found["donors"] == []


def test_a_merge_conserves_every_total(api, march):
    api.record("north", pickup(200), delivery("a", 100, 80), delivery("b", 50, 50))
    skips = event("skip", agency="a", reason="closed"), event("skip", agency="b", reason="closed")
    api.record("north", pickup(200), *skips, day="2026-03-11")
    before = march()
    api.ok("POST", "/agency/b/merge", {"into": "a"})
    (total,) = march().agencies
    assert (total.visits, total.skips, total.requested, total.received) == (2, 2, 150, 130)
    assert march().routes == before.routes
