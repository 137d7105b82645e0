from dataclasses import replace
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from records.runs.events import from_fields
from records.runs.fold import fold
from records.runs.lineup import Lineup

STOPS = Lineup({"a": {"food": 40}, "b": {"food": 60}})


def event(event_id, kind, **fields):
    known = {"id": event_id, "at": datetime(2026, 3, 10, tzinfo=UTC), "kind": kind}
    return from_fields(known | {"category": "food" if "amount" in fields else None} | fields)


def give(event_id, agency, demand, amount, **fields):
    return event(event_id, "delivery", agency=agency, demand=demand, amount=amount, **fields)


LOAD = event("load", "pickup", amount=100)


def supply(*events):
    return fold(STOPS, events).categories["food"].supply


def test_a_void_undoes_an_event_and_voiding_the_void_brings_it_back():
    events = [LOAD, give("d", "a", 30, 30), event("undo", "void", event="d")]
    assert (supply(*events), fold(STOPS, events).remaining) == (100, ["a", "b"])
    assert supply(*events, event("redo", "void", event="undo")) == 70


def test_a_void_that_arrives_before_its_event_still_undoes_it():
    assert supply(LOAD, event("undo", "void", event="d"), give("d", "a", 30, 30)) == 100


def test_a_correction_takes_the_place_of_what_it_replaces():
    events = [LOAD, give("d", "a", 300, 300), event("fix", "pickup", amount=1000, replaces="load")]
    assert (supply(*events), fold(STOPS, events).flags) == (700, [])
    again = event("fix2", "pickup", amount=900, replaces="fix")
    assert supply(*events, again) == 600
    assert supply(*events, again, event("undo", "void", event="fix2")) == 700


def test_giving_more_than_was_loaded_leaves_no_debt():
    assert supply(LOAD, give("d", "a", 120, 120), event("more", "pickup", amount=50)) == 50


def test_a_second_delivery_tops_up_the_first():
    cargo = fold(STOPS, [LOAD, give("1", "a", 100, 60), give("2", "a", 40, 30)]).categories["food"]
    assert (cargo.min_fill_rate, cargo.advice_fill_rate, cargo.delivered) == (0.9, 0.9, 90)


def test_a_pickup_of_nothing_does_not_lift_the_lowest_fill_rate():
    events = [LOAD, give("d", "a", 100, 50), event("none", "pickup", amount=0)]
    assert fold(STOPS, events).categories["food"].advice_fill_rate == 0.5


@pytest.mark.parametrize(
    ("events", "code"),
    [
        ([give("x", "a", 200, 150)], "more_than_loaded"),
        ([event("x", "loss", amount=101)], "more_than_loaded"),
        ([give("x", "a", 10, 20)], "more_than_requested"),
        ([give("x", "gone", 10, 10)], "off_route"),
        ([give("1", "a", 10, 10), give("x", "a", 10, 10)], "second_delivery"),
        ([event("end", "finish"), give("x", "a", 10, 10)], "after_finish"),
        ([event("x", "void", event="lost")], "unknown_event"),
        ([give("x", "a", 10, 10, too_early=True)], "future_date"),
        (
            [
                event("1", "pickup", amount=5, phone="one"),
                event("x", "pickup", amount=5, phone="two"),
            ],
            "second_pickup",
        ),
    ],
)
def test_what_disagrees_with_the_plan_is_flagged(events, code):
    assert [(flag.code, flag.event) for flag in fold(STOPS, [LOAD, *events]).flags] == [(code, "x")]


@given(st.lists(st.integers(0, 10**8), min_size=1, max_size=30))
def test_pickups_in_hundredths_add_up_exactly(hundredths):
    events = [event(str(n), "pickup", amount=value / 100) for n, value in enumerate(hundredths)]
    assert supply(*events) == sum(hundredths) / 100


def test_a_top_up_is_no_error_even_after_the_finish():
    events = [LOAD, give("1", "a", 50, 30), event("end", "finish")]
    run = fold(STOPS, [*events, give("2", "a", 50, 15, top_up=True)])
    assert (run.flags, run.lowest_fill_rate) == ([], 0.9)


