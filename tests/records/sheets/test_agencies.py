import io
import re

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from policy_tables import Demand
from records.sheets import estimate_from_range
from records.sheets.names import id_in
from tests.records.sheets.files import agencies, faults, places, saved, xlsx

# 5% of a bell curve lies beyond 1.645 standard deviations on each side: 180 / 3.29.
USUALLY_200 = Demand.gamma(200, 54.72)


def test_an_export_with_its_own_words_and_clutter_is_read_as_it_is():
    [oak] = agencies(
        "Site Name,Address,City,State,ZIP,latitude,longitude,Number of Visits,"
        "Average Demand per Visit,StDev(Demand per Visit),,Demand means lots of things\n"
        "Oak Hall,9 Oak St,Exampleton,NY,01234,42.108,-75.887,11,200.2,46.1,,\n"
    )
    assert oak.address == "9 Oak St, Exampleton, NY 01234"
    assert (oak.latitude, oak.longitude) == (42.108, -75.887)
    assert oak.demand == {"food": Demand.gamma(200.2, 46.1)}


def test_an_agency_has_a_row_for_each_category_and_keeps_its_first_place():
    oak, mill = agencies(
        "Agency #,Agency,Category,Mean,SD,Phone\n"
        "A_7,Oak,Fresh Produce,80,8,\nB 2,Mill,Meat,30,3,\n,OAK,Meat,20,2,555-0100\n"
    )
    assert (oak.id, mill.id, oak.phone) == ("a_7", "b-2", "555-0100")
    assert oak.demand == {"fresh-produce": Demand.gamma(80, 8), "meat": Demand.gamma(20, 2)}


def test_a_name_merged_over_several_rows_belongs_to_each():
    rows = [[None, "Agency", "Category", "Mean"], [None, "Oak", "meat", 8], [None, None, "eggs", 9]]
    book = openpyxl.load_workbook(io.BytesIO(xlsx([[], *rows])))
    book.active.merge_cells("B3:B4")
    [oak] = agencies(saved(book))
    assert list(oak.demand) == ["meat", "eggs"]


@pytest.mark.parametrize(
    "file",
    [
        "Agency,Usually,Min,Max\nOak,200,120,300",
        'Agency,Request\nOak,"Usually 200, between 120 and 300"',
        "Agency,Request\nOak,200 (120-300 lbs)",
    ],
)
def test_usually_200_between_120_and_300_is_an_estimate(file):
    assert agencies(file)[0].demand == {"food": USUALLY_200}
    assert estimate_from_range(200, 120, 300) == USUALLY_200


def test_a_range_alone_is_centred():
    assert agencies("Agency,Request\nOak,110 to 290")[0].demand == {"food": USUALLY_200}


def test_an_assumed_spread_is_said_aloud():
    warnings = []
    [oak] = agencies("Agency,Mean\nOak,200", warn=warnings.append)
    assert oak.demand == {"food": Demand.gamma(200, 50)}
    assert "25% is assumed" in warnings[0]


def test_every_bad_row_is_named_at_once():
    assert places(
        agencies,
        "Agency,Mean,Low,High,Lat\nGood,200,120,300,\n,200,,,\nOutside,400,120,300,\n"
        "Half,200,120,,\nEmpty,,,300,\nFar,200,,,91\ngood,200,,,\n",
    ) == [(3, "Agency"), (4, "Mean"), (5, "Mean"), (6, "Mean"), (7, "Lat"), (8, "Agency")]


def test_new_agencies_need_a_column_for_their_request():
    [fault] = faults(agencies, "Agency,Households\nOak,40")
    assert fault.field == "mean"
    assert '"Households"' in fault.detail


def test_two_names_with_one_slug_are_not_merged():
    file = "Agency,Category,Mean,Id\nSt. Mary's,meat,5,{}\nSt Marys,eggs,5,{}"
    assert 'share the id "st-marys"' in faults(agencies, file.format("", ""))[0].detail
    assert [each.id for each in agencies(file.format(1, 2))] == ["1", "2"]


def test_names_that_sound_alike_or_begin_alike_get_their_own_ids():
    names = ["东方", "冬方", "🍎", "🍏", "x" * 90 + " east", "x" * 90 + " west"]
    assert len({id_in(name) for name in names}) == len(names)


@given(st.text(min_size=1, max_size=120))
def test_any_name_gets_a_valid_id(text):
    assert re.fullmatch("[a-z0-9][a-z0-9_-]{0,79}", id_in(f"{text}★"))


def test_formulas_and_markup_stay_text():
    read = agencies("Agency,Mean\n=1+1,5\n<b>x</b>,5")
    assert [each.name for each in read] == ["=1+1", "<b>x</b>"]


def test_a_workbooks_zip_gets_back_the_zero_that_only_its_format_showed():
    [oak] = agencies(xlsx([["Agency", "Mean", "State", "Postal code"], ["Oak", 5, "PA", 2134]]))
    assert oak.address == "PA 02134"


def test_a_latitude_that_could_be_a_longitude_is_called_swapped():
    assert "look swapped" in faults(agencies, "Agency,Mean,Lat,Lon\nOak,5,-122.3,47.6")[0].detail
