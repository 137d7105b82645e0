"""Columns under strangers' headers, and those that an import can do without."""

import openpyxl
import pytest
import xlwt

from api_spec.agencies import Agency
from records.errors import InvalidError
from records.network import agencies, donors, routes
from records.schedules.words import in_words
from records.sheets.contacts import EMAIL
from tests.records.sheets import files

pytestmark = pytest.mark.usefixtures("three")


@pytest.mark.parametrize(
    ("header", "shown_as", "code"),
    [
        ("Postcode", "00000", "02134"),
        ("Post Code", r"[<=99999]00000;00000\-0000", "02134"),
        ("Postcode", "General", "2134"),
    ],
)
def test_a_postal_code_keeps_the_zeros_that_its_format_shows(header, shown_as, code):
    new, old = openpyxl.Workbook(), xlwt.Workbook()
    tab = old.add_sheet("Sheet1")
    for across, (top, value) in enumerate({"Agency": "Ivy", "Usual": 5, header: 2134}.items()):
        form = shown_as if top == header else "General"
        new.active.cell(1, across + 1, top)
        new.active.cell(2, across + 1, value).number_format = form
        tab.write(0, across, top)
        tab.write(1, across, value, xlwt.easyxf(num_format_str=form))
    assert [files.agencies(files.saved(book))[0].address for book in (new, old)] == [code, code]


def test_an_email_and_a_language_are_read_as_people_write_them(take, stored):
    take(
        "agencies",
        "Agency,Contact E-mail,Preferred language\nAsh Pantry,Desk <ash@example.org>,Spanish\n"
        "Elm Shelter,mailto:elm@example.org,ESPAÑOL\nOak Kitchen,oak@example.org,en-US",
    )
    assert [(each.email, each.language) for each in stored(agencies.listing)] == [
        ("ash@example.org", "es"),
        ("elm@example.org", "es"),
        ("oak@example.org", "en"),
    ]


def test_a_sheet_takes_the_addresses_that_the_api_takes():
    assert EMAIL in Agency().fields["email"].validate.regex.pattern


def test_an_email_or_a_language_that_cannot_be_read_is_only_a_warning(take, stored):
    take("agencies", "Agency,Email\nAsh Pantry,ash@example.org")
    file = "Agency,Usual,Email,Language\nAsh Pantry,110,a@example.org; b@example.org,Hmong"
    email, language = take("agencies", file).warnings
    assert email.startswith('Row 2: "Email" is not read')
    assert '"Hmong" is not one of: English, Español' in language
    ash = stored(agencies.get, "1")
    assert (ash.demand["food"].stated_mean, ash.email, ash.language) == (110, "ash@example.org", "")


def test_a_long_list_with_no_good_address_still_imports(take):
    rows = "\n".join(f"Site {at},5,desk {at}" for at in range(1_100))
    summary = take("agencies", f"Agency,Usual,Email\n{rows}", dry_run=True)
    assert summary.created == 1_100
    assert "and 1,085 more: more cells like these" in summary.warnings[-1]


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [("Donation", "varies", ""), ("Donor latitude", "north", ""), ("Driver phone", "1", "2")],
)
def test_a_route_goes_in_without_a_detail_that_cannot_be_read(take, stored, header, first, second):
    file = f"Route,Agency,Donor,{header}\nNorth,1,Farm,{first}\nNorth,2,,{second}"
    assert f'"{header}" is not read' in take("routes", file).warnings[0]
    assert stored(routes.get, "north").stops == ("1", "2")
    assert stored(donors.get, "farm").donation == {}


def test_a_negative_donation_is_refused(take):
    with pytest.raises(InvalidError, match="not an amount"):
        take("routes", "Route,Agency,Donor,Donation\nNorth,1,Farm,food: -40")


