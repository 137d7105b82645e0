"""Files as people save them give what the clean file gives."""

import unicodedata

import pytest

from policy_tables import Demand
from records.sheets import SheetOptions, outline_sheet
from tests.records.sheets.files import agencies, faults, means, ods, places, xls, xlsx

CLEAN = "Agency,Mean,SD\nCafé Señor,1300,46.5\nOak Hall,200,20\n"
ROWS = [["Agency", "Mean", "SD"], ["Café Señor", 1300, 46.5], ["Oak Hall", 200, 20]]
SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "cp1252": CLEAN.encode("cp1252"),
    "one cp1252 byte in UTF-8": CLEAN.encode().replace("é".encode(), b"\xe9"),
    "accents apart": unicodedata.normalize("NFD", CLEAN),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": "Agency;Mean;SD\nCafé Señor;1.300;46,5\nOak Hall;200;20\n",
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "thousands": CLEAN.replace("1300", '"1,300"'),
    "units in cells": CLEAN.replace("200", "200 lbs"),
    "letter case": CLEAN.replace("Agency,Mean,SD", "AGENCY,mean,Sd"),
    "stray spaces": ' Agency , Mean,SD \n "Café\xa0Señor" , 1300 ,46.5\nOak  Hall\u200b,200, 20',
    "empty rows": "\n" + CLEAN.replace("\nOak", "\n,,\n  \nOak") + ",,\n",
    "title": "Agencies\nExported, March\n\n" + CLEAN,
    "totals": CLEAN.replace("Oak Hall", "North total,1300,\nOak Hall") + "TOTAL:,1500,\n",
    "total in the first column": "x,Agency,Mean,SD\n,Café Señor,1300,46.5\n,Oak Hall,200,20\n"
    "Total,,1500,",
    "header on every page": CLEAN.replace("Oak", "Agency,Mean,SD\nOak"),
    "row of units": CLEAN.replace("SD\n", "SD\n,(lb),(lb)\n"),
    "trailing commas": CLEAN.replace("5\n", "5,\n").replace("20\n", "20,\n"),
    "other words": CLEAN.replace("Agency,Mean,SD", "Site Name,Avg. Lbs per Visit,StDev(Demand)"),
    "xlsx": xlsx(ROWS),
    "xls": xls(ROWS),
    "ods": ods(ROWS),
    "workbook with a title": xlsx([[], [None, "Agencies"], *([None, *row] for row in ROWS)]),
    "workbook with a cover": xlsx(Cover=[["Made up"]], Empty=[], Data=ROWS),
}


@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_gives_the_same_agencies(way):
    assert [(each.id, each.name, each.demand) for each in agencies(SAVED[way])] == [
        ("cafe-senor", "Café Señor", {"food": Demand.gamma(1300, 46.5)}),
        ("oak-hall", "Oak Hall", {"food": Demand.gamma(200, 20)}),
    ]


def test_a_totals_row_is_left_out_aloud_and_a_pantry_called_total_stays():
    warnings = []
    assert means("Agency,Mean,SD\nTotal Care,80,5\nTotal,80,5", warn=warnings.append) == [80]
    assert warnings == ["Row 3: left out as a total."]


@pytest.mark.parametrize("encoding", ["cp1251", "gbk", "cp932"])
def test_a_code_page_that_cannot_be_told_is_refused_not_garbled(encoding):
    [fault] = faults(agencies, "Agency,Mean\nOak,5\nСклад,5".encode(encoding))
    assert fault.row == 3
    assert "CSV UTF-8" in fault.detail


@pytest.mark.parametrize(
    "file",
    [
        "Agency,Mean\nOak,200\nMill,1,300\n",
        "Agency,Mean,Notes\nOak,200,\nMill,1,300,\n",
        'Agency,Mean,Notes\nOak,200,\nMill,80,"back door\nElm,90,\n',
    ],
    ids=["unquoted thousands", "thousands pushed into notes", "quote left open"],
)
def test_a_row_whose_cells_have_slipped_is_named(file):
    assert places(agencies, file) == [(3, "")]


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (b"", "empty"),
        (b"Agency,Mean\n", "no rows"),
        (b"%PDF-1.7 ...", "not a table"),
        (b"<html><table>", "not a table"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a spreadsheet"),
        (xlsx(ROWS)[:900], "damaged"),
        (xls(ROWS)[:900], "damaged"),
    ],
    ids=["empty", "headers only", "pdf", "html", "png", "cut xlsx", "cut xls"],
)
def test_a_file_that_is_no_table_is_refused_with_the_cause(file, cause):
    assert cause in faults(agencies, file)[0].detail


def test_unknown_headers_can_be_listed_and_then_mapped():
    file = b"Spring list\nWho,Boxes out,,Who\nOak,80,x,Pat\n"
    layout = outline_sheet("agencies", file)
    assert layout.headers == ("Who (column 1)", "Boxes out", "(column 3)", "Who (column 4)")
    assert layout.sample == (("Oak", "80", "x", "Pat"),)
    assert [fault.field for fault in layout.faults] == ["name"]
    mapping = {"name": "who (column 1)", "mean": "Boxes out"}
    assert means(file, bank_unit="boxes", columns=mapping) == [80]


def test_two_headers_that_fit_alike_need_a_choice():
    file = "Agency,Average,Mean\nOak,80,90"
    assert '"Average" and "Mean"' in faults(agencies, file)[0].detail
    assert means(file, columns={"mean": "Mean"}) == [90]


def test_a_column_can_be_left_unread():
    [oak] = agencies("Agency,Mean,Notes\nOak,80,private", columns={"notes": ""})
    assert oak.notes is None


def test_a_mapping_to_nothing_is_refused():
    assert places(agencies, CLEAN, columns={"mean": "Cases", "size": "SD"}) == [
        (1, "mean"),
        (None, "columns"),
    ]


def test_the_sheet_is_the_one_chosen_or_else_the_one_named_for_its_kind():
    book = xlsx(Old=[ROWS[0], ["Oak", 1, 0]], Agencies=[ROWS[0], ["Oak", 2, 0]])
    assert means(book) == [2]
    assert means(book, sheet="old") == [1]
    assert outline_sheet("agencies", book, SheetOptions()).sheets == ("Old", "Agencies")
    assert '"Old", "Agencies"' in faults(agencies, book, sheet="New")[0].detail


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_a_workbook_row_is_named_by_the_number_that_the_user_sees(save):
    rows = [[], [], [None, "Agency", "Mean"], [None, "Oak", 80], [], [None, "Mill", "abc"]]
    assert places(agencies, save(rows)) == [(6, "Mean")]
