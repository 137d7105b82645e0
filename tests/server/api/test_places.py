import pytest

from records.sorting import naturally
from tests.sample import fixed

ITHACA = "1 Elm St, Ithaca, NY 14850"
VISITING = {"town": "Dryden", "hours": "m-f 9-5", "stop_minutes": 35}


def test_hours_come_back_in_the_words_in_which_they_were_understood(api):
    saved = api.add_agency("mill", fixed(9), **VISITING)
    assert saved["hours"] == "Mon–Fri 9 am–5 pm"
    assert api.ok("PUT", "/agency/mill", saved) == saved


def test_hours_that_are_not_understood_are_refused_and_nothing_is_stored(api):
    reply = api.put("/donor/farm", json={"name": "Farm", "hours": "mornings"})
    assert reply.status_code == 422
    assert reply.json()["errors"][0]["field"] == "hours"
    assert api.get("/donor/farm").status_code == 404


def test_a_put_that_omits_the_new_fields_leaves_them(api):
    api.add_agency("mill", fixed(9), **VISITING)
    agency = api.add_agency("mill", fixed(10))
    api.ok("PUT", "/donor/farm", {"name": "Farm", "latitude": 42.1, "longitude": -76.1, **VISITING})
    donor = api.ok("PUT", "/donor/farm", {"name": "Valley Farm"})
    for kept in agency, donor:
        assert (kept["town"], kept["stop_minutes"]) == ("Dryden", 35)
        assert kept["hours"] == "Mon–Fri 9 am–5 pm"
    assert donor["location"] == {"latitude": 42.1, "longitude": -76.1, "rough": False}
    assert api.add_agency("mill", fixed(10), hours=None)["hours"] is None


def test_a_zip_places_an_agency_roughly_and_never_becomes_its_coordinates(api):
    agency = api.ok("PUT", "/agency/mill", api.add_agency("mill", fixed(9), address=ITHACA))
    assert agency["latitude"] is None
    assert agency["location"]["rough"]
    assert agency["location"]["latitude"] == pytest.approx(42.44, abs=0.05)


def test_the_phone_is_told_the_hours(api):
    phone = api.with_token(api.add_driver("van")["token"])
    api.add_agency("mill", fixed(9), hours="tue 9-12")
    api.add_route("north", ["mill"], driver="van")
    assert phone.ok("GET", "/phone")["routes"][0]["agencies"][0]["hours"] == "Tue 9 am–noon"


def test_the_food_bank_is_blank_until_it_is_saved(api):
    assert api.ok("GET", "/food-bank")["location"] is None
    saved = api.ok("PUT", "/food-bank", {"name": "Sample Food Bank", "address": ITHACA})
    assert saved["location"]["rough"]
    assert api.put("/food-bank", json=saved, headers={"If-Match": '"0"'}).status_code == 412


@pytest.mark.parametrize(
    ("given", "cause"), [({"latitude": 42}, "both"), ({"latitude": 0, "longitude": 0}, "0, 0")]
)
def test_a_depot_that_cannot_be_is_refused(api, given, cause):
    assert cause in api.put("/food-bank", json={"name": "Bank", **given}).json()["detail"]


def test_a_route_keeps_its_truck_and_start_until_the_truck_is_archived(api):
    truck = api.ok("PUT", "/truck/van", {"name": "Van", "days": ["TH", "MO"], "start": "07:30"})
    assert (truck["days"], truck["start"], truck["capacity"]) == (["MO", "TH"], "07:30", None)
    api.add_route("north", {"mill": fixed(9)}, truck="van", start="09:15")
    route = api.add_route("north", ["mill"])
    assert (route["truck"], route["start"]) == ("van", "09:15")
    api.ok("DELETE", "/truck/van")
    assert api.ok("GET", "/route/north")["truck"] is None
    assert api.put("/route/north", json=route).status_code == 422


def test_route_2_sorts_before_route_10():
    names = ["Route 10", "route 2", "Route", "Route 2a", "10th Street", "9th Street", "Annex"]
    expected = ["9th Street", "10th Street", "Annex", "Route", "route 2", "Route 2a", "Route 10"]
    assert sorted(names, key=naturally) == expected
