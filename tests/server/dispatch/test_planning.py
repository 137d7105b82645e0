import pytest

from server.dispatch import maps
from tests import county
from tests.sample import fixed

FOOD = {"supply.food": "200"}


@pytest.fixture
def villages(api):
    county.add_two_villages(api)


@pytest.fixture
def plan(desk, work, villages):
    def plan(**fields):
        waiting = desk.open("/plan").press("Plan the routes", FOOD | fields)
        assert "Waiting for a worker" in waiting
        work()
        return desk.open(waiting.url.removeprefix("/dispatch"))

    return plan


def test_the_page_asks_for_what_is_lacking_in_turn(desk, api):
    county.add_agency(api, "mill", 0.1, 50)
    assert "depot is not on the map" in desk.open("/plan").press("Plan the routes", FOOD)
    page = desk.open("/plan").follow("Set the depot")
    page = page.press("Save", name="Bank", coordinates="41.5, -99.5")
    assert "no trucks" in page.press("Plan the routes", FOOD)
    page = page.follow("Add trucks").press("Save", name="Van", count="2", days=["MO", "TH"])
    assert "2 trucks can drive up to 4 routes a week" in page
    assert "Van 2 : Mon, Thu from 8:00 am" in page
    assert "Say how much food" in page.press("Plan the routes")


def test_a_trucks_form_marks_what_is_wrong(desk):
    typed = {"start": "early", "most_stops": "0", "shift_hours": "30", "count": ""}
    assert desk.open("/trucks/new").press("Save", typed).faults.keys() == typed.keys()


def test_misplaced_agencies_are_named_before_any_planning(desk, api):
    api.ok("PUT", "/food-bank", {"name": "Bank", "latitude": 42.15, "longitude": -76.83})
    api.add_agency("mill", fixed(5), latitude=-76.5, longitude=42.4)
    page = desk.open("/plan")
    assert "Mill : Its latitude and longitude look swapped" in page
    assert "No agency can be put on a route" in page.press("Plan the routes", FOOD)


def test_too_few_trucks_are_refused_with_what_was_typed_still_there(desk, api, villages):
    county.add_agency(api, "fifth", 0.1, 5)
    page = desk.open("/plan").press("Plan the routes", FOOD)
    assert "Too few trucks" in page
    assert page.fields("Plan the routes")["supply.food"] == ["200"]


def test_a_job_that_finds_no_plan_says_why(desk, api, work, villages):
    waiting = desk.open("/plan").press("Plan the routes", FOOD)
    api.ok("DELETE", "/truck/van")
    work()
    assert "There are no trucks" in desk.open(waiting.url.removeprefix("/dispatch"))


def test_the_plan_leads_with_its_answer_beside_the_routes_in_use(api, plan):
    api.add_route("zigzag", ["n1", "s1", "n2", "s2"])
    page = plan()
    # Ten and fourteen tenths of a degree, at 1.4 × 6.91 miles each.
    assert "2 routes visit all 4 agencies in 97 miles" in page
    assert "Routes in use 50.0% worst route 135 miles" in page
    assert "97 miles driving −28.6%" in page
    assert "carries on 1 route (1 on a new schedule), adds 1" in page


def test_a_pinned_stop_is_offered_to_the_next_plan(plan):
    page = plan().press("Move", stop="agency.s1", trip="van.TU", pinned="on")
    assert "S1 Pinned" in page
    assert "Keep S1 on Van on Tuesday" in page.follow("Plan again")
    assert "S1 Pinned" in plan()
    assert "Pinned" not in plan(pinned=None)


def test_a_stop_that_is_taken_off_is_named(plan):
    page = plan().press("Move", stop="agency.s1", trip="")
    assert "3 of 4 agencies" in page
    assert "S1 It was taken off this plan" in page


def test_undoing_asks_before_it_loses_an_edit(desk, api, plan):
    applied = plan().press("Apply this plan")
    assert "Every Monday" in desk.open("/routes")
    desk.open("/route/route-1/edit").press("Save", name="Hills")
    asked = applied.press("Undo this plan")
    assert "Hills" in asked
    assert "The plan is undone" in asked.press("Discard these edits too")
    assert api.ok("GET", "/route")["items"] == []


def test_the_routes_in_use_can_be_rearranged_and_applied_again(api, plan):
    in_use = plan().press("Apply this plan").follow("Routes in use")
    page = in_use.press("Rearrange these routes")
    page.press("Move", stop="agency.s1", trip="").press("Apply this plan")
    routes = api.ok("GET", "/route")["items"]
    assert [route["name"] for route in routes] == ["Route 1", "Route 2"]
    assert ["s2"] in [route["stops"] for route in routes]


@pytest.mark.parametrize(
    ("name", "mark"),
    [("Route 12", "12"), ("east side", "ES"), ("Coast (made up)", "C"), ("A - B", "AB")],
)
def test_a_route_is_marked_on_the_map_by_its_number_or_initials(name, mark):
    assert maps.mark(name) == mark
