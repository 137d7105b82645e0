import json
from importlib import import_module

import pytest
from click.testing import CliRunner
from pytest import approx  # noqa: PT013

from policy_tables import PlanningError
from server.cli import main
from tests import roads

# Made up. Two agencies lie north of the depot and two south, a tenth of a degree apart.
HEADER = "Agency,Mean,SD,Latitude,Longitude\n"
TOWN = HEADER + "N1,90,0,40.1,-95\nN2,60,0,40.2,-95\nS1,30,0,39.9,-95\nS2,20,0,39.8,-95\n"
TENTH = 11.1195  # of a degree of latitude, in km


@pytest.fixture
def routes(tmp_path):
    def run(sheet, *options, depot="40,-95", trucks="2", supply="100", **settings):
        path = tmp_path / "agencies.csv"
        path.write_text(sheet)
        arguments = ["--depot", depot, "--trucks", trucks, "--supply", supply, *options]
        environment = {"FAIRSTOP_DATA_DIR": str(tmp_path / "data"), "FAIRSTOP_OSRM_URL": ""}
        return CliRunner().invoke(
            main,
            ["routes", str(path), *arguments],
            env=environment | settings,
            catch_exceptions=False,
        )

    return run


def by_stops(result):
    return {"".join(sorted(each["stops"])): each for each in json.loads(result.stdout)["routes"]}


def test_json_gives_each_route_its_stops_supply_distance_and_fill_rate(routes, tmp_path):
    result = routes(TOWN, "--json")
    north, south = by_stops(result)["N1N2"], by_stops(result)["S1S2"]
    assert (north["supply"], south["supply"]) == approx((75, 25))
    assert north["expected_min_fill_rate"] == approx(0.5)
    assert north["straight_line_km"] == approx(4 * TENTH, rel=1e-4)
    assert north["distance_km"] == approx(1.4 * 4 * TENTH, rel=1e-4)
    assert json.loads(result.stdout)["travel"] == "estimate"
    assert result.stderr == ""
    assert not (tmp_path / "data").exists()


def test_equal_loads_are_evened_out_only_as_far_as_the_extra_driving_allows(routes):
    assert by_stops(routes(TOWN, "--equal-loads", "--json")).keys() == {"N1N2", "S1S2"}
    fairer = by_stops(routes(TOWN, "--equal-loads", "--extra-driving", "60%", "--json"))
    assert fairer["N1S2"]["expected_min_fill_rate"] == approx(50 / 110)


def test_the_text_has_times_loads_and_a_word_on_the_estimate(routes):
    text = routes(HEADER + "Pantry,80,0,40.1,-95\n", "--start", "9:30").stdout
    assert "Route 1: 19 miles, 54 min, lowest fill rate 100.0%" in text
    assert "9:30 am  Leave with 80 lb\n   9:47 am  Pantry" in text
    assert "Left at the depot, for lack of need or of room: 20.0 lb." in text
    assert "Driving is estimated: 1.4 times the straight line, at 35 miles an hour." in text


def test_each_category_takes_its_own_supply(routes):
    sheet = "Agency,Category,Mean,SD,Lat,Lon\nA,produce,60,0,40.1,-95\nA,meat,20,0,40.1,-95\n"
    assert "Give the food of each" in routes(sheet).stderr
    route = by_stops(routes(sheet, "--supply", "meat=5", "--json", supply="Produce=30"))["A"]
    assert (route["supply"], route["expected_min_fill_rate"]) == approx((35, 0.25))


def test_an_agency_without_coordinates_is_placed_by_its_zip_with_a_warning(routes):
    result = routes("Agency,Mean,SD,ZIP\nA,60,0,14850\n", "--json", depot="42.44,-76.5")
    assert by_stops(result)["A"]["distance_km"] < 20
    assert "placed by ZIP code alone" in result.stderr


def test_an_agency_beyond_the_shift_is_named_and_the_others_are_planned(routes):
    result = routes(TOWN + "Far,10,0,43,-95\n", "--shift", "4", "--json")
    assert [each["name"] for each in json.loads(result.stdout)["unserved"]] == ["Far"]
    assert "the longest shift is 4 h" in result.stderr


