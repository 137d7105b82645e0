import json

import pytest
from click.testing import CliRunner

from server.cli import main

# Made up. With fixed requests the best that any order can do is load / total.
STEADY = "Agency,Mean,SD\nPantry,60,0\nShelter,40,0\n"
VARIED = "Agency,Mean,SD\nPantry,100,10\nShelter,80,25\nKitchen,50,45\n"
CATEGORIES = (
    "Agency,Category,Mean,SD\nPantry,produce,60,0\nPantry,meat,20,0\nShelter,produce,40,0\n"
)


@pytest.fixture
def plan(tmp_path):
    def run(sheet, *options, unit=""):
        path = tmp_path / "agencies.csv"
        path.write_text(sheet)
        environment = {"FAIRSTOP_DATA_DIR": str(tmp_path / "data"), "FAIRSTOP_UNIT": unit}
        arguments = ["plan", str(path), *options]
        return CliRunner().invoke(main, arguments, env=environment, catch_exceptions=False)

    return run


def test_json_holds_the_value_the_stops_and_the_best_order(plan, tmp_path):
    result = plan(STEADY, "--supply", "80", "--json")
    document = json.loads(result.stdout)
    assert document["expected_min_fill_rate"] == pytest.approx(0.8)
    assert document["stops"] == [
        {"name": "Pantry", "mean": 60, "sd": 0},
        {"name": "Shelter", "mean": 40, "sd": 0},
    ]
    assert document["best_order"]["stops"] == ["Pantry", "Shelter"]
    assert document["best_order"]["expected_min_fill_rate"] == pytest.approx(0.8)
    assert result.stderr == ""
    assert not (tmp_path / "data").exists()


def test_the_text_answers_how_well_and_how_much_in_the_food_banks_unit(plan):
    text = plan(STEADY, "--supply", "80", "--target", "0.95", unit="kg").stdout
    assert "Expected lowest fill rate: 80.0%" in text
    assert "Load needed for 95%: 95 kg" in text
    assert "Best order: keep the sheet's." in text
    assert "No single phone call would help much." in text


def test_the_least_predictable_agency_is_the_one_to_move_up_or_to_phone(plan):
    order, calls = plan(VARIED, "--supply", "220").stdout.split("Whom to phone first:\n")
    assert "   1. Kitchen\n   2. Shelter\n   3. Pantry\n" in order
    assert calls.startswith("   1. Kitchen (+")


@pytest.mark.parametrize(
    ("options", "order"),
    [
        (["--first", "pantry"], ["Pantry", "Kitchen", "Shelter"]),
        (["--last", "Kitchen"], ["Shelter", "Pantry", "Kitchen"]),
        (["--before", "Pantry", "Shelter"], ["Kitchen", "Pantry", "Shelter"]),
    ],
)
def test_the_best_order_keeps_the_dispatchers_rules(plan, options, order):
    document = json.loads(plan(VARIED, "--supply", "220", "--json", *options).stdout)
    assert document["best_order"]["stops"] == order


def test_an_agency_without_the_category_asks_for_none_of_it(plan):
    document = json.loads(plan(CATEGORIES, "--supply", "15", "--category", "meat", "--json").stdout)
    assert [stop["mean"] for stop in document["stops"]] == [20, 0]
    assert document["expected_min_fill_rate"] == pytest.approx(0.75)


def test_a_guess_about_the_sheet_is_told_without_spoiling_the_json(plan):
    result = plan("Agency,Mean\nPantry,60\n", "--supply", "80", "--json")
    assert "is assumed" in result.stderr
    assert json.loads(result.stdout)["stops"][0]["mean"] == 60


@pytest.mark.parametrize(
    ("sheet", "options", "cause"),
    [
        (STEADY, ["--supply", "nan"], "from 0 to 1,000,000"),
        (STEADY, ["--supply", "-5"], "from 0 to 1,000,000"),
        (STEADY, ["--target", "90"], "0.9 for 90%"),
        (STEADY, ["--first", "Depot"], "no agency 'Depot'"),
        (STEADY, ["--first", "Pantry", "--last", "Pantry"], "both first and last"),
        (CATEGORIES, [], "meat, produce"),
        ("Agency,Mean,SD\nPantry,lots,5\n", [], "row 2"),
        ("Agency,Mean,SD\n", [], "Error"),
        ("Agency,Mean,SD\n" + "".join(f"Site {n},5,1\n" for n in range(101)), [], "at most 100"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_bad_input_is_refused_with_its_cause(plan, sheet, options, cause):
    result = plan(sheet, "--supply", "80", *options)
    assert result.exit_code != 0
    assert cause in result.stderr
    assert result.stdout == ""
