"""Holidays, closures and changes for one date, as phones, tables and advice see them."""

from datetime import timedelta

import pytest

from tests.sample import DAY, delivery, event, fixed, pickup


@pytest.fixture
def week(bank):
    return [str(bank.today() + timedelta(days=ahead)) for ahead in range(7)]


@pytest.fixture(autouse=True)
def route(api, week):
    """It runs on the first, third, fifth and seventh of the coming days."""
    schedule = f"DTSTART:{week[0].replace('-', '')}\nRRULE:FREQ=DAILY;INTERVAL=2"
    api.add_route("r", {"a": fixed(100), "b": fixed(100), "c": fixed(100)}, schedule=schedule)
    api.add_agency("d", fixed(50))


def due(api, week):
    """As the released call and a phone's refresh both have it."""
    old, new = api.ok("GET", "/agenda")["items"][0], api.ok("GET", "/phone")["routes"][0]
    assert [day["date"] for day in old["days"]] == [day["date"] for day in new["days"]]
    return [week.index(day["date"]) for day in new["days"]]


def arrange(api, day):
    api.add_driver("spare")
    api.ok("PUT", f"/route/r/run/{day}/driver", {"driver": "spare"})
    api.ok("PUT", f"/route/r/run/{day}/call/b", {"demand": 70})


def test_a_day_off_wins_over_a_call_and_a_stand_in(api, week):
    arrange(api, week[2])
    route = api.ok("GET", "/route/r")
    route["schedule"] += f"\nEXDATE:{week[2].replace('-', '')}"
    api.ok("PUT", "/route/r", route)
    assert due(api, week) == [0, 4, 6]


def test_a_holiday_stops_every_route_unless_a_run_is_put_on(api, week):
    arrange(api, week[2])
    api.ok("PUT", f"/holiday/{week[2]}", {"name": "Feast"})
    assert api.ok("GET", "/holiday")["items"] == [{"date": week[2], "name": "Feast"}]
    assert due(api, week) == [0, 4, 6]
    api.ok("POST", f"/route/r/run/{week[2]}/reinstate")
    assert due(api, week) == [0, 2, 4, 6]


def test_a_cancelled_run_is_off_until_it_is_put_back(api, week):
    api.ok("POST", f"/route/r/run/{week[4]}/cancel")
    assert due(api, week) == [0, 2, 6]
    api.ok("POST", f"/route/r/run/{week[4]}/reinstate")
    assert due(api, week) == [0, 2, 4, 6]


def test_a_run_that_has_begun_cannot_be_cancelled(api, week):
    api.record("r", pickup(1), day=week[0])
    assert api.post(f"/route/r/run/{week[0]}/cancel").status_code == 409


def test_a_moved_run_takes_its_driver_and_calls_along_and_brings_them_back(api, week):
    def arranged(day):
        second = api.ok("GET", "/route/r/policy", date=day)["categories"]["food"]["stops"][1]
        return api.run("r", day)["driver"], second["mean"]

    arrange(api, week[2])
    api.ok("POST", f"/route/r/run/{week[2]}/move", {"to": week[3]})
    assert (due(api, week), arranged(week[3])) == ([0, 3, 4, 6], ("spare", 70))
    assert api.post(f"/route/r/run/{week[3]}/move", json={"to": week[4]}).status_code == 409
    api.ok("POST", f"/route/r/run/{week[2]}/reinstate")
    assert (due(api, week), arranged(week[2])) == ([0, 2, 4, 6], ("spare", 70))


def test_no_food_is_kept_back_for_a_closed_agency(api, week):
    closure = api.ok("POST", "/agency/b/closure", {"from": week[0], "to": week[2]})
    stops = [api.ok("GET", "/route/r/policy", date=week[day])["stops"] for day in (0, 2, 4)]
    assert stops == [["a", "c"], ["a", "c"], ["a", "b", "c"]]
    route = api.ok("GET", "/phone")["routes"][0]
    assert [day["table"] == route["table"] for day in route["days"]] == [False, False, True, True]
    api.record("r", pickup(150), day=week[0])
    assert api.allocate("r", "a", 100, date=week[0])["allocation"] == 75
    api.ok("DELETE", f"/agency/b/closure/{closure['id']}")
    assert api.allocate("r", "a", 100, date=week[0])["allocation"] == 50


def test_a_closure_entered_afterwards_clears_the_stop_that_went_without(api):
    api.record("r", pickup(200), delivery("a", 100, 100), delivery("b", 100, 100), event("finish"))
    api.ok("POST", "/agency/c/closure", {"from": DAY, "to": DAY})
    run = api.run("r")
    assert (run["stops"], run["categories"]["food"]["min_fill_rate"]) == (["a", "b"], 1)


def test_a_run_whose_every_stop_is_closed_stays_at_home(api, week):
    for agency in "abc":
        api.ok("POST", f"/agency/{agency}/closure", {"from": week[2], "to": week[2]})
    assert due(api, week) == [0, 4, 6]
    assert api.get("/route/r/policy", params={"date": week[2]}).status_code == 409


