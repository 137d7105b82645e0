"""Sheets that could be misread are read rightly, or refused with the cure. A bar ends a row."""

import csv
import re
import shutil
from contextlib import closing
from datetime import date

import pytest

from records.errors import InvalidError
from records.food_bank import FoodBank
from records.learning import history
from records.mending.merge import merge
from records.network import agencies, donors, routes
from records.schedules.words import in_words
from records.sheets import SheetOptions
from tests.records.sheets.files import ods, xls, xlsx

pytestmark = pytest.mark.usefixtures("three")
ASH, ELM, OAK = "1", "2", "3"


@pytest.fixture(scope="module")
def blank(tmp_path_factory):
    folder = tmp_path_factory.mktemp("blank")
    FoodBank(f"sqlite:///{folder}/bank.db").close()
    return folder


@pytest.fixture
def bank(blank, tmp_path):
    """A copy is quicker than the migrations, and reading a sheet is alike on any database."""
    with closing(
        FoodBank(f"sqlite:///{shutil.copytree(blank, tmp_path / 'copy')}/bank.db")
    ) as bank:
        yield bank


def sheet(text):
    return text.replace("|", "\n")


def typed(cell):
    """As a spreadsheet stores what is typed."""
    if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
        return date.fromisoformat(cell)
    return float(cell) if cell.isdigit() else cell or None


@pytest.fixture
def read(take, stored):
    """Imports a sheet, and gives all the records of its kind with the warnings."""

    def read(kind, file, **options):
        summary = take(
            kind, sheet(file) if isinstance(file, str) else file, SheetOptions(**options)
        )
        found = {
            "agencies": lambda: {
                (each.name, category): demand.stated_mean
                for each in stored(agencies.listing)
                for category, demand in each.demand.items()
                if each.id not in (ASH, ELM, OAK) or each.revision > 1
            },
            "routes": lambda: {each.name: "".join(each.stops) for each in stored(routes.listing)},
            "history": lambda: {
                (agency, category, request.date.day): request.amount
                for agency, asked in stored(history.of_agencies, [ASH, ELM, OAK]).items()
                for category, requests in asked.items()
                for request in requests
            },
        }
        return found[kind](), " ".join(summary.warnings)

    return read


ROUTES = [
    "Route,Stop,Name|North,1,Oak Kitchen|North,2,Ash Pantry",
    "Route,Stop,Name|North,2,Ash Pantry|North,1,Oak Kitchen",
    "Route,Stop,Destination|North,1,Oak Kitchen|North,2,Ash Pantry",
    "Route,Stop,Location|North,1,Oak Kitchen|North,2,Ash Pantry",
    "Route,Site,Site Name|North,3,Oak Kitchen|North,1,Ash Pantry",
    "Route,Agency #,Agency|North,3,Oak Kitchen|North,,Ash Pantry",
    "Route,Agency #,Agency|North,003,Oak Kitchen Inc|North,1,",
    "Route,Agency #,Agency|North,A7,Oak Kitchen|North,A8,Ash Pantry",
    "Route,Agency ID,Location|North,3,Exampleton|North,1,Sampleville",
    "Route,ID,Agency|North,1,Oak Kitchen|North,2,Ash Pantry",
    "Route #,Stop,Name|North,1,Oak Kitchen|North,2,Ash Pantry",
    "Truck,Stop,Name|North,1,Oak Kitchen|North,2,Ash Pantry",
    "Route,Stop 1,Stop 2,Stop 3|North,Oak Kitchen,Ash Pantry,",
    "Route,Agency,Type,Frequency|North,Oak Kitchen,Pickup,Weekly|North,Ash Pantry,Delivery,",
    "Route,Agency|North,|,Oak Kitchen|,Ash Pantry",
    "Route,Agency,Driver|North,,Driver 1|,Oak Kitchen,|,Ash Pantry,",
    "Route,Agency|Tioga County,|North,Oak Kitchen|North,Ash Pantry",
    "Route,Order #,Agency|North,2,Ash Pantry|North,1,Oak Kitchen",
    "Route,Order #,Agency|North,5120,Oak Kitchen|North,4977,Ash Pantry",
]