@pytest.mark.parametrize("header", ["Visit Order", "Delivery Order", "Drop #", "Stop Seq No"])
def test_stops_go_in_the_order_of_their_numbers(take, stored, header):
    take("routes", f"Route,{header},Agency\nNorth,2,Oak Kitchen\nNorth,1,Ash Pantry")
    assert stored(routes.get, "north").stops == ("1", "3")


def test_the_number_of_a_delivery_order_is_no_place_on_the_route(take, stored):
    take("routes", "Route,Delivery Order,Agency\nNorth,5120,Oak Kitchen\nNorth,4977,Ash Pantry")
    assert stored(routes.get, "north").stops == ("3", "1")


@pytest.mark.parametrize("header", ["Day of Wk", "Sched. Day", "Frequency"])
def test_days_are_found_under_other_headers(take, stored, header):
    take("routes", f"Truck,{header},Agency\nVan,Mondays,Ash Pantry\nVan,Thu,Elm Shelter")
    days = [in_words(route.schedule) for route in stored(routes.listing)]
    assert days == ["Every Monday", "Every Thursday"]


@pytest.mark.parametrize("header", ["Days of Operation", "Goes out"])
def test_days_that_may_not_be_the_routes_are_never_dropped_in_silence(take, header):
    [warning] = take("routes", f"Route,Agency,{header}\nNorth,Ash Pantry,Tuesdays").warnings
    assert warning.startswith(f'"{header}" is not read as the days')


@pytest.mark.parametrize(
    ("kind", "file", "cause"),
    [
        ("agencies", "Agency,Times Served,Pounds\nFern,12,2400", "may be a total"),
        ("history", "Agency,Date,Amount ($)\n1,2025-11-03,138", "No column was recognised"),
        ("routes", "Route,Stop,Destination\nNorth,1,Oak Kitchn", 'Did you mean "Oak Kitchen"'),
    ],
)
def test_a_number_that_means_something_else_is_refused(take, kind, file, cause):
    with pytest.raises(InvalidError, match=cause):
        take(kind, file)


@pytest.mark.parametrize("headers", ["Amount ($),Lbs", "Order Qty,Poundage"])
def test_the_weight_beats_money_and_counts(take, headers):
    assert take("history", f"Agency,Date,{headers}\n1,2025-11-03,8,120").preview[0]["amount"] == 120


def test_an_orders_weight_that_is_repeated_on_each_line_is_questioned(take):
    file = "Agency,Date,Item,Order Weight\n1,2025-11-03,Rice,80\n1,2025-11-03,Beans,80"
    assert any("more than once" in each for each in take("history", file).warnings)


def test_a_preview_refuses_the_rule_that_the_import_would(take):
    with pytest.raises(InvalidError, match="BYDAY=1MO cannot go"):
        take("routes", "Route,Agency,Schedule\nNorth,1,FREQ=WEEKLY;BYDAY=1MO", dry_run=True)


def test_stop_numbers_count_in_any_number_format(take, stored):
    take("routes", "Route,Visit Order,Agency\nNorth,2E+00,Oak Kitchen\nNorth,1E+00,Ash Pantry")
    assert stored(routes.get, "north").stops == ("1", "3")


def test_a_slip_in_a_trucks_name_does_not_cut_a_stop_off_its_route(take):
    with pytest.raises(InvalidError, match="Spell them alike"):
        take("routes", "Truck,Day,Agency\nVan.,Mon,1\nVan,Mon,2\nVan,Thu,3")


def test_a_long_list_of_hours_that_are_not_understood_draws_few_warnings(take):
    rows = "\n".join(f"Site {at},5,1,ask{'x' * at}" for at in range(15))
    warnings = take("agencies", f"Agency,Usual,SD,Hours\n{rows}", dry_run=True).warnings
    assert len(warnings) == 11  # ten causes, and one for the rest


def test_an_agency_whose_coordinates_are_not_known_goes_in_without_them(take):
    [ivy] = take("agencies", "Agency,Usual,Lat,Long\nIvy,5,N/A,-").preview
    assert (ivy["latitude"], ivy["longitude"]) == (None, None)
