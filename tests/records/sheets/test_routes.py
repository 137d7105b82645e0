from datetime import date

import pytest

from records.sheets.schedules import read_schedule
from tests.records.sheets.files import faults, places, routes


@pytest.mark.parametrize(
    "file",
    [
        'Route,Agency\nNorth,Oak Hall\nNorth,"Elm Court, East"\nnorth,Mill Street',
        'Route,Stop\nNorth,Oak Hall\n,"Elm Court, East"\n,Mill Street',
        "Route,Stop,Agency\nNorth,10,mill\nNorth,1,oak\nNorth,2,elm",
        'Route,Stops\nNorth,"Oak Hall; Elm Court, East; Mill Street;"',
        'Route,Stops\nNorth,"Oak Hall, Elm Court, East, Mill Street"',
        'Route,Stops\nNorth,"Oak Hall\nElm Court, East\nMill Street"',
        "Route,Stops\nNorth,oak -> elm -> mill",
    ],
    ids=["rows", "named once", "numbered", "semicolons", "commas", "lines", "arrows"],
)
def test_stops_come_in_order_however_they_are_listed(file):
    [north] = routes(file)
    assert (north.id, north.stops) == ("north", ("oak", "elm", "mill"))


def test_a_routes_details_need_be_written_only_once():
    north, south = routes(
        "Route,Agency,Driver,Donors,Load (kg),Increment,Days\n"
        'North,oak,Driver 1,"Market, Inc., Bakery",100,5 lb,\nNorth,mill,,Dairy,,,Mon\nSouth,oak\n'
    )
    assert north.driver.name == "Driver 1"
    assert [donor.name for donor in north.donors] == ["Market, Inc.", "Bakery", "Dairy"]
    assert (north.load, north.increment) == (220.46, 5)
    assert north.schedule.rule == "FREQ=WEEKLY;BYDAY=MO"
    assert (south.driver, south.donors, south.load, south.schedule) == (None, {}, None, None)


def test_every_bad_row_is_named_at_once():
    assert places(
        routes,
        "Route,Order,Agency,Load,Increment\nNorth,1,oak,500,\nNorth,2,nowhere,,\nNorth,3,oak,,\n"
        "North,3,mill,,\nNorth,4,elm,600,\nSouth,1,oak,,0\n",
    ) == [(3, "Agency"), (4, "Agency"), (5, "Order"), (6, "Load"), (7, "Increment")]


def test_a_cell_cannot_hold_more_stops_than_a_route():
    assert "1 to 100" in faults(routes, "Route,Stops\nNorth," + "oak;" * 101)[0].detail


@pytest.mark.parametrize(
    ("words", "days_in_june"),
    [
        ("Mondays", [1, 8, 15, 22, 29]),
        ("every Thu & Tues.", [2, 4, 9, 11, 16, 18, 23, 25, 30]),
        ("Sat-Mon from 20 June 2026", [20, 21, 22, 27, 28, 29]),
        ("weekdays starting 2026-06-25", [25, 26, 29, 30]),
        ("every other Tuesday from 5/26/2026", [9, 23]),
        ("second Tuesday", [9]),
        ("2x/week Tue, Thu from 2026-06-22", [23, 25, 30]),
        ("Tuesdays 9am", [2, 9, 16, 23, 30]),
        ("Tuesday's, 9:30 - 11 a.m.", [2, 9, 16, 23, 30]),
        ("Tue mornings from 9 to noon", [2, 9, 16, 23, 30]),
        ("T/Th from 2026-06-22", [23, 25, 30]),
        ("TTh 9-11 from 2026-06-22", [23, 25, 30]),
        ("M-W-F from 2026-06-22", [22, 24, 26, 29]),
        ("MTWRF from 2026-06-24", [24, 25, 26, 29, 30]),
        ("Mon—Wed from 2026-06-22", [22, 23, 24, 29, 30]),
        ("week days from 2026-06-26", [26, 29, 30]),
        ("Tuesday (1st & 3rd)", [2, 16]),
        ("every 2 weeks on Tue starting June 9, 2026", [9, 23]),
        ("Mon except 2026-06-08, June 15, 2026 plus 2026-06-16", [1, 16, 22, 29]),
        ("every second Tuesday of the month", [9]),
        ("1st and 3rd Wednesday, last Friday", [3, 17, 26]),
        ("FREQ=MONTHLY;BYMONTHDAY=15", [15]),
    ],
)
def test_a_schedule_in_words_gives_its_days(words, days_in_june):
    days = read_schedule(words, None).dates(date(2026, 6, 1), date(2026, 6, 30))
    assert [day.day for day in days] == days_in_june


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("every other Tuesday", "first date"),
        ("every second Tuesday", "two things"),
        ("every 2nd Tuesday from 2026-06-02", "two things"),
        ("monthly on Tuesday", "not a schedule"),
        ("first day of the month", "not a schedule"),
        ("every other day from 2026-06-02", "not a schedule"),
        ("Mon except holidays", "not a schedule"),
        ("weekly", "not a schedule"),
        ("T-Th", "two things"),
        ("S", "not a schedule"),
        ("Mon?", "not a schedule"),
        ("Tue or Thu", "not a schedule"),
        ("Tue 2", "not a schedule"),
        ("FREQ=HOURLY", "once a day"),
    ],
)
def test_a_schedule_that_leaves_doubt_is_refused(words, cause):
    with pytest.raises(ValueError, match=cause):
        read_schedule(words, None)