@pytest.mark.parametrize("file", ROUTES)
def test_a_number_never_beats_the_name_beside_it(read, file):
    assert read("routes", file)[0] == {"North": OAK + ASH}


HISTORY = [
    "Agency,Date,Qty Ordered,Weight (lb)|Ash Pantry,2025-11-03,8,200",
    "Agency,Date,Units,Est. Weight|Ash Pantry,2025-11-03,8,200",
    "Agency,Date,Requested,Truck weight|Ash Pantry,2025-11-03,200,9000",
    "Agency,Date,Cases,Pounds|Ash Pantry,2025-11-03,8,200",
    "Agency,Date,Cases Ordered,Lbs Ordered|Ash Pantry,2025-11-03,8,200",
    "Agency,Date,Quantity,Gross Wt|Ash Pantry,2025-11-03,8,200",
    "Agency,Date,Qty,UOM,Unit Weight,Total Weight|Ash Pantry,2025-11-03,8,case,25,200",
    "Agency,Date,Requested,Weight|Ash Pantry,2025-11-03,200,180",
    "Agency,Date,Item,Requested|Ash Pantry,2025-11-03,Rice,150|Ash Pantry,2025-11-03,Beans,50",
    "Agency,Date,Item,Lbs|Ash Pantry,2025-11-03,Rice,100|Ash Pantry,2025-11-03,Oats,100"
    "|Ash Pantry,2025-11-03,Rice,100",
    "Order,Agency,Date,Lbs|71,Ash Pantry,2025-11-03,100|72,Ash Pantry,2025-11-03,100",
    "Agency,Date,Item,Lbs|Ash Pantry,2025-11-03,Rice,150|Ash Pantry,2025-11-03,Oats,50"
    "|Ash Pantry,2025-11-03,Total,200",
    "Agency,Date,Item,Lbs|Ash Pantry,2025-11-03,Rice,150|,,Oats,50",
    "Agency,Date,Item,Lbs|Ash Pantry,2025-11-03,Rice,150|,,Oats,50|,,,200",
    "Agency,Date,Item,Lbs|1,2025-11-03,Rice,150|,,Oats,50|1,2025-11-03,,200",
    "Agency,Date,Item,Lbs|1,2025-11-03,Rice,150|,,Oats,50|1,2025-11-03,Visit total,200",
    "Agency,Date,Item,Lbs|1,2025-11-03,Rice,50|,,Oats,50|,,Beans,100",
    "Agency,Date,Category,Lbs|Ash Pantry,2025-11-03,Food,200|,,,9000",
    "ID,Agency,Date,Requested|2,Ash Pantry,2025-11-03,200",
    "Site,Name,Date,Requested|1,Ash Pantry,2025-11-03,200",
    "Agency,Date,Requested|North County,,|Ash Pantry,2025-11-03,200|* made up,,",
    "Agency,Date,Requested|Ash Pantry,,|,2025-11-03,200",
    "Date,Agency,Requested|2025-11-03,,|,Ash Pantry,200",
]


@pytest.mark.parametrize("file", HISTORY)
def test_a_visit_weighs_what_its_rows_say(read, file):
    assert read("history", file)[0] == {(ASH, "food", 3): 200}