def test_a_closure_that_ends_before_it_starts_is_refused(api, week):
    reply = api.post("/agency/a/closure", json={"from": week[2], "to": week[1]})
    assert (reply.status_code, api.ok("GET", "/agency/a/closure")["items"]) == (422, [])


def test_stops_are_added_and_dropped_for_one_date_only(api, week):
    run = f"/route/r/run/{week[0]}"
    api.ok("PUT", f"{run}/stop/d", {"after": "a"})
    api.ok("DELETE", f"{run}/stop/c")
    api.ok("PUT", f"{run}/call/d", {"demand": 200})
    assert [api.run("r", week[day])["stops"] for day in (0, 2)] == [list("adb"), list("abc")]
    api.record("r", pickup(200), day=week[0])
    assert api.allocate("r", "a", 100, date=week[0])["allocation"] == 50  # 200 × 100 / 400
    assert "d" in [agency["id"] for agency in api.ok("GET", "/phone")["routes"][0]["agencies"]]
    api.ok("PUT", f"{run}/stop/c", {})
    api.ok("DELETE", f"{run}/stop/d")
    assert api.run("r", week[0])["stops"] == list("abc")


def test_a_moved_run_still_goes_when_its_stand_in_is_withdrawn(api, week):
    api.add_driver("spare")
    api.ok("PUT", f"/route/r/run/{week[2]}/driver", {"driver": "spare"})
    api.ok("POST", f"/route/r/run/{week[2]}/move", {"to": week[3]})
    api.ok("DELETE", f"/route/r/run/{week[3]}/driver")
    assert due(api, week) == [0, 3, 4, 6]


def test_a_run_with_no_schedule_is_expected_on_the_date_that_it_is_moved_to(api, week):
    api.add_route("any", ["d"])
    api.ok("POST", f"/route/any/run/{week[2]}/move", {"to": week[3]})
    runs = api.ok("GET", "/week", date=week[3])["runs"]
    assert (week[3], "goes") in [(r["date"], r["status"]) for r in runs if r["route"] == "any"]


def test_a_run_that_was_moved_twice_comes_back_whole(api, week):
    arrange(api, week[2])
    api.ok("POST", f"/route/r/run/{week[2]}/move", {"to": week[3]})
    api.ok("POST", f"/route/r/run/{week[3]}/move", {"to": week[5]})
    api.ok("POST", f"/route/r/run/{week[2]}/reinstate")
    assert (due(api, week), api.run("r", week[2])["driver"]) == ([0, 2, 4, 6], "spare")


def test_putting_a_date_back_on_takes_nothing_from_the_run_driven_in_its_place(api, week):
    api.ok("PUT", f"/route/r/run/{week[2]}/stop/d", {})
    api.ok("POST", f"/route/r/run/{week[2]}/move", {"to": DAY})
    api.record("r", pickup(50), delivery("d", 50, 50))
    api.ok("POST", f"/route/r/run/{week[2]}/reinstate")
    assert (due(api, week), api.run("r")["flags"]) == ([0, 2, 4, 6], [])


def test_a_trip_cannot_be_moved_onto_a_run_that_has_begun(api, week):
    api.record("r", pickup(50))
    assert api.post(f"/route/r/run/{week[2]}/move", json={"to": DAY}).status_code == 409


def test_entries_take_their_line_up_to_a_date_whose_own_were_removed(api, week):
    slip = pickup(1)
    api.record("r", slip, event("void", event=slip["id"]))
    api.ok("PUT", "/route/r/run/2026-03-11/stop/d", {})
    api.record("r", pickup(50), delivery("d", 50, 50), day="2026-03-11")
    moved = api.ok("POST", "/route/r/run/2026-03-11/move", {"to": DAY})
    assert (moved["stops"], moved["flags"]) == (list("dabc"), [])


def test_added_stops_follow_one_another_in_any_order_of_name(api, week):
    for stop, after in ("fa", "ef", "de"):
        api.add_agency(stop, fixed(50))
        api.ok("PUT", f"/route/r/run/{week[0]}/stop/{stop}", {"after": after})
    assert api.run("r", week[0])["stops"] == list("afedbc")


def test_an_added_stop_can_be_dropped_once_the_route_has_it_too(api, week):
    api.ok("PUT", f"/route/r/run/{week[0]}/stop/d", {})
    api.add_route("r", list("abcd"))
    api.ok("DELETE", f"/route/r/run/{week[0]}/stop/d")
    assert api.run("r", week[0])["stops"] == list("abc")


def test_an_archived_stand_in_gives_their_coming_runs_back(api, week):
    api.add_driver("usual")
    api.ok("PUT", "/route/r", api.ok("GET", "/route/r") | {"driver": "usual"})
    for day in (DAY, week[2]):
        arrange(api, day)
    api.ok("DELETE", "/driver/spare")
    assert [api.run("r", day)["driver"] for day in (DAY, week[2])] == ["spare", "usual"]
