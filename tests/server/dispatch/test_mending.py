"""Putting slips right, and changing the calendar, as a dispatcher does it in the pages."""

from datetime import timedelta

import pytest

from tests.sample import DAY, delivery, event, fixed, pickup

RUN = f"/route/r/run/{DAY}"


@pytest.fixture(autouse=True)
def route(api):
    api.add_route("r", {"ash": fixed(100), "elm": fixed(100), "oak": fixed(100)})
    api.add_agency("yew", fixed(50))


def test_a_starved_agency_is_named_on_the_day_and_on_its_run(desk, api):
    served = delivery("ash", 100, 100), delivery("elm", 100, 100, note="Gate was locked")
    api.record("r", pickup(200), *served, event("finish"))
    day = desk.open(f"?date={DAY}")
    assert "Went without, as the truck had run out: Oak. Note at Elm: “Gate was locked”" in day
    assert "1 went without 2 of 3 0%" in day
    assert "Oak Estimate 100 0 0%" in desk.open(RUN)


def test_a_stop_not_reached_with_food_left_is_listed_as_missed(desk, api):
    api.record("r", pickup(300), delivery("ash", 100, 100), delivery("elm", 100, 90))
    assert "Missed: Oak." in desk.open(f"?date={DAY}")
    assert "Lowest fill rate 90%" in desk.open(RUN)


def test_a_day_before_the_route_existed_shows_nothing(desk):
    assert "No route is due on this day" in desk.open(f"?date={DAY}")


def test_a_past_run_keeps_its_driver_on_the_days_page(desk, api):
    for driver in ("first", "second"):
        api.add_driver(driver)
    api.add_route("r", ["ash"], driver="first")
    api.record("r", pickup(100))
    api.add_route("r", ["ash"], driver="second")
    assert "First Under way" in desk.open(f"?date={DAY}")


def test_giving_a_skip_its_reason_clears_the_zero(desk, api):
    skip = event("skip", agency="oak")
    api.record("r", pickup(200), delivery("ash", 100, 100), delivery("elm", 100, 100), skip)
    page = desk.open(f"{RUN}/correct?event={skip['id']}")
    assert "Lowest fill rate 100%" in page.press("Save the correction", reason="closed")


def test_an_entrys_agency_is_corrected_and_the_first_version_kept(desk, api):
    slip = delivery("ash", 100, 80)
    api.record("r", pickup(300), slip)
    page = desk.open(f"{RUN}/correct?event={slip['id']}").press("Save the correction", agency="elm")
    assert api.run("r")["remaining"] == ["ash", "oak"]
    assert "1 entry corrected or removed" in page


def test_a_flag_names_its_agency_until_it_is_marked_as_fine(desk, api):
    api.record("r", pickup(300), delivery("ash", 10, 20))
    assert "Ash: More was handed over" in desk.open(f"?date={DAY}")
    assert "Fine: More was handed over" in desk.open(RUN).press("This is fine")
    assert "More was handed over" not in desk.open(f"?date={DAY}")
    assert "Marked as fine on R" in desk.open("/changes")


def test_forms_refuse_a_date_that_has_not_come(desk, api):
    page = desk.open("/route/r/run/2062-03-10/enter").press("Save the run", {"pickup..food": 5})
    assert (page.status, api.run("r", "2062-03-10")["events"]) == (422, [])
    api.record("r", pickup(5))
    assert "has not come" in desk.open(RUN).press("Move the run", to="2062-03-10").faults["to"]


def test_a_run_is_cancelled_moved_and_given_other_stops(desk, api, bank):
    first, second = (bank.today() + timedelta(days=ahead) for ahead in (1, 2))
    page = desk.open(f"/route/r/run/{first}").press("Cancel the run")
    assert "This run does not go out: it is cancelled." in page
    page = page.press("Go out on this date").press("Drop Elm")
    page.press("Add the stop", added="yew", after="ash").press("Move the run", to=second)
    assert api.run("r", second)["stops"] == ["ash", "yew", "oak"]
    assert "it was moved to" in desk.open(f"/route/r/run/{first}")


def test_closures_and_holidays_are_added_and_removed(desk, api, bank):
    today = bank.today()
    page = desk.open("/days-off").press("Close the agency", {"agency": "elm", "from": today})
    assert api.run("r", today)["stops"] == ["ash", "oak"]
    page = page.press("Add the holiday", date=today, name="<b>Feast")
    assert "<b>Feast: no truck goes out" in desk.open()
    page.press("Remove the closure of Elm").press("Remove <b>Feast")
    assert "Not started 0 of 3" in desk.open()


def test_archiving_offers_to_take_an_agency_off_its_routes_and_can_be_undone(desk, api):
    offer = desk.open("/agency/elm").press("Archive")
    assert "Elm is on 1 route" in offer
    offer.press("Take it off and archive it")
    assert api.ok("GET", "/route/r")["stops"] == ["ash", "oak"]
    desk.open("/archive").press("Restore Elm")
    assert api.get("/agency/elm").status_code == 200


def test_two_agencies_are_merged(desk, api):
    desk.open("/agency/elm").follow("Merge").press("Merge", into="yew")
    assert api.ok("GET", "/route/r")["stops"] == ["ash", "yew", "oak"]
    assert "Elm Agency Merged into Yew" in desk.open("/archive")


def test_the_dispatcher_is_told_when_an_edit_touches_a_run_under_way(desk, api, bank):
    assert "under way" not in desk.open("/route/r/edit")
    api.record("r", pickup(300), delivery("ash", 100, 100), day=bank.today())
    form = desk.open("/route/r/edit")
    assert "Today's run is under way" in form
    assert "Today's run is under way" in form.press("Save", stops=["elm", "oak"])


def test_the_days_routes_print_in_one_action_with_their_own_drivers_and_stops(desk, api, bank):
    api.add_driver("spare")
    api.add_agency("yew", fixed(50), address="9 Long Road, Sampletown")
    api.add_route("second", ["yew", "oak"])
    api.ok("PUT", f"/route/second/run/{bank.today()}/driver", {"driver": "spare"})
    api.ok("DELETE", f"/route/second/run/{bank.today()}/stop/oak")
    first, second = desk.open().follow("Print the day").text.split(" Second Date ")
    assert "3. Oak" in first
    assert all(each in second for each in ("Driver Spare", "Signature", "9 Long Road, Sampletown"))
    assert "Oak" not in second


def test_an_agencys_page_says_when_it_is_closed(desk, bank):
    assert "Closed" not in desk.open("/agency/elm")
    desk.open("/days-off").press("Close the agency", {"agency": "elm", "from": bank.today()})
    assert "Closed on " in desk.open("/agency/elm")


def test_an_archived_truck_is_restored_like_any_other_record(desk, api):
    api.ok("PUT", "/truck/van", {"name": "Van", "days": ["MO"]})
    desk.open("/truck/van").press("Archive")
    assert "Archived the truck Van." in desk.open("/changes")
    desk.open("/archive").press("Restore Van")
    assert api.ok("GET", "/truck/van")["days"] == ["MO"]