VISITS = {(ASH, "food", 3): 200, (ASH, "food", 14): 0, (ELM, "food", 14): 90}
BY_CATEGORY = {(ASH, "produce", 3): 200, (ASH, "dairy", 3): 20, (ELM, "dairy", 3): 9}
ACROSS = [
    (",2025-11-03,2025-11-14|Ash Pantry,200,0|Elm Shelter,,90", VISITS),
    (
        "Agency,Date,Rice (lb),Oats (lb)|1,2025-11-03,7,5",
        {(ASH, "rice", 3): 7, (ASH, "oats", 3): 5},
    ),
    ("Agency,2025-11-03,2025-11-14|Ash Pantry,200,0|Elm Shelter,,90|Oak Kitchen,,", VISITS),
    ("Orders|Agency,11/3/25,11/14/25,Total lbs|Ash Pantry,200,0,200|Elm Shelter,-,90,90", VISITS),
    ("Agency,Day,3 Nov 2025,14 Nov 2025|Ash Pantry,Mon,200,0|Elm Shelter,Fri,,90", VISITS),
    ("Date,Ash Pantry,Elm Shelter|2025-11-03,200,|2025-11-14,0,90|Total,200,90", VISITS),
    (
        "Agency,Date,Produce,Dairy|Ash Pantry,2025-11-03,200,20|Elm Shelter,2025-11-03,,9",
        BY_CATEGORY,
    ),
    ("Agency,Category,2025-11-03|Ash Pantry,Produce,200|1,Dairy,20|2,Dairy,9", BY_CATEGORY),
    (
        "Agency,Date,Meat (kg),Eggs (lb)|1,2025-11-03,10,5",
        {(ASH, "meat", 3): 22.05, (ASH, "eggs", 3): 5},
    ),
    ("Agency,Date,Produce,Dairy,Total lbs|1,2025-11-03,70,10,80", {(ASH, "food", 3): 80}),
    ("Agency,Date,Meat cases,Meat lbs|1,2025-11-03,2,80", {(ASH, "meat", 3): 80}),
]


@pytest.mark.parametrize(("file", "visits"), ACROSS)
def test_a_column_for_each_date_agency_or_category_is_a_visit_for_each_filled_cell(
    read, file, visits
):
    assert read("history", file)[0] == visits


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_workbooks_are_read_like_text(read, stored, save):
    def book(text):
        return save([list(map(typed, row)) for row in csv.reader(text.split("|"))])

    assert read("routes", book(ROUTES[0]))[0] == {"North": OAK + ASH}
    assert read("history", book(ACROSS[2][0]))[0] == VISITS
    read("agencies", book("Agency,Usual,Addr1,Zip|North County,,,|Ivy,5,1 A St,02134"))
    assert stored(agencies.get, "ivy").address == "1 A St, 02134"


FERN = {("Fern Pantry", "food"): 20}


@pytest.mark.parametrize(
    ("file", "means", "said"),
    [
        ("Agency,Usual|North County,|Fern Pantry,20", FERN, '"North County"'),
        ("Agency,Usual|Exampleton,|Fern Pantry,20|Sampleville,", FERN, '"Sampleville"'),
        ("Row,Agency,Usual|1,North County,|2,Fern Pantry,20", FERN, "heading"),
        ("Id,Agency,Usual|ZONE 1,,|7,Fern Pantry,20", FERN, "heading"),
        ("Agency,Usual|Total Health Partners,20", {("Total Health Partners", "food"): 20}, ""),
        ("Agency,Usual,Low,High|Fern Pantry,20,-,n/a", FERN, "25% is assumed"),
        ("Agency,Usual|Fern Pantry,20|Source: made up,", FERN, "note"),
        ("Agency,Usual|Fern Pantry,20|Total Tioga County,20|Total - North,20", FERN, "a total"),
        ("Agency,Usual|Fern Pantry,20|Total for Tioga,20|All agencies,20", FERN, "a total"),
        ("Name,Organization,Usual|Fern Pantry,Loaves,20", FERN, 'and not "Organization"'),
        ("Agency,Usual|Fern Pantry,20|Loaves and Fishes,", FERN, "No amounts are given for Loaves"),
        ("Agency,Usual|Ivy Pantry,TBD|Fern Pantry,20", FERN, "No amounts are given for Ivy"),
        ("Agency,Cases,Pounds|Fern Pantry,2,20", FERN, '"Pounds" is read'),
        ("Agency,Usual,Total lbs,Visits|Fern Pantry,20,240,12", FERN, '"Usual" is read'),
        (
            "Agency,Usual|Meat,|Fern,20|Eggs,|Fern,5",
            {("Fern", "meat"): 20, ("Fern", "eggs"): 5},
            "category",
        ),
        ("Agency,Meat,Eggs (lb)|Fern,20,5", {("Fern", "meat"): 20, ("Fern", "eggs"): 5}, ""),
        ("Agency,Meat low,Meat high|Fern,10,30", {("Fern", "meat"): 20}, ""),
        ("Agency #,Agency,Usual|A101,ASH PANTRY,120", {("ASH PANTRY", "food"): 120}, 'its id "1"'),
        ("Agency,Usual|Ash Pantry,250", {("Ash Pantry", "food"): 250}, "from 100 to 250 lb"),
    ],
)
def test_an_agencys_request_is_what_its_row_means(read, file, means, said):
    found, warnings = read("agencies", file)
    assert found == means
    assert said in warnings


