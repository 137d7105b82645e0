import socket
from datetime import timedelta

import pytest

from policy_tables import Demand
from records.network import agencies
from tests import county, sample
from tests.sample import delivery, fixed, pickup

TENTH = 1.4 * 11.12  # the estimated km for 0.1° of latitude
FOOD = {"supply": {"food": 200}}  # half of what the four agencies ask for


@pytest.fixture(autouse=True)
def _villages(api):
    county.add_two_villages(api)


@pytest.fixture
def propose(api, work):
    def propose(**question):
        key = api.ok("POST", "/proposal", FOOD | question)["id"]
        work()
        return api.ok("GET", f"/proposal/{key}")

    return propose


def stops(plan):
    return {
        route["trip"]: [visit["stop"].split(".")[1] for visit in route["timetable"]["visits"]]
        for route in plan["routes"]
    }


def trip_with(plan, agency):
    return next(trip for trip, visited in stops(plan).items() if agency in visited)


def move(api, proposal, stop, trip, **more):
    path = f"/proposal/{proposal['id']}/plan/0/move"
    return api.ok("POST", path, {"stop": stop, "trip": trip, **more})


def apply(api, proposal):
    return api.ok("POST", f"/proposal/{proposal['id']}/plan/0/apply")


def routes(api):
    return {route["name"]: route for route in api.ok("GET", "/route")["items"]}


def refusal(api, **question):
    reply = api.post("/proposal", json=FOOD | question)
    assert reply.status_code == 422
    return reply.json()["detail"]


def test_the_shortest_plan_gives_each_village_a_route_and_its_share_of_the_food(api, propose):
    proposal = propose()
    (plan,) = proposal["plans"]
    assert sorted(map(sorted, stops(plan).values())) == [["n1", "n2"], ["s1", "s2"]]
    assert plan["distance_km"] == pytest.approx((4 + 6) * TENTH, rel=1e-3)
    assert plan["expected_min_fill_rate"] == pytest.approx(0.5, abs=1e-3)
    loads = sorted(route["supply"]["food"] for route in plan["routes"])
    assert loads == pytest.approx([50, 150], abs=1)
    assert api.ok("GET", f"/job/{proposal['id']}")["status"] == "done"


def test_equal_loads_leave_the_larger_village_a_third(propose):
    shortest = propose(equal_loads=True)["plans"][0]
    assert shortest["expected_min_fill_rate"] == pytest.approx(100 / 300, abs=1e-3)


def test_the_routes_in_use_are_weighed_with_the_same_food(api, propose):
    api.add_route("zigzag", ["n1", "s1", "n2"])
    in_use = propose()["in_use"]
    assert in_use["distance_km"] == pytest.approx((1 + 2 + 3 + 2) * TENTH, rel=1e-3)
    assert in_use["expected_min_fill_rate"] == pytest.approx(200 / 340, abs=1e-3)
    assert [each["stop"] for each in in_use["unserved"]] == ["agency.s2"]


def test_every_agency_that_is_left_out_is_named_with_its_reason(api, propose):
    api.add_agency("nowhere", fixed(5))
    api.add_agency("zero", fixed(5), latitude=0, longitude=0)
    api.add_agency("far", fixed(5), latitude=30, longitude=-80)
    api.add_agency("sign", fixed(5), latitude=41.6, longitude=99.5)
    county.add_agency(api, "sundays", 0.1, 5, hours="Sun 9-5")
    county.add_agency(api, "dawn", 0.1, 5, hours="5am-6am")
    reasons = {each["name"]: each["reason"] for each in propose()["plans"][0]["unserved"]}
    assert len(reasons) == 6
    assert "no coordinates" in reasons["Nowhere"]
    assert "0, 0" in reasons["Zero"]
    assert "km from the depot" in reasons["Far"]
    assert "minus sign" in reasons["Sign"]
    assert "only on Sundays" in reasons["Sundays"]
    assert "is open" in reasons["Dawn"]


