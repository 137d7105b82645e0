import json
import re
from dataclasses import replace

import pytest

from records.errors import InvalidError
from server.settings import Settings
from tests import county
from tests.sample import fixed

ITHACA = "1 Elm St, Ithaca, NY 14850"


def drawing(page):
    return json.loads(re.search("data-drawing='(.*?)'", page.html)[1])


def test_a_form_saves_hours_a_town_and_coordinates(desk, api):
    api.add_agency("mill", fixed(9), address=ITHACA)
    assert "Rough By ZIP code" in desk.open("/agency/mill")
    typed = {"hours": "tue 9-12", "town": "Dryden", "stop_minutes": "35"}
    page = desk.open("/agency/mill/edit").press("Save", typed, coordinates="42.5, -76.3")
    assert "Open Tue 9 am–noon A stop takes 35 minutes On the map 42.5, -76.3" in page


def test_a_form_marks_each_thing_that_it_does_not_understand(desk):
    typed = {"hours": "mornings", "coordinates": "0, 0", "stop_minutes": "2.5"}
    page = desk.open("/donors/new").press("Save", typed, name="Farm")
    assert page.faults.keys() == typed.keys()


def test_saving_a_form_leaves_untouched_coordinates_as_they_were(desk, api):
    api.add_agency("exact", fixed(9), latitude=42.123456789, longitude=-76.1)
    api.add_agency("rough", fixed(9), address=ITHACA)
    for key, latitude in [("exact", 42.123456789), ("rough", None)]:
        desk.open(f"/agency/{key}/edit").press("Save", phone="555-0100")
        saved = api.ok("GET", f"/agency/{key}")
        assert (saved["phone"], saved["latitude"]) == ("555-0100", latitude)


def test_search_finds_towns_and_addresses(desk, api):
    api.add_agency("mill", fixed(9), address=ITHACA)
    api.add_agency("oak", fixed(9), town="Dryden")
    for search, found, other in [("elm st", "Mill", "Oak"), ("dryden", "Oak", "Mill")]:
        page = desk.open(f"/agencies?search={search}")
        assert found in page
        assert other not in page


def test_the_stop_picker_gives_the_town_and_other_routes(desk, api):
    api.add_agency("mill", fixed(9), address=ITHACA)
    for number in 10, 2:
        api.add_route(f"r{number}", ["mill"], name=f"Route {number}")
    assert "Mill · Ithaca · already on Route 2, Route 10" in desk.open("/routes/new")
    assert "Mill · Ithaca · already on Route 10" in desk.open("/route/r2/edit")
    assert re.findall(r"Route \d+", desk.open("/routes").text) == ["Route 2", "Route 10"]


def test_a_routes_page_has_its_map_and_arrival_times(desk, api):
    county.add_two_villages(api)
    api.add_route("north", ["n1", "n2"])
    page = desk.open("/route/north/edit").press("Save", start_time="9 am", truck="van")
    # There and back is 4 × 1.4 × 11.12 km: 66 minutes, with two stops of 20.
    assert "39 miles . The truck leaves at 9:00 am and is back at about 10:46 am" in page
    assert "9:53 am" in page
    assert [stop["at"][0] for stop in drawing(page)["routes"][0]["stops"]] == [41.6, 41.7]
    assert desk.open("/route/north/edit").fields("Save")["start"] == [""]


def test_a_routes_page_says_what_its_times_lack(desk, api):
    api.add_route("north", {"mill": fixed(9)})
    assert "say where your depot is" in desk.open("/route/north")
    api.ok("PUT", "/food-bank", county.DEPOT)
    assert "Mill is not on the map. It has no coordinates" in desk.open("/route/north")


def test_only_the_pages_may_load_tiles_and_only_from_their_host(app, desk, api):
    def policy(reply):
        return re.search("img-src (.*?);", reply.headers["Content-Security-Policy"])[1]

    assert policy(desk.open("/food-bank").response) == "'self' data:"
    tiles = "http://127.0.0.1:9/{z}/{x}/{y}.png"
    app.extensions["settings"] = replace(app.extensions["settings"], tile_url=tiles)
    page = desk.open("/food-bank")
    assert drawing(page)["tiles"] == tiles
    assert policy(page.response) == "'self' data: http://127.0.0.1:9"
    assert policy(api.get("/health")) == "'self' data:"


def test_an_empty_tile_url_means_no_tiles():
    assert Settings.from_environment({"FAIRSTOP_TILE_URL": ""}).tile_url is None
    assert Settings.from_environment({}).tile_origin == "https://tile.openstreetmap.org"


@pytest.mark.parametrize("name", ["FAIRSTOP_TILE_URL", "FAIRSTOP_OSRM_URL"])
def test_a_setting_that_is_no_url_is_refused_by_name(name):
    with pytest.raises(InvalidError, match=name):
        Settings.from_environment({name: "localhost:5000"})