@pytest.mark.parametrize(
    "row",
    [
        "9,The Ash Pantry,",
        ",Ash Food Pantry,",
        ',"Ash Pantry, Inc.",',
        ",Ash Pantyr,",
        ',"Pantry, Ash",',
        ",Ash,",
        ",Fern Cupboard,5 Ash Rd.",
        "9,Ash Pantry,77 Other Street",
    ],
)
def test_a_new_agency_that_may_be_a_stored_one_is_warned_of_by_name(take, row):
    summary = take("agencies", f"Id,Agency,Address,Usual\n{row},80", dry_run=True)
    assert summary.created == 1
    assert any("new agency" in each and 'of "Ash Pantry"' in each for each in summary.warnings)


def test_names_that_differ_where_it_matters_draw_no_warning(take):
    names = ["Pantry 1", "Pantry 2", "Elk Shelter", "Ash Kitchen", "Oak Pantry"]
    assert (
        take("agencies", "Agency,SD,Mean\n" + "\n".join(f"{n},5,80" for n in names)).warnings == ()
    )


def test_two_agencies_with_one_name_are_told_apart_by_address_every_time(take, stored):
    first = take("agencies", sheet("Agency,Usual,Address|Hope,100,1 A St|Hope,300,9 B St"))
    again = take("agencies", sheet("Agency,Usual,Address|Hope,300,9 B St|Hope,100,1 A St"))
    one = take("agencies", sheet("Agency,Usual,Address|Hope,310,9 B Street"))
    assert (first.created, again.unchanged, one.updated) == (2, 2, 1)
    hopes = [each for each in stored(agencies.listing) if each.name == "Hope"]
    assert [each.demand["food"].stated_mean for each in hopes] == [100, 310]
    with pytest.raises(InvalidError, match=r"hope-1-a-st \(at 1 A St\)"):
        take("routes", "Route,Agency\nNorth,Hope")


@pytest.mark.parametrize(
    ("headers", "cells", "address"),
    [
        ("Addr1,City,State,Zip", "1 A St,Town,PA,15214", "1 A St, Town, PA 15214"),
        ("Address Line 1,Address Line 2,Town", "1 A St,Rear,Town", "1 A St, Rear, Town"),
        ("Street No,Street Name,Suite,City", "1,A St,4,Town", "1 A St, Suite 4, Town"),
        ("Mailing Address,Physical Address,Site City", "Box 9,1 A St,Town", "1 A St, Town"),
        ("Address,Unit,Address 3,City", "1 A St,4B,Rear,Town", "1 A St, Unit 4B, Rear, Town"),
        ("Street1,City/State/Zip", '1 A St,"Town, PA 15214"', "1 A St, Town, PA 15214"),
        ("Address,Address 2,City,Zip", "1 A St,N/A,Town,-", "1 A St, Town"),
        ("Mailing Address,Mailing Zip,Address,City", "Box 9,99999,1 A St,Town", "1 A St, Town"),
        ("Address,City,ST,Zip", '"1 A St, Town, PA 15214",Town,PA,15214', "1 A St, Town, PA 15214"),
        ("Location,City,ST,Zip5", "1 A St,Town,MA,2134", "1 A St, Town, MA 02134"),
        ("ADDR_1,CITY_NAME,STATE_CD,ZIP_CD", "1 A St,Town,MA,02134", "1 A St, Town, MA 02134"),
        (
            "Billing Street,Billing City,Billing State/Province",
            "1 A St,Town,MA",
            "1 A St, Town, MA",
        ),
        ("Number,Street,Municipality", "1,A St,Town", "1 A St, Town"),
        ("Address,Address,City", "1 A St,Rear,Town", "1 A St, Rear, Town"),
        ("Street,Suburb,State,Postcode", "1 A St,Town,NSW,2134", "1 A St, Town, NSW 2134"),
    ],
)
def test_an_address_is_whole_however_it_is_split(take, stored, headers, cells, address):
    take("agencies", f"Agency,Usual,{headers}\nIvy,100,{cells}")
    ivy = stored(agencies.get, "ivy")
    assert (ivy.address, ivy.town) == (address, "Town")


