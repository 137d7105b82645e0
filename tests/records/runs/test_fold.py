from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from records.runs.events import Event
from records.runs.fold import fold

STOPS = ("a", "b")


def event(event_id, kind, **fields):
    category = "food" if "amount" in fields else None
    return Event(event_id, datetime(2026, 3, 10, tzinfo=UTC), kind, category, **fields)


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
    ],
)
def test_what_disagrees_with_the_plan_is_flagged(events, code):
    assert [(flag.code, flag.event) for flag in fold(STOPS, [LOAD, *events]).flags] == [(code, "x")]


@given(st.lists(st.integers(0, 10**8), min_size=1, max_size=30))
def test_pickups_in_hundredths_add_up_exactly(hundredths):
    events = [event(str(n), "pickup", amount=value / 100) for n, value in enumerate(hundredths)]
    assert supply(*events) == sum(hundredths) / 100