def test_what_is_hopeless_is_refused_at_once_by_its_cause(api, bank):
    assert "No agency asks for meat" in refusal(api, supply={"meat": 5})
    assert "no truck makes that trip" in refusal(api, pins={"agency.n1": "van.FR"})
    county.add_agency(api, "fifth", 0.1, 5)
    assert "Too few trucks" in refusal(api)
    api.ok("PUT", "/food-bank", county.DEPOT | {"longitude": 99.5})
    assert "minus sign" in refusal(api)
    api.ok("PUT", "/food-bank", {"name": "Unplaced"})
    assert "depot is not on the map" in refusal(api)
    with bank.edit() as db:
        for number in range(996):
            agencies.save(db, agencies.Agency(f"a{number}", "A", {"food": Demand.fixed(1)}))
    assert "1,001 agencies" in refusal(api)


def test_a_road_server_that_fails_is_named_and_the_estimate_serves(bank, propose):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        bank.osrm_url = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        plan = propose()["plans"][0]
    assert "did not answer" in plan["routes"][0]["timetable"]["notices"][0]
    assert plan["distance_km"] == pytest.approx(10 * TENTH, rel=1e-3)


def test_a_pin_holds_a_stop_to_its_trip(propose):
    for trip in "van.MO", "van.TU":
        assert trip_with(propose(pins={"agency.s2": trip})["plans"][0], "s2") == trip


def test_a_move_changes_the_figures_and_says_which_limit_it_breaks(api, propose):
    proposal = propose()
    north = trip_with(proposal["plans"][0], "n1")
    moved = move(api, proposal, "agency.s1", north, position=0, pinned=True)
    plan = moved["plans"][0]
    times = next(route["timetable"] for route in plan["routes"] if route["trip"] == north)
    assert plan["distance_km"] == pytest.approx((6 + 6) * TENTH, rel=1e-3)
    assert times["visits"][0]["arrives"] == "08:17"  # 15.57 km at 56.3 km/h
    assert "at most 2" in times["faults"][0]
    assert moved["question"]["pins"] == {"agency.s1": north}


def test_a_stop_with_no_position_goes_where_its_hours_allow(api, propose):
    proposal = propose()
    county.add_agency(api, "late", 0.05, 5, hours="2pm-4pm")
    county.add_agency(api, "n1", 0.1, 100, hours="8-12")
    county.add_agency(api, "n2", 0.2, 200, hours="8-12")
    north = trip_with(proposal["plans"][0], "n1")
    assert stops(move(api, proposal, "agency.late", north)["plans"][0])[north][-1] == "late"


def test_a_plan_that_someone_else_has_changed_is_not_applied(api, propose):
    proposal = propose()
    move(api, proposal, "agency.s1", None)
    stale = {"If-Match": f'"{proposal["revision"]}"'}
    assert api.post(f"/proposal/{proposal['id']}/plan/0/apply", headers=stale).status_code == 412
    assert routes(api) == {}


def test_a_plan_follows_agencies_that_come_and_go(api, propose):
    proposal = propose()
    api.ok("DELETE", "/agency/s2")
    county.add_agency(api, "new", 0.1, 5)
    plan = apply(api, proposal)["plans"][0]
    assert "after this plan was made" in plan["unserved"][0]["reason"]
    assert ["s1"] in [route["stops"] for route in routes(api).values()]


def test_applying_gives_each_route_a_day_a_truck_a_start_and_a_load(api, propose):
    apply(api, propose(pins={"agency.n1": "van.MO"}))
    north, south = routes(api)["Route 1"], routes(api)["Route 2"]
    assert (north["schedule"], south["schedule"]) == (
        "RRULE:FREQ=WEEKLY;BYDAY=MO",
        "RRULE:FREQ=WEEKLY;BYDAY=TU",
    )
    assert (sorted(north["stops"]), north["truck"], north["start"]) == (
        ["n1", "n2"],
        "van",
        "08:00",
    )
    assert north["typical_supply"]["food"] == pytest.approx(150, abs=1)