@pytest.mark.parametrize(
    ("second", "address", "unread"),
    [
        ("1 A St,4,Twon,14901", "1 A St, Room 4, 14901", ["City"]),
        ("1 A St,5,Town,14902", "1 A St, Town", ["Room", "Zip"]),
        ("1 A St,,,", "1 A St, Room 4, Town, 14901", []),
        (",,Town,14901", "1 A St, Room 4, Town, 14901", []),
        ("1 A Street,4,TOWN,14901", "1 A St, Room 4, Town, 14901", []),
    ],
)
def test_rows_for_an_agencys_categories_stay_one_agency(read, stored, second, address, unread):
    found, warnings = read(
        "agencies",
        "Agency,Category,Usual,Address,Room,City,Zip|Ivy,Meat,10,1 A St,4,Town,14901"
        f"|Ivy,Eggs,5,{second}",
    )
    assert found == {("Ivy", "meat"): 10, ("Ivy", "eggs"): 5}
    assert stored(agencies.get, "ivy").address == address
    assert re.findall(r'"(\w+)" differs', warnings) == unread


def test_a_town_alone_never_replaces_a_stored_street(read, stored):
    _, warnings = read("agencies", "Agency,City,Zip|Ash Pantry,Town,14901|Elm Shelter,Town,14901")
    ash, elm, _ = stored(agencies.listing)
    assert (ash.address, ash.town, elm.address) == ("5 Ash Road", "Town", "Town, 14901")
    assert "Row 2: there is no street" in warnings


def test_a_stop_marked_as_a_donor_is_one_though_an_agency_has_its_name(read):
    assert read("routes", "Route,Stop,Type|North,Ash Pantry,Donor|North,2,")[0] == {"North": ELM}


def test_namesakes_on_one_street_in_two_towns_stay_two_agencies(take):
    file = "Agency,Category,Usual,Address,City|Ivy,Meat,10,1 A St,Town|Ivy,Meat,5,1 A St,Ville"
    assert take("agencies", sheet(file)).created == 2


@pytest.mark.parametrize(("cell", "minutes"), [("20.0", 20), ("00:20:00", 20), ("10:00", None)])
def test_minutes_are_read_as_spreadsheets_show_them_and_never_from_a_clock(take, cell, minutes):
    summary = take("agencies", f"Agency,Usual,Service time\nIvy,5,{cell}")
    assert summary.preview[0]["stop_minutes"] == minutes


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Hours,Minutes at stop", '"Tue, Thu 9-noon",90'),
        ("Days Open,Hours,Unload time", "T/Th,9am-12pm,1.5 hours"),
        ("Days,Opens,Closes,Service time", "Tue & Thu,09:00:00,12:00:00,1:30"),
    ],
)
def test_opening_hours_and_minutes_come_along(take, stored, headers, cells):
    take("agencies", f"Agency,Usual,{headers}\nIvy,100,{cells}")
    ivy = stored(agencies.get, "ivy")
    assert [ivy.hours.on(day) for day in range(4)] == [(), ((540, 720),), (), ((540, 720),)]
    assert ivy.stop_minutes == 90


def test_hours_that_are_not_understood_are_named_and_the_agency_still_goes_in(read, stored):
    _, warnings = read("agencies", "Agency,Usual,Hours|Ivy,5,by appointment")
    assert 'Row 2: "Hours" is not read' in warnings
    assert stored(agencies.get, "ivy").hours is None


