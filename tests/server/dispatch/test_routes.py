from datetime import datetime

import pytest

from policy_tables import solve
from records.advice import tables
from tests.sample import either, everything, fixed, gamma
from worker import nightly

TUESDAYS = {"repeat": "weekly", "weekdays": "TU"}


@pytest.fixture
def in_march(bank, monkeypatch):
    """It is 09:00 on Tuesday 3 March 2026."""
    monkeypatch.setattr(bank, "now", lambda: datetime(2026, 3, 3, 9, tzinfo=bank.timezone))


def test_a_new_route_can_be_driven_before_any_worker_has_seen_it(desk, api, north, in_march):
    page = desk.open("/routes/new").press(
        "Save", TUESDAYS, name="South", stops=["a", "b", ""], new_driver="Van A"
    )
    assert "Solving" in page
    today = desk.open()
    assert "South 0 of 2 answered" in today
    assert "Van A Not started" in today
    token = api.ok("POST", "/token", {"role": "driver", "driver": "van-a"})["token"]
    with api.with_token(token) as phone:
        assert phone.ok("GET", "/agenda")["items"][0]["days"][0]["date"] == "2026-03-03"
        assert phone.ok("GET", "/route/south/policy")["stops"] == ["a", "b"]
        assert phone.allocate("south", "a", 80, supply=130)["allocation"] == 75


@pytest.mark.parametrize(
    ("typed", "words", "dates"),
    [
        ({"weekdays": ["TH", "MO"]}, "Every Monday and Thursday", "Thu 5 Mar Mon 9 Mar"),
        (
            {"interval": "2", "start": "2026-02-24"},
            "Tuesday, every other week",
            "Tue 10 Mar Tue 24 Mar",
        ),
        (
            {"repeat": "monthly", "ordinals": "2"},
            "The second Tuesday of the month",
            "Tue 10 Mar Tue 14 Apr",
        ),
        (
            {"skipped": ["2026-03-10", ""], "extra": "2026-03-11"},
            "Every Tuesday",
            "Tue 3 Mar Wed 11 Mar Tue 17 Mar",
        ),
        (
            {"repeat": "rule", "rule": "freq=monthly;bymonthday=15"},
            "FREQ=MONTHLY;BYMONTHDAY=15",
            "Sun 15 Mar Wed 15 Apr",
        ),
        ({"repeat": "any"}, "Any day", "Tue 3 Mar Wed 4 Mar"),
    ],
)
def test_a_schedule_is_set_in_plain_words_and_survives_the_next_edit(
    desk, api, north, in_march, typed, words, dates
):
    page = desk.open("/route/north/edit").press("Save", TUESDAYS | typed)
    assert words in page
    assert f"Next runs {dates}" in page
    saved = api.ok("GET", "/route/north")
    page.follow("Edit").press("Save")
    assert api.ok("GET", "/route/north") == saved


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"weekdays": None}, "weekdays"),
        ({"interval": "2"}, "start"),
        ({"repeat": "monthly"}, "ordinals"),
        ({"skipped": "1999-01-01"}, "skipped"),
        ({"repeat": "rule", "rule": "FREQ=HOURLY"}, "schedule"),
        ({"stops": ""}, "stops"),
        ({"stops": ["a", "a"]}, "stops"),
        ({"stops": ["a", "gone"]}, "stops"),
        ({"increment": 0}, "increment"),
        ({"load.food": "x"}, "load.food"),
        ({"name": "x" * 201}, "name"),
    ],
)
def test_a_bad_route_is_refused_at_its_field_and_nothing_is_saved(desk, bank, north, typed, field):
    before = everything(bank)
    page = desk.open("/route/north/edit").press("Save", TUESDAYS | typed, new_driver="Van A")
    assert (page.status, list(page.faults)) == (422, [field])
    assert everything(bank) == before


def test_saving_an_untouched_form_changes_nothing(desk, api):
    api.add_driver("van")
    api.ok("PUT", "/donor/d", {"name": "D"})
    details = {"increment": 2.5, "typical_supply": 650.5, "driver": "van", "donors": ["d"]}
    api.add_route("north", {"b": fixed(1), "a": {"meat": fixed(2)}}, **details)
    assert "Saved North" in desk.open("/route/north/edit").press("Save")
    assert api.ok("GET", "/route/north")["revision"] == 1


