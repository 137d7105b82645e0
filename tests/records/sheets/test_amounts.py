import pytest

from tests.records.sheets.files import agencies, faults, means, places, xlsx


def sheet(*amounts, delimiter=",", header="Mean"):
    rows = [f'Pantry {number}{delimiter}"{each}"' for number, each in enumerate(amounts)]
    return "\n".join([f"Agency{delimiter}{header}", *rows])


@pytest.mark.parametrize(
    ("written", "delimiter", "read"),
    [
        (["1,300"], ",", [1300]),
        (["1,300"], "\t", [1300]),
        (["46.125"], ",", [46.125]),
        (["1.300", "12,5"], ";", [1300, 12.5]),
        (["1,300", "12,5"], ";", [1.3, 12.5]),
        (["1,300", "12.5"], ";", [1300, 12.5]),
        (["1\xa0234,5", "0,125"], ";", [1234.5, 0.125]),
        (["1'300", "1.3E+03", ".5", "８０", "200#"], ",", [1300, 1300, 0.5, 80, 200]),
    ],
)
def test_numbers_are_read_the_way_the_sheet_writes_them(written, delimiter, read):
    assert means(sheet(*written, delimiter=delimiter)) == read


@pytest.mark.parametrize(
    ("written", "delimiter"), [("1,300", ";"), ("1.300", ";"), ("1.300", "\t"), ("1.300", ",")]
)
def test_a_number_with_two_readings_needs_the_decimal_mark(written, delimiter):
    file = sheet(written, delimiter=delimiter)
    assert "could be 1.3 or 1300" in faults(agencies, file)[0].detail
    read = [*means(file, decimal_mark="point"), *means(file, decimal_mark="comma")]
    assert read == ([1300, 1.3] if "," in written else [1.3, 1300])


def test_one_slip_does_not_change_how_other_numbers_are_read():
    assert places(agencies, sheet("12.5", "1,30", "1,300")) == [(3, "Mean")]
    assert places(agencies, sheet("1,30", "1,300")) == [(3, "Mean")]


@pytest.mark.parametrize(
    "written",
    ["abc", "NaN", "inf", "1e999", "-5", "1_000", "12 34", "#N/A", "50%", "5k", "036000291452"],
)
def test_what_is_no_amount_is_named_by_row_and_column(written):
    assert places(agencies, sheet("80", written, "90")) == [(3, "Mean")]


@pytest.mark.parametrize(
    "file",
    [
        sheet("10 kg"),
        sheet("10", header="Mean (kg)"),
        sheet("10", header="avgKilos"),
        "All weights in kg\n" + sheet("10"),
        "Agency,Mean\n,kg\nOak,10",
        "Agency,Mean,Unit\nOak,10,Kilograms",
        xlsx([["Agency", "Mean kg"], ["Oak", 10]]),
    ],
    ids=["cell", "header", "joined header", "title", "units row", "unit column", "workbook"],
)
def test_ten_kilograms_become_22_05_pounds(file):
    warnings = []
    assert means(file, warn=warnings.append) == [22.05]
    assert "Amounts in kg were converted to lb." in warnings


def test_pounds_become_kilograms():
    assert means(sheet("100 lbs"), bank_unit="kg") == [45.36]


def test_the_spread_shares_the_unit_of_its_mean():
    [oak] = agencies("Agency,Mean (kg),SD\nOak,100,10")
    assert oak.demand["food"].stated_sd == 22.05


def test_a_bare_number_among_kilograms_needs_its_unit():
    assert places(agencies, sheet("10 kg", "10")) == [(3, "Mean")]
    assert means(sheet("10 kg", "10"), unit="lb") == [22.05, 10]
    assert means(sheet("10 lb", "10"), unit="kg") == [10, 22.05]


def test_cases_are_never_taken_for_pounds():
    assert "cannot be turned into lb" in faults(agencies, sheet("9", header="Mean cases"))[0].detail
    assert means(sheet("1 tote", "9 Totes"), bank_unit="totes") == [1, 9]