@pytest.mark.parametrize(
    "file",
    [
        "Route,Day,Agency|Truck 1,Mon,Ash Pantry|Truck 1,Mon,3|Truck 1,Thu,2|Truck 1,Thu,3",
        "Route,Day,Stop #,Agency|Truck 1,Monday,1,1|,,2,3|,Thursday,1,2|,,2,3",
        "Truck,Days,Agency|Truck 1,M,Ash Pantry|Truck 1,Th,Elm Shelter|Truck 1,M/Th,Oak Kitchen",
        "Route,Agency,Mon,Tue,Thu|Truck 1,Ash Pantry,x,,|Truck 1,Elm Shelter,,,X|Truck 1,3,x,,x",
        "Truck,Monday,Thursday|Truck 1,Ash Pantry,Elm Shelter|,Oak Kitchen,Oak Kitchen",
        "Route,Agency|Monday,|Truck 1,1|Truck 1,3|Thursday,|Truck 1,2|Truck 1,3",
    ],
)
def test_a_truck_with_other_stops_on_other_days_is_a_route_for_each_day(read, take, stored, file):
    assert read("routes", file)[0] == {"Truck 1 Monday": ASH + OAK, "Truck 1 Thursday": ELM + OAK}
    days = [in_words(route.schedule) for route in stored(routes.listing)]
    assert days == ["Every Monday", "Every Thursday"]
    assert take("routes", sheet(file)).unchanged == 2


def test_a_day_written_once_before_its_trucks_holds_for_them_all(read):
    assert read("routes", "Day,Truck,Agency|Mon,Red,1|,Blue,2|Thu,Red,3|,Blue,1")[0] == {
        "Red Monday": ASH,
        "Red Thursday": OAK,
        "Blue Monday": ELM,
        "Blue Thursday": ASH,
    }


def test_weeks_written_in_a_routes_first_row_hold_for_all_its_stops(take):
    [north] = take("routes", sheet("Route,Agency,Day,Week|North,1,Tue,1st|North,2,Tue,")).preview
    assert north["schedule"] == "The first Tuesday of the month"


@pytest.mark.parametrize(
    "file",
    [
        "Route,Agency,Frequency|North,1,Monthly",
        "Route,Agency,Day,Frequency|North,1,Tue,Weekly|North,2,,1st",
    ],
)
def test_weeks_with_no_day_are_never_dropped_in_silence(read, file):
    assert '"Frequency" is not read' in read("routes", file)[1]


@pytest.mark.parametrize(
    "file",
    [
        "Route,Agency,Driver,Donor|North,1,TBD,None|South,2,-,n/a",
        "Route,Agency,Pickup|North,1,Yes|North,2,No",
        "Route,Agency,Pickup|North,1,9:00|North,2,10:30 am",
    ],
)
def test_what_is_no_name_makes_no_driver_or_donor(take, file):
    assert not any(row["driver"] or row["donors"] for row in take("routes", sheet(file)).preview)


def test_amounts_are_not_taken_for_agencies_that_have_numbers_for_names(take):
    take("agencies", sheet("Agency,Usual|40,5|50,5"))
    [visit] = take("history", sheet("Agency,Date,Requested|40,2025-11-03,50")).preview
    assert (visit["name"], visit["amount"]) == ("40", 50)


def test_amounts_at_the_end_of_each_month_are_questioned(read):
    file = "Agency,Date,Requested|1,2025-08-31,100|1,2025-09-30,100|1,2025-10-31,100"
    assert "not a request" in read("history", file)[1]


def test_the_weeks_may_stand_in_a_column_beside_the_day(take):
    file = "Route,Agency,Day,Frequency\nNorth,1,Friday,1st & 3rd\nSouth,2,Friday,Weekly"
    days = [row["schedule"] for row in take("routes", file).preview]
    assert days == ["The first and third Friday of the month", "Every Friday"]


