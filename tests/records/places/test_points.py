import subprocess
import sys

import pytest

from records.errors import InvalidError
from records.places import zips
from records.places.checks import misplaced
from records.places.points import Point

DEPOT = Point(42.15, -76.83)
ITHACA = Point(42.44, -76.5)


def test_a_degree_of_latitude_is_111_km():
    assert Point(42, -76).km_to(Point(43, -76)) == pytest.approx(40_030 / 360, rel=1e-4)


@pytest.mark.parametrize("typed", ["42.15,-76.83", " (42.15, −76.83) ", "42.15° -76.83°"])
def test_a_point_is_read_as_maps_copy_it(typed):
    assert Point.parse(typed) == DEPOT


@pytest.mark.parametrize(
    ("typed", "cause"),
    [("0,0", "Atlantic"), ("-122.3,47.6", "swapped"), ("200,200", "globe"), ("nan,1", "is not a")],
)
def test_an_impossible_point_is_refused(typed, cause):
    with pytest.raises(ValueError, match=cause):
        Point.parse(typed)


@pytest.mark.parametrize(
    "address",
    ["1 Elm St, Ithaca, NY 14850", "13901 Elm St\nIthaca NY 14850-1234, USA", "14850"],
)
def test_the_zip_at_the_end_of_an_address_gives_a_rough_place(address):
    point, rough = zips.locate(None, None, address)
    assert rough
    assert point.km_to(ITHACA) < 5


def test_a_zip_whose_zero_was_dropped_is_found_by_its_state():
    assert zips.locate(None, None, "Boston, MA 2108").point.km_to(Point(42.36, -71.06)) < 3


@pytest.mark.parametrize(
    "address", ["", "14850 Elm St", "PO Box 14850", "APO, AE 09001", "Nowhere 99999", "Unit 2108"]
)
def test_other_numbers_and_codes_with_no_place_give_none(address):
    assert zips.locate(None, None, address) is None


def test_coordinates_come_before_the_zip_and_do_not_load_the_codes():
    check = (
        "import sys; from records.places.zips import locate;"
        "assert locate(1, 2, 'Ithaca, NY 14850') == ((1, 2), False);"
        "assert 'zipcodes' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0


@pytest.mark.parametrize(
    ("address", "town"),
    [
        ("1 Elm St, Painted Post, NY 14870", "Painted Post"),
        ("1 Elm St\nSt. Paul MN", "St. Paul"),
        ("Ithaca, NY", "Ithaca"),
        ("1 Elm St NW", ""),
        ("Behind the church", ""),
    ],
)
def test_the_town_is_what_stands_before_the_state(address, town):
    assert zips.town_in(address) == town


def test_each_misplaced_point_is_named_with_its_cause():
    points = {
        "fine": ITHACA,
        "missing": None,
        "zero": Point(0, 0),
        "swapped": ITHACA.swapped,
        "sign": Point(42.44, 76.5),
        "far": Point(34.05, -118.24),
    }
    faults = misplaced(DEPOT, points)
    assert "fine" not in faults
    assert "no coordinates" in faults["missing"]
    assert "0, 0" in faults["zero"]
    assert "swapped: -76.5, 42.44 should be 42.44, -76.5" in faults["swapped"]
    assert "minus sign" in faults["sign"]
    assert "km from the depot" in faults["far"]


def test_a_swapped_depot_is_blamed_and_not_every_agency():
    with pytest.raises(InvalidError, match=r"depot: .* swapped"):
        misplaced(DEPOT.swapped, {"a": ITHACA, "b": DEPOT})


def test_swapped_columns_are_blamed_and_not_the_depot():
    assert "swapped" in misplaced(DEPOT, {"a": ITHACA.swapped, "b": DEPOT.swapped})["a"]


def test_a_depot_at_zero_is_refused():
    with pytest.raises(InvalidError, match="0, 0"):
        misplaced(Point(0, 0), {"a": ITHACA})