@pytest.mark.parametrize(
    ("sheet", "options", "cause"),
    [
        (TOWN + "Odd,5,0,,\n", [], "Odd: It has no coordinates"),
        (TOWN + "Odd,5,0,0,0\n", [], "0, 0"),
        (TOWN + "Odd,5,0,-95,40\n", [], "swapped"),
        (TOWN + "Odd,5,0,40,95\n", [], "minus sign"),
        (TOWN, ["--depot", "-95,40"], "swapped"),
        (TOWN, ["--depot", "0,0"], "0, 0"),
        (TOWN, ["--max-stops", "1"], "Too few trucks"),
        (TOWN, ["--extra-driving", "5"], "such as 0.05 or 5%"),
        (TOWN, ["--capacity", "nan"], "above 0"),
        (TOWN, ["--days", "Mon 9-5"], "days alone"),
        (HEADER + "".join(f"A{n},5,0,40,-95\n" for n in range(1_001)), [], "at most 1,000"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_what_cannot_be_planned_is_refused_with_the_cause(routes, sheet, options, cause):
    result = routes(sheet, *options)
    assert result.exit_code != 0
    assert cause in result.stderr
    assert result.stdout == ""


def test_roads_are_used_when_a_server_is_set_and_an_island_is_named(routes, tmp_path):
    if not roads.is_installed():
        pytest.skip("OSRM is not installed. Run .ci/install-osrm.")
    sheet = f"{HEADER}Corner,80,0,{roads.NORTH},{roads.EAST}\nIsland,80,0,{roads.ISLAND}\n"
    with roads.road_server(tmp_path) as url:
        result = routes(sheet, "--json", depot=f"{roads.SOUTH},{roads.EAST}", FAIRSTOP_OSRM_URL=url)
    document = json.loads(result.stdout)
    assert document["travel"] == "road"
    # The way back is around the block, since the way there is one-way.
    assert document["distance_km"] == approx(2 * (8.26 + 2.22), rel=0.01)
    assert "No road leads from Island" in document["unserved"][0]["reason"]


def test_a_week_visits_each_agency_on_a_day_that_it_is_open(routes):
    sheet = "Agency,Mean,SD,Lat,Lon,Hours\nA,60,0,40.1,-95,Tue 10-noon\nB,40,0,40.2,-95,Thu 9-5\n"
    week = by_stops(routes(sheet, "--days", "Mon-Fri", "--json", trucks="1"))
    assert {name: route["day"] for name, route in week.items()} == {"A": "Tuesday", "B": "Thursday"}
    one_day = routes(sheet)
    assert "this plan is for Tuesday" in one_day.stderr
    assert "B is open only on Thursdays" in one_day.stdout


def test_nobody_is_left_out_for_a_limit_on_stops_that_was_never_asked_for(routes):
    # An even split of five days would allow one stop a day, and three are open on Tuesday alone.
    rows = [f"{name},60,0,40.{n},-95,Tue 8-5\n" for n, name in enumerate("ABC", 1)]
    sheet = "Agency,Mean,SD,Lat,Lon,Hours\n" + "".join(rows)
    week = ["--days", "Mon-Fri", "--json"]
    assert by_stops(routes(sheet, *week, trucks="1")).keys() == {"ABC"}
    assert by_stops(routes(sheet, *week, "--max-stops", "2", trucks="1")).keys() == {"AB"}


def test_trucks_beyond_one_for_each_agency_are_not_searched(routes, monkeypatch):
    def stop(problem, *_, **__):
        raise PlanningError(f"{len(problem.trucks)} trucks")

    monkeypatch.setattr(import_module("server.cli.routes"), "plan_routes", stop)
    assert "Error: 4 trucks" in routes(TOWN, trucks="1000").stderr


def test_an_agency_with_no_estimate_is_named(routes):
    assert "New needs an estimate" in routes(HEADER + "A,9,0,40.1,-95\nNew,,,40.2,-95\n").stdout
