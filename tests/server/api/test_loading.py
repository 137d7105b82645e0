from datetime import timedelta

import pytest

from records.planning import loading
from tests.sample import delivery, either, fixed, gamma, pickup


@pytest.fixture
def today(bank):
    return bank.today()


@pytest.fixture
def _two_routes(api):
    """Requests never vary, so a route's fill rate is its load over 300, or over 100."""
    api.add_route("north", {"a": fixed(100), "b": fixed(200)})
    api.add_route("south", {"c": fixed(100)})


def share(api, day, **food):
    return api.ok("PUT", f"/day/{day}/loading", {"food": food})


def loads(sheet, category="food", field="load"):
    return {line["route"]: line[field] and line[field][category] for line in sheet["routes"]}


def codes(sheet):
    return [notice["code"] for notice in sheet["notices"]]


pytestmark = pytest.mark.usefixtures("_two_routes")


def test_food_is_shared_so_that_no_route_does_worse_than_another(api, today):
    sheet = share(api, today, food=200)
    assert loads(sheet) == {"north": 150, "south": 50}
    assert sheet["expected_min_fill_rate"] == pytest.approx(0.5)
    assert (sheet["left_over"], sheet["outdated"], codes(sheet)) == ({"food": 0}, False, [])
    assert api.ok("GET", f"/day/{today}/loading") == sheet


def test_uncertain_requests_get_the_fill_rate_of_the_papers_example(api, today):
    api.ok("DELETE", "/route/south")
    api.add_route("north", {"a": either(80, 120), "b": either(40, 60)})
    assert share(api, today, food=130)["expected_min_fill_rate"] == pytest.approx(0.8254, abs=5e-4)


def test_a_stated_request_draws_food_to_its_route(api, today):
    api.ok("PUT", f"/route/south/run/{today}/stated/c", {"demand": 300})
    assert loads(share(api, today, food=200))["south"] == pytest.approx(100, abs=3)


def test_a_full_truck_leaves_the_rest_to_the_others(api, today):
    api.ok("PUT", "/truck/van", {"name": "Van", "capacity": 120})
    api.add_route("north", ["a", "b"], truck="van")
    sheet = share(api, today, food=200)
    assert loads(sheet) == {"north": 120, "south": 80}
    assert [line["is_full"] for line in sheet["routes"]] == [True, False]


def test_loads_are_whole_cases_and_the_odd_case_goes_to_the_worst_off(api, today):
    api.add_route("north", ["a", "b"], increment=25)
    api.add_route("south", ["c"], increment=25)
    sheet = share(api, today, food=260)  # exactly shared, 195 and 65
    assert (loads(sheet), sheet["left_over"]) == ({"north": 175, "south": 75}, {"food": 10})


def test_food_that_nobody_needs_stays_at_the_depot(api, today):
    sheet = share(api, today, food=1000, soap=30)
    assert loads(sheet) == {"north": 300, "south": 100}
    assert (sheet["left_over"], codes(sheet)) == ({"food": 600, "soap": 30}, ["not_carried"])


def test_plenty_is_not_loaded_for_requests_that_almost_never_come(api, today):
    api.add_agency("c", gamma(100, 20))
    assert 120 < loads(share(api, today, food=9000))["south"] < 160  # from 1 to 3 sds over


def test_with_no_food_every_route_expects_nothing(api, today):
    sheet = share(api, today)
    assert loads(sheet) == {"north": 0, "south": 0}
    assert (sheet["expected_min_fill_rate"], codes(sheet)) == (0, ["none_at_depot"])


def test_a_category_that_is_out_is_named_and_hides_no_other(api, today):
    api.add_agency("c", {"food": fixed(100), "meat": fixed(10)})
    sheet = share(api, today, food=200)
    assert sheet["routes"][1]["fill_rates"] == pytest.approx({"food": 0.5, "meat": 0})
    assert sheet["expected_min_fill_rate"] == pytest.approx(0.5)
    assert "There is no meat" in sheet["notices"][0]["detail"]


