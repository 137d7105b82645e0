"""A load of 200, three stops that usually ask for 100, and the first two get 100 each."""

import io
from datetime import date

import openpyxl
import pytest

from records.agenda import closures
from tests.sample import DAY, delivery, event, fixed, pickup

DATES = f"from={DAY}&to={DAY}"


@pytest.fixture(autouse=True)
def north(api):
    api.add_route("north", {"a": fixed(100), "b": fixed(100), "c": fixed(100)})


@pytest.fixture
def report_after(api):
    def report_after(*ending, load=200):
        api.record("north", pickup(load), delivery("a", 100, 100), delivery("b", 100, 100), *ending)
        found = api.ok("GET", f"/report?{DATES}")
        lowest = {each["policy"]: each["min_fill_rate"] for each in found["replay"]["policies"]}
        return found | {"lowest": lowest}

    return report_after


@pytest.mark.parametrize(
    "ending",
    [
        [event("finish")],
        [event("skip", agency="c"), event("finish")],
        [event("skip", agency="c", reason="ran_out")],
        [],
    ],
    ids=["unvisited", "skipped", "ran out", "nobody finished"],
)
def test_a_stop_that_went_without_counts_as_0_and_the_advice_beats_that(report_after, ending):
    found = report_after(*ending)
    starved = found["agencies"][0]
    assert (starved["agency"], starved["fill_rate"], starved["lowest_fill_rate"]) == ("c", 0, 0)
    assert (starved["visits"], starved["went_without"], starved["missed"]) == (0, 1, 0)
    assert (starved["requested"], starved["estimated"], starved["received"]) == (100, 100, 0)
    assert [(s["agency"], s["reason"], s["estimated"]) for s in found["unserved"]] == [
        ("c", "ran_out", 100)
    ]
    assert found["lowest"]["recorded"] == found["lowest"]["give_all"] == 0
    assert found["lowest"]["generous"] == pytest.approx(200 / 300, abs=0.001)


def test_an_estimate_weighs_in_the_fill_rate_beside_real_requests(api, report_after):
    report_after()
    api.record("north", pickup(900), delivery("c", 300, 240), day="2026-03-11")
    worst = api.ok("GET", f"/report?from={DAY}&to=2026-03-11")["agencies"][0]
    assert (worst["requested"], worst["estimated"], worst["fill_rate"]) == (400, 100, 0.6)


@pytest.mark.parametrize("reason", ["closed", "needs_nothing"])
def test_a_stop_that_wanted_nothing_counts_against_nobody(report_after, reason):
    found = report_after(event("skip", agency="c", reason=reason), event("finish"))
    assert [(each["agency"], each["fill_rate"]) for each in found["agencies"]] == [
        ("a", 1),
        ("b", 1),
        ("c", None),
    ]
    assert (found["unserved"], found["lowest"]["recorded"]) == ([], 1)


def test_a_stop_that_was_closed_ahead_is_not_planned_for(api, bank, report_after):
    with bank.edit() as db:
        closures.add(db, "c", date.fromisoformat(DAY), date.fromisoformat(DAY))
    found = report_after(event("finish"))
    assert [each["agency"] for each in found["agencies"]] == ["a", "b"]
    assert (found["unserved"], found["lowest"]["generous"]) == ([], 1)


def test_a_stop_not_reached_with_food_on_board_is_listed_as_missed(report_after):
    found = report_after(event("finish"), load=300)
    assert [each["fill_rate"] for each in found["agencies"]] == [1, 1]
    assert [(s["date"], s["agency"], s["reason"]) for s in found["unserved"]] == [
        (DAY, "c", "missed")
    ]
    assert found["lowest"]["recorded"] == 1


def test_the_sheets_mark_the_estimate(api, report_after):
    report_after()
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"/report.xlsx?{DATES}").content))
    headers, starved, *_ = book["Agencies"].values
    assert starved == ("C", "food", 0, 0, 100, 0, 0, 0, 1, 100, 0)
    assert "estimate" in headers[9]
    listed = api.get(f"/report.csv?{DATES}&table=unserved").text
    assert listed.endswith(f'"{DAY}","North","C","The truck had run out","food",100\r\n')
