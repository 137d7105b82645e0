from datetime import date, datetime

import pytest

from tests.records.sheets.files import faults, history, ods, places, xls, xlsx


def dates(*written, **options):
    file = "Agency,Date,Requested\n" + "".join(f'oak,"{each}",80\n' for each in written)
    return [row.date for row in history(file, **options)]


@pytest.mark.parametrize(
    "written",
    [
        "2026-03-14",
        "2026/3/14",
        "20260314",
        "3/14/26",
        "14.03.2026",
        "14-Mar-26",
        "Saturday, March 14th, 2026",
        "3/14/2026 11:30 PM",
        "2026-03-14T23:30:00-05:00",
        "46095",
    ],
)
def test_dates_are_read_as_people_write_them(written):
    assert dates(written) == [date(2026, 3, 14)]


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_a_workbooks_own_dates_are_never_ambiguous(save):
    rows = [
        ["Oak Hall", date(2026, 3, 4), 80],
        ["Oak Hall", datetime.fromisoformat("2026-04-03T09:30"), 90],
    ]
    read = history(save([["Agency", "Date", "Requested"], *rows]))
    assert [row.date for row in read] == [date(2026, 3, 4), date(2026, 4, 3)]


def test_a_date_with_two_readings_is_settled_by_another_row_or_by_the_user():
    [fault] = faults(dates, "03/04/2026")
    assert "could be 4 March 2026 or 3 April 2026" in fault.detail
    assert dates("03/04/2026", "13/04/2026")[0] == date(2026, 4, 3)
    assert dates("03/04/2026", "04/13/2026")[0] == date(2026, 3, 4)
    assert dates("03/04/2026", date_order="day-first") == [date(2026, 4, 3)]


def test_rows_that_prove_opposite_orders_settle_nothing():
    file = "Agency,Date,Requested\noak,13/04/2026,1\noak,04/14/2026,1\noak,03/04/2026,1"
    assert places(history, file) == [(4, "Date")]
    assert places(history, file, date_order="month-first") == [(2, "Date")]


@pytest.mark.parametrize("written", ["3/14", "March 2026", "2026-02-30", "200", "2062-03-14"])
def test_a_partial_impossible_or_future_date_is_refused(written):
    assert places(dates, written) == [(2, "Date")]


def test_an_agency_is_found_by_id_or_by_name_however_it_is_typed():
    names = ["mill", "MILL STREET", "Cafe Senor", "Elm Court - East"]
    rows = "".join(f"{name},2026-03-1{day},5\n" for day, name in enumerate(names))
    read = history("Agency,Date,Requested\n" + rows)
    assert [row.agency for row in read] == ["mill", "mill", "cafe", "elm"]


def test_a_misspelt_agency_gets_a_suggestion_not_a_guess():
    [fault] = faults(history, "Agency,Date,Requested\nOak Hal,2026-03-14,5")
    assert 'Did you mean "Oak Hall"?' in fault.detail


def test_zero_is_a_request_and_an_empty_cell_is_not():
    assert history("Agency,Date,Requested\noak,2026-03-14,0")[0].amount == 0
    assert places(history, "Agency,Date,Requested\noak,2026-03-14,") == [(2, "Requested")]


def test_a_delivery_stands_in_for_a_missing_request_with_a_warning():
    warnings = []
    file = "Agency,Date,Lbs requested,Lbs delivered\noak,2026-03-14,90,n/a\nmill,2026-03-14,,60"
    assert [row[3:] for row in history(file, warnings.append)] == [(90, False), (60, True)]
    assert warnings[0].startswith("Row 3: the amount is what was delivered")
    assert "understates need" in warnings[0]


def test_a_plain_weight_is_taken_as_requested_and_the_user_is_told():
    warnings, file = [], "Agency,Date,Pounds\noak,2026-03-14,90"
    assert not history(file, warnings.append)[0].delivered
    assert '"Pounds" is taken as what was requested' in warnings[0]
    assert history(file, columns={"delivered": "Pounds"})[0].delivered


def test_an_order_number_is_not_taken_for_the_amount_ordered():
    assert history("Order,Agency,Date,Weight\n10234,oak,2026-03-14,90")[0].amount == 90


def test_a_visit_given_twice_counts_once_unless_the_amounts_differ():
    file = "Agency,Date,Requested\noak,2026-03-14,90\nOak Hall,3/14/2026,{}"
    assert len(history(file.format(90))) == 1
    assert "Row 2 gives another amount" in faults(history, file.format(70))[0].detail