def test_two_dispatchers_do_not_silently_overwrite_each_other(desk, colleague, api, north):
    mine = desk.open("/route/north/edit")
    colleague.open("/route/north/edit").press("Save", name="Theirs")

    refused = mine.press("Save", name="Mine").press("Save")
    assert "Someone else saved this" in refused
    assert refused.fields("Save")["name"] == ["Mine"]
    assert api.ok("GET", "/route/north")["name"] == "Theirs"
    refused.press("Replace their version with mine")
    assert api.ok("GET", "/route/north")["name"] == "Mine"


def test_solving_all_shows_its_progress(desk, api, north, work):
    api.add_route("south", ["b"])
    waiting = desk.open("/routes").press("Solve all again")
    assert "Waiting for a worker: 0 of 2 routes" in waiting
    work()
    finished = desk.open(waiting.url.removeprefix("/dispatch"))
    assert "Solved 2 routes" in finished
    assert "data-waiting" not in finished.html


def test_a_route_that_failed_last_night_shows_with_its_cause(
    desk, api, bank, north, work, monkeypatch
):
    def solve_unless_alone(demands):
        if len(demands) == 1:
            raise ValueError("Out of memory.")
        return solve(demands)

    api.add_route("south", ["b"])
    assert "Not run yet" in desk.open()
    monkeypatch.setattr(tables.policy_tables, "solve", solve_unless_alone)
    nightly.schedule(bank)
    work()
    page = desk.open()
    assert "1 route could not be solved South : Out of memory." in page
    assert "Failed in part" in page


def test_the_analysis_offers_a_better_order_that_one_click_accepts(desk, api):
    api.add_route("north", {"a": either(80, 120), "b": either(10, 90)}, typical_supply=130)
    page = desk.open("/route/north/analysis")
    assert "goes from 69.8% to 81.9%" in page  # the paper's figures
    assert "Fairstop's advice 69.8%" in page
    assert page.follow("B").url == "/dispatch/agency/b"  # whom to phone
    assert "The order is good as it is" in page.press("Update", first="a")
    assert list(page.press("Update", first="a", last="a").faults) == ["last"]

    page.press("Use this order")
    assert api.ok("GET", "/route/north")["stops"] == ["b", "a"]


def test_the_analysis_keeps_one_stop_before_another(desk, api):
    api.add_route("north", {"a": either(80, 120), "b": either(10, 90)}, typical_supply=130)
    page = desk.open("/route/north/analysis")
    assert list(page.press("Update", {"earlier.0": "a"}).faults) == ["later.0"]

    page = page.press("Update", {"earlier.0": "a", "later.0": "b"})
    assert "The order is good as it is" in page
    assert "go round in a circle" in page.press("Update", {"earlier.1": "b", "later.1": "a"})
    assert "A better order" in page.press("Update", {"earlier.0": "", "later.0": ""})


def test_an_order_is_not_accepted_over_a_colleagues_change(desk, api):
    api.add_route("north", {"a": either(80, 120), "b": either(10, 90)}, typical_supply=130)
    page = desk.open("/route/north/analysis")
    api.add_route("north", ["a", "b"], increment=5)
    assert page.press("Use this order").status == 409
    assert api.ok("GET", "/route/north")["stops"] == ["a", "b"]


def test_a_long_routes_analysis_waits_for_a_worker(desk, api, work):
    api.add_route("long", {f"s{n}": gamma(100, 0) for n in range(13)})
    waiting = desk.open("/route/long/analysis?supply=650")
    assert "Waiting for a worker" in waiting
    work()
    assert "gets about 50% of what it asks" in desk.open(waiting.url.removeprefix("/dispatch"))


@pytest.mark.parametrize("demand", [fixed(0), fixed(1_000_000), gamma(0.001, 0.5)])
def test_a_route_of_extreme_requests_has_an_analysis(desk, api, demand):
    api.add_route("north", {"a": demand, "b": demand})
    assert "Ways of sharing, compared" in desk.open("/route/north/analysis")


def test_donors_take_their_places_among_the_stops(desk, api):
    api.add_route("mixed", {"first": gamma(9, 1), "second": gamma(9, 1)})
    desk.open("/donors/new").press("Save", {"name": "Farm", "usual.+0": 400})
    desk.open("/donors/new").press("Save", name="Mill")
    order = ["donor:mill", "first", "donor:farm", "second"]
    desk.open("/route/mixed/edit").press("Save", stops=order)
    route = api.ok("GET", "/route/mixed")
    assert (route["donors"], route["pickup_after"]) == (["mill", "farm"], {"farm": "first"})
    assert desk.open("/route/mixed/edit").fields("Save")["stops"] == [*order, ""]
    assert api.ok("GET", "/donor/farm")["donation"]["food"]["mean"] == 400
