import math
import socket

import numpy as np
import pytest

from records.places import travel
from records.places.points import Point
from tests import roads
from tests.roads import EAST, ISLAND, NORTH, SOUTH, WEST

# The sides of the made-up map's block, from 111.2 km to a degree.
WIDE = 0.1 * 111.2 * math.cos(math.radians(42))
TALL = 0.02 * 111.2
CORNERS = [("south-east", Point(SOUTH, EAST)), ("north-east", Point(NORTH, EAST))]


@pytest.fixture(scope="module")
def osrm_url(tmp_path_factory):
    if not roads.is_installed():
        pytest.skip("OSRM is not installed. Run .ci/install-osrm.")
    with roads.road_server(tmp_path_factory.mktemp("roads")) as url:
        yield url


def test_the_estimate_is_1_4_times_the_straight_line_at_35_mph():
    found = travel.between(CORNERS)
    assert found.km[0, 1] == found.km[1, 0] == pytest.approx(1.4 * TALL, rel=1e-3)
    assert found.minutes[0, 1] == pytest.approx(1.4 * TALL / 56.33 * 60, rel=1e-3)
    assert (found.by_road, found.notices) == (False, ())


def test_a_server_that_does_not_answer_is_named_and_the_estimate_serves():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        found = travel.between(CORNERS, f"http://127.0.0.1:{deaf.getsockname()[1]}")
    assert found.km[0, 1] == pytest.approx(1.4 * TALL, rel=1e-3)
    assert not found.by_road
    assert found.notices == (
        "The road server did not answer, so distances and times are estimates.",
    )


def test_a_refusal_is_named_by_its_code(osrm_url):
    found = travel.between(CORNERS, f"{osrm_url}/wrong")
    assert "refused, with InvalidUrl" in found.notices[0]


def test_a_one_way_street_makes_the_way_back_longer(osrm_url):
    found = travel.between(CORNERS, osrm_url)
    assert (found.by_road, found.notices) == (True, ())
    assert found.km[0, 1] == pytest.approx(TALL, rel=0.01)
    assert found.km[1, 0] == pytest.approx(2 * WIDE + TALL, rel=0.01)
    assert 15 < found.km[1, 0] / found.minutes[1, 0] * 60 < 60  # km/h, on residential streets


def test_a_point_that_no_road_leads_to_is_infinitely_far(osrm_url):
    found = travel.between([*CORNERS, ("island", ISLAND)], osrm_url)
    assert found.km[0, 2] == found.minutes[2, 0] == math.inf
    assert found.km[2, 2] == 0


def test_a_point_off_the_map_is_named_and_estimated(osrm_url):
    found = travel.between([*CORNERS, ("Far Pantry", Point(SOUTH - 1, EAST))], osrm_url)
    assert "does not reach Far Pantry" in found.notices[0]
    assert found.km[0, 2] == pytest.approx(1.4 * 111.2, rel=1e-3)
    assert found.km[0, 1] == pytest.approx(TALL, rel=0.01)


def test_a_coordinate_near_zero_is_not_sent_with_an_exponent(osrm_url):
    found = travel.between([*CORNERS, ("Greenwich", Point(51.5, 1e-05))], osrm_url)
    assert "does not reach Greenwich" in found.notices[0]


def test_more_than_100_places_are_asked_for_in_blocks(osrm_url):
    along = np.linspace(0.05, 0.95, 201)
    places = [("", Point(SOUTH, WEST + share * (EAST - WEST))) for share in along]
    found = travel.between(places, osrm_url)
    assert found.by_road
    np.testing.assert_allclose(found.km, WIDE * abs(along[:, None] - along), rtol=0.01, atol=0.002)


def test_routes_are_measured_without_asking_for_every_pair(osrm_url):
    along = np.linspace(0.05, 0.95, 150)
    places = [("", Point(SOUTH, WEST + share * (EAST - WEST))) for share in along]
    found = travel.between(places, osrm_url, among=[range(75), [0, *range(75, 150)]])
    assert found.km[0, 149] == pytest.approx(0.9 * WIDE, rel=0.01)
    assert found.km[1, 149] == pytest.approx(1.4 * (0.95 - along[1]) * WIDE, rel=0.01)


def test_no_road_leads_to_a_place_with_no_point(osrm_url):
    for url in None, osrm_url:
        found = travel.between([*CORNERS, ("unknown", None)], url)
        assert found.km[0, 2] == found.minutes[2, 1] == math.inf
        assert found.km[0, 1] < math.inf