@pytest.mark.parametrize("day", ["MO", "TU"])
def test_a_route_like_one_in_use_keeps_its_name_driver_day_and_unplaced_donor(api, propose, day):
    api.add_driver("sam")
    api.ok("PUT", "/donor/farm", {"name": "Farm"})
    schedule = f"RRULE:FREQ=WEEKLY;BYDAY={day}\nEXDATE:20991228"
    api.add_route("hills", ["n2", "s1", "n1"], driver="sam", donors=["farm"], schedule=schedule)
    api.add_route("spare", ["n1"])
    apply(api, propose())
    assert routes(api).keys() == {"Hills", "Route 1"}
    hills = routes(api)["Hills"]
    assert sorted(hills["stops"]) == ["n1", "n2"]
    assert (hills["driver"], hills["donors"], hills["schedule"]) == ("sam", ["farm"], schedule)


def test_a_donor_on_the_map_is_given_a_place_on_a_route(api, propose):
    farm = {"latitude": 41.65, "longitude": -99.5, "donation": {"food": fixed(100)}}
    api.ok("PUT", "/donor/farm", {"name": "Farm", **farm})
    plan = apply(api, propose())["plans"][0]
    assert plan["expected_min_fill_rate"] == pytest.approx(300 / 400, abs=0.01)
    (north,) = [route for route in routes(api).values() if route["donors"] == ["farm"]]
    assert sorted(north["stops"]) == ["n1", "n2"]


def test_a_run_under_way_keeps_its_stops(api, bank, propose):
    today = bank.today()
    api.add_route("hills", ["n2", "s1", "n1"])
    at = {"at": bank.now().isoformat()}
    api.record("hills", pickup(100, **at), delivery("n2", 200, 50, **at), day=today)
    apply(api, propose())
    assert api.run("hills", today)["remaining"] == ["s1", "n1"]
    assert sorted(api.run("hills", today + timedelta(weeks=1))["remaining"]) == ["n1", "n2"]


def test_undoing_puts_every_route_back(api, propose):
    def kept(route):
        return {name: route[name] for name in ("stops", "schedule", "truck", "typical_supply")}

    api.add_route("hills", ["n2", "s1", "n1"], typical_supply=90)
    api.add_route("spare", ["n1"], schedule="FREQ=MONTHLY;BYDAY=1FR")
    before = {name: kept(route) for name, route in routes(api).items()}
    proposal = apply(api, propose())
    assert api.post(f"/proposal/{proposal['id']}/plan/0/apply").status_code == 409
    assert api.ok("POST", f"/proposal/{proposal['id']}/undo")["applied"] is None
    assert {name: kept(route) for name, route in routes(api).items()} == before


def test_undoing_loses_no_later_edit_unless_it_is_told_to(api, bank, propose):
    undo = f"/proposal/{apply(api, propose())['id']}/undo"
    edited = routes(api)["Route 1"]
    api.ok("PUT", f"/route/{edited['id']}", edited | {"stops": ["s2"]})
    before = sample.everything(bank)
    reply = api.post(undo)
    assert reply.status_code == 409
    assert "Route 1" in reply.json()["detail"]
    assert sample.everything(bank) == before
    api.ok("POST", undo, later_edits="keep")
    assert routes(api).keys() == {"Route 1"}


def test_a_run_is_timed_with_that_dates_hours(api):
    county.add_agency(api, "n2", 0.2, 200, hours="Tue 10-12", stop_minutes=30)
    api.add_route("north", ["n1", "n2"], start="09:00")
    tuesday = api.ok("GET", "/route/north/run/2099-03-10/timetable")
    # Each tenth of a degree takes 16.6 minutes, and the first stop the usual 20.
    times = [(visit["arrives"], visit["begins"]) for visit in tuesday["visits"]]
    assert times == [("09:17", "09:17"), ("09:53", "10:00")]
    assert (tuesday["returns"], tuesday["faults"]) == ("11:03", [])
    wednesday = api.ok("GET", "/route/north/run/2099-03-11/timetable")
    assert wednesday["faults"] == ["N2 is closed on Wednesdays."]


def test_a_route_that_shares_no_stop_carries_on_by_its_truck_and_day(api, propose):
    api.add_route("monday", {"unplaced": fixed(5)}, truck="van", schedule="FREQ=WEEKLY;BYDAY=MO")
    plan = propose()["plans"][0]
    assert {route["trip"]: route["replaces"] for route in plan["routes"]} == {
        "van.MO": "monday",
        "van.TU": None,
    }