@pytest.mark.parametrize(
    "file",
    [
        "Route,Agency,Donor|North,,Bakery|North,Ash Pantry,|North,,Market|North,Elm Shelter,",
        "Route,Stops|North,Bakery (donor); Ash Pantry; Pickup: Market; Elm Shelter",
        'Route,Stops,Donors|North,"Ash Pantry, Market, Elm Shelter","Bakery, Market"',
        "Route,Stop,Type,Name|North,4,Delivery,Elm Shelter|North,1,Pickup,Bakery"
        "|North,2,Drop,Ash Pantry|North,3,Pick-up,Market",
        "Route,Stop,Pickup/Delivery|North,Bakery,Donor pickup|North,1,D|North,Market,P|North,2,D",
        "Route,Order,Agency,Donor|North,,,Bakery|North,2,2,|North,1,Ash Pantry,|North,,,Market",
    ],
)
def test_a_donor_among_the_stops_is_picked_up_there(take, stored, file):
    take("routes", sheet(file))
    north = stored(routes.get, "north")
    assert (north.stops, north.donors) == ((ASH, ELM), ("bakery", "market"))
    assert north.pickup_after == {"market": ASH}


def test_a_donors_row_gives_its_donation_and_address_and_an_agencys_row_does_not(take, stored):
    take(
        "routes",
        sheet(
            "Route,Stop,Donors,Address,Usual donation|North,Ash Pantry,Bakery,5 Ash Road,"
            '|North,Pickup: Market,,2 B St,"produce: 200 (120-300 lb), dairy: 10 kg"'
        ),
    )
    bakery, market = stored(donors.listing)
    assert (bakery.address, market.address) == ("", "2 B St")
    assert {name: each.stated_mean for name, each in market.donation.items()} == {
        "produce": 200,
        "dairy": 22.05,
    }


def test_a_sheet_that_does_not_place_a_donor_leaves_it_where_it_was(take, stored):
    take("routes", "Route,Stops\nNorth,1; 2; Pickup: Market; 3")
    assert take("routes", "Route,Stops,Donors\nNorth,1; 2; 3,Market").unchanged == 1
    take("routes", "Route,Stops\nNorth,1; 3")
    assert stored(routes.get, "north").pickup_after == {"market": ASH}


@pytest.mark.parametrize(
    ("kind", "file", "cure"),
    [
        ("routes", "Route,Agency #,Agency|North,1,Oak Kitchen", '"1" is "Ash Pantry", not "Oak'),
        ("routes", "Route,Stop,Name|North,1,Oak Kitchn", 'Did you mean "Oak Kitchen"'),
        ("routes", "Route,Stops|North,1; Market", 'write "Pickup:" before it'),
        ("routes", "Route,Agency|North,Pickup: Market", "has no agency"),
        ("routes", "Route,Agency|North,1|,Oak Kichen|,2", "Did you mean"),
        ("routes", "Route,Agency,Donor,Donation|North,1,,|North,,Market,-5", "not an amount"),
        ("routes", "Route,Agency,Days|North,1,Mon|North,2,Thu if needed", "not a schedule"),
        ("history", "Agency ID,Name,Date,Lbs|1,Fern Pantry,2025-11-03,5", "Correct one of them"),
        ("history", "Agency,Date,Ordered,Weight (lb)|1,2025-11-03,8,200", "Map the one to use"),
        ("history", "Agency,Date,Qty,Lbs per case|1,2025-11-03,8,25", "looks like a count"),
        ("history", "Agency,Date,Qty Ordered,Lbs Shipped|1,2025-11-03,8,200", "like a count"),
        ("history", "Agency,Date,Visits,Pounds|1,2025-11-03,4,800", "not a request"),
        ("history", "Agency,Row,2025-11-03|1,Requested,80|1,Delivered,60", "its own column"),
        ("history", "Agency,Jan 2025,Feb 2025|Ash Pantry,800,700", "is a month"),
        ("history", "Agency,Nov 3,Nov 10|Ash Pantry,80,70", "has no year"),
        ("history", "Agency,3/4/2025,5/4/2025|Ash Pantry,80,70", "Choose the date order"),
        ("history", "Agency,2025-11-03,2025-11-10|Ash Pantry,80,shut", "row 2, 2025-11-10"),
        ("history", "Date,Ash Pantry,Elm Sheltr|2025-11-03,200,9", "Did you mean"),
        ("agencies", "Id,Agency,Usual|1,Oak Kitchen,80", 'has the id "3"'),
        ("agencies", "Id,Agency,Usual|8,Elm Shelter,80|9,Elm Shelter,90", "which"),
        ("agencies", "Agency,Usual|Hope,80|Hope,90", 'an id in an "id" column'),
        ("agencies", "Agency,Total lbs,Deliveries|Fern,2400,12", "not a request"),
        ("agencies", "Annual totals|Agency,Pounds|Fern,2400", "not a request"),
        ("agencies", "Agency,YTD Pounds|Fern,2400", "divide"),
        ("agencies", "Agency,Households served|Fern,40", "how many lb a person gets"),
        ("agencies", "Agency,Usual|Fern,40 families", "how many lb a person gets"),
    ],
)
def test_a_refusal_names_the_real_cure(take, kind, file, cure):
    with pytest.raises(InvalidError) as refusal:
        take(kind, sheet(file))
    assert cure in str(refusal.value)