def test_a_pickup_that_the_advice_counted_on_does_not_lift_the_lowest_fill_rate():
    lineup = replace(STOPS, pickup_after={"farm": "a"})
    before = [LOAD, give("d", "a", 100, 50)]
    planned, surprise = (event("p", "pickup", amount=30, donor=name) for name in ("farm", "mill"))
    runs = [fold(lineup, [*before, pickup]) for pickup in (planned, surprise)]
    assert [run.categories["food"].advice_fill_rate for run in runs] == [0.5, 1]
    assert [run.remaining_donors for run in runs] == [[], ["farm"]]


FINISH = event("end", "finish")


def skip(agency, reason=None):
    return event(f"skip {agency}", "skip", agency=agency, reason=reason)


@pytest.mark.parametrize(
    ("given", "then", "why", "lowest"),
    [
        (100, [FINISH], "ran_out", 0),
        (100, [skip("b")], "ran_out", 0),
        (100, [skip("b"), event("more", "pickup", amount=50)], "ran_out", 0),
        (100, [skip("b", "closed"), FINISH], "closed", 1),
        (100, [skip("b", "needs_nothing"), FINISH], "needs_nothing", 1),
        (100, [skip("b", "no_time"), FINISH], "no_time", 1),
        (100, [], None, 1),
        (80, [FINISH], "missed", 0.8),
        (80, [skip("b"), FINISH], "skipped", 0.8),
        (80, [skip("b", "ran_out")], "ran_out", 0),
        (
            100,
            [skip("b"), event("more", "pickup", amount=30), give("late", "b", 60, 30)],
            None,
            0.5,
        ),
    ],
)
def test_only_a_stop_that_found_the_truck_run_out_counts_as_zero(given, then, why, lowest):
    run = fold(STOPS, [LOAD, give("d", "a", 100, given), *then])
    assert (run.unserved.get("b"), run.lowest_fill_rate) == (why, lowest)
    assert run.categories["food"].went_without == ({"b": 60} if lowest == 0 else {})


def test_a_reason_given_after_the_finish_clears_the_zero_and_raises_no_flag():
    run = fold(STOPS, [LOAD, give("d", "a", 100, 100), FINISH, skip("b", "closed")])
    assert (run.lowest_fill_rate, run.flags) == (1, [])


def test_a_skip_before_the_truck_is_loaded_is_no_starvation():
    run = fold(STOPS, [skip("b"), LOAD, give("d", "a", 100, 100), FINISH])
    assert (run.unserved, run.lowest_fill_rate) == ({"b": "skipped"}, 1)


def test_everyone_goes_without_on_a_day_with_no_food():
    assert fold(STOPS, [FINISH]).categories["food"].went_without == {"a": 40, "b": 60}


def test_the_end_of_the_day_ends_a_run_that_nobody_finished():
    assert fold(STOPS, [LOAD, give("d", "a", 100, 100)], day_is_over=True).lowest_fill_rate == 0


def test_a_stop_that_was_served_can_go_without_in_another_category():
    lineup = Lineup({"a": {"food": 40, "meat": 9}, "b": {"food": 60, "meat": 7}, "c": {"food": 1}})
    meat = [event("m", "pickup", amount=9, category="meat"), give("am", "a", 9, 9, category="meat")]
    food = [give(stop, stop, 10, 10) for stop in "abc"]
    run = fold(lineup, [LOAD, *meat, *food])
    assert (run.categories["meat"].went_without, run.unserved) == ({"b": 7}, {})


@given(st.data())
def test_starving_a_later_stop_to_feed_earlier_ones_never_raises_the_lowest_fill_rate(data):
    amounts = data.draw(st.lists(st.integers(1, 200), min_size=2, max_size=6))
    requests = [amount + data.draw(st.integers(0, 200)) for amount in amounts]
    stops = [f"s{number}" for number in range(len(amounts))]
    lineup = Lineup(
        {stop: {"food": request} for stop, request in zip(stops, requests, strict=True)}
    )

    def lowest(given, ending):
        served = map(give, stops, stops, requests, given)
        events = [event("load", "pickup", amount=sum(amounts)), *served, *ending]
        return fold(lineup, events, day_is_over=True).lowest_fill_rate

    fed = data.draw(st.integers(1, len(amounts) - 1))
    greedy = amounts[:fed]
    greedy[data.draw(st.integers(0, fed - 1))] += sum(amounts[fed:])
    skips = [skip(stop) for stop in stops[fed:] if data.draw(st.booleans())]
    ending = skips + [FINISH] * data.draw(st.booleans())
    assert lowest(greedy, ending) == 0 < lowest(amounts, [FINISH])