def test_closures_and_phoned_in_requests_count(api, today):
    api.ok("POST", "/agency/b/closure", {"from": str(today), "to": str(today)})
    api.ok("PUT", f"/route/south/run/{today}/call/c", {"demand": 300})
    assert loads(share(api, today, food=200)) == {"north": 50, "south": 150}


def test_a_stated_request_counts(api, today):
    api.add_agency("c", gamma(100, 30))
    before = loads(share(api, today, food=200))["south"]
    api.ok("PUT", f"/route/south/run/{today}/stated/c", {"demand": 40})
    assert api.ok("GET", f"/day/{today}/loading")["outdated"]
    assert loads(share(api, today, food=200))["south"] < 0.8 * before


@pytest.mark.parametrize("place", [{}, {"farm": "a"}])
def test_a_route_with_a_donor_takes_less(api, today, place):
    api.ok("PUT", "/donor/farm", {"name": "Farm", "donation": {"food": fixed(100)}})
    api.add_route("north", ["a", "b"], donors=["farm"], pickup_after=place)
    assert loads(share(api, today, food=200)) == pytest.approx({"north": 125, "south": 75}, abs=1)


def test_a_truck_that_has_left_keeps_what_it_took(api, today):
    share(api, today, food=200)
    api.record("north", pickup(180), delivery("a", 100, 60), pickup(500), day=today)
    sheet = api.ok("GET", f"/day/{today}/loading")
    assert (sheet["outdated"], codes(sheet)) == (True, ["too_little"])
    assert loads(sheet, field="load_if_shared_again") == {"north": None, "south": 20}

    sheet = share(api, today, food=250)
    assert (loads(sheet), sheet["outdated"]) == ({"north": 180, "south": 70}, False)
    assert loads(share(api, today, food=100)) == {"north": 180, "south": 0}


def test_a_change_of_plan_is_pointed_out_and_moves_no_load_unasked(api, today):
    share(api, today, food=200)
    api.add_route("west", {"d": fixed(400)})
    sheet = api.ok("GET", f"/day/{today}/loading")
    assert (loads(sheet), sheet["outdated"]) == ({"north": 150, "south": 50, "west": 0}, True)
    assert loads(sheet, field="load_if_shared_again") == {"north": 75, "south": 25, "west": 100}


def test_a_sheet_is_outdated_once_a_call_moves_its_loads(api, bank, today):
    assert not loading.is_outdated(bank, today)
    share(api, today, food=200)
    assert not loading.is_outdated(bank, today)
    api.ok("PUT", f"/route/south/run/{today}/call/c", {"demand": 300})  # its 50 should be 100
    assert loading.is_outdated(bank, today)


def test_the_load_reaches_the_phone_and_the_printout_until_it_is_withdrawn(api, today):
    phone = api.with_token(api.add_driver("sam")["token"])
    api.add_route("north", ["a", "b"], driver="sam")
    held = {"If-None-Match": phone.get("/phone").headers["ETag"]}
    share(api, today, food=200)
    days = phone.get("/phone", headers=held).json()["routes"][0]["days"]
    assert [day["suggested_load"] for day in days[:2]] == [{"food": 150}, {}]
    assert "Suggested load: 150 lb" in phone.get(f"/route/north/printout?date={today}").text
    assert phone.put(f"/day/{today}/loading", json={"food": {}}).status_code == 403

    api.ok("DELETE", f"/day/{today}/loading")
    assert phone.ok("GET", "/phone")["routes"][0]["days"][0]["suggested_load"] == {}
    assert api.get(f"/day/{today}/loading").status_code == 404


def test_a_past_day_a_holiday_and_a_bad_amount_are_refused(api, today):
    def refusal(day, amount):
        return api.put(f"/day/{day}/loading", json={"food": {"food": amount}}).json()["detail"]

    assert "is past" in refusal(today - timedelta(days=1), 5)
    assert "food.food" in refusal(today, -5)
    api.ok("PUT", f"/holiday/{today}", {"name": "Feast"})
    assert "No route goes out" in refusal(today, 5)