def test_the_preview_warns_of_a_jump_in_what_is_learned(take, stored):
    file = sheet(
        "Agency,Date,Requested|2,2025-11-03,900|2,2025-11-10,880|2,2025-11-17,910|1,2025-11-03,120"
    )
    [warning] = take("history", file, dry_run=True).warnings
    take("history", file)
    learned = stored(agencies.get, ELM).learned["food"].stated_mean
    assert f'"Elm Shelter" jumps from 100 to {learned:g} lb' in warning


NOTED = "Site,Average Demand,StDev,,Demand == the number of clients on a visit|Fern,40,4,,"


@pytest.mark.parametrize(
    "file",
    [NOTED, "Agency,Avg. Households,SD Households|Fern,40,4", "Agency,Mean,SD|Fern,40 people,4"],
)
def test_counts_of_people_are_turned_into_food(take, stored, file):
    take("agencies", sheet(file), SheetOptions(per_person=12))
    food = stored(agencies.get, "fern").demand["food"]
    assert (food.stated_mean, food.stated_sd) == (480, 48)


def test_a_remark_that_the_figures_count_people_is_noticed_and_stops_nothing(take):
    summary = take("agencies", sheet(NOTED))
    assert (summary.counts_people, summary.preview[0]["mean"]) == (True, 40)
    assert not take("agencies", "Agency,Usual,Households\nIvy,400,40").counts_people


def test_weights_are_never_multiplied_as_if_they_were_people(take):
    with pytest.raises(InvalidError, match="in lb, not people"):
        take("agencies", "Agency,Usual (lb)\nFern,400", SheetOptions(per_person=12))


def test_an_agency_with_no_amounts_goes_on_no_route_until_history_gives_it_an_estimate(
    take, stored
):
    take("agencies", "Agency,Address,City,Zip\nFern Pantry,1 A St,Town,14901")
    assert stored(agencies.get, "fern-pantry").needs_estimate
    route = "Route,Stops\nNorth,Ash Pantry; Fern Pantry"
    with pytest.raises(InvalidError, match="Fern Pantry needs an estimate"):
        take("routes", route, dry_run=True)
    take("history", "Agency,2025-11-03,2025-11-10,2025-11-17\nFern Pantry,70,800,80")
    assert stored(agencies.get, "fern-pantry").demand["food"].stated_mean == 80
    assert take("routes", route).created == 1


def test_sheets_that_still_name_a_merged_agency_reach_the_one_that_it_became(bank, read, stored):
    merge(bank, ELM, ASH)
    assert "was merged" in read("agencies", "Id,Agency,Usual|2,Elm Shelter,80")[1]
    assert [each.id for each in stored(agencies.listing)] == [ASH, OAK]
    assert read("routes", "Route,Stops|North,Elm Shelter; 3")[0] == {"North": ASH + OAK}
    file = "Agency id,Agency,Date,Requested|2,Elm Shelter,2025-11-03,90"
    assert read("history", file)[0] == {(ASH, "food", 3): 90}
