import csv
import io
from contextlib import closing
from dataclasses import replace
from datetime import UTC, date, datetime

import pytest

from policy_tables import Demand
from records.food_bank import FoodBank
from records.imports import import_sheet
from records.imports.exports import export
from records.learning import history
from records.network import agencies, donors, drivers, routes
from records.network.agencies import Agency
from records.network.donors import Donor
from records.network.drivers import Driver
from records.network.routes import Route
from records.places.hours import Hours
from records.runs import intake
from records.runs.events import Delivery, Pickup, Void
from records.schedules.rule import Schedule

KINDS = ["agencies", "routes", "history"]
DAY = date(2025, 11, 3)
AT = datetime(2025, 11, 3, 15, 5, tzinfo=UTC)
SHAPES = {
    "food": Demand.gamma(1300.125, 0.1 + 0.2),
    "Meat": Demand.normal(20, 30, 0.25),
    "eggs": Demand.gamma(5, 1, 1 / 3),
    "milk": Demand.discrete([30, 0, 1e-5], [0.5, 1 / 6, 1 / 3]),
    "rice": Demand.fixed(0),
}
NAMES = [
    "=1+1",
    "'=1",
    "-",
    'Oak, "East"; Rear',
    "Total",
    "North County",
    "Twin",
    "Twin",
    "7",
    "Pickup: 东方",
]
IDS = ["Formula_1", "a", "A", "007", "total", "7", "twin", "twin-2", "1e5", "2025-11-03"]


@pytest.fixture
def full(bank):
    place = {
        "address": "1 A St\nTown, MA 02134",
        "town": "Town",
        "phone": "+1 555 0100",
        "notes": "Ring;  twice\n\n@dock",
        "latitude": 42.123456789012344,
        "longitude": -71.5,
        "hours": Hours.parse("Mon-Fri 9-12, 1-5; Sat 9-noon"),
        "stop_minutes": 35,
    }
    contact = {"email": "+o'dock@example.org", "language": "es"}
    with bank.edit() as db:
        for key, name in zip(IDS, NAMES, strict=True):
            agencies.save(db, Agency(key, name, {"food": Demand.gamma(80, 8)}))
        agencies.save(db, Agency("all", "Every shape", SHAPES, pinned=True, **place, **contact))
        agencies.save(db, Agency("new", "Sampleville", {}), may_need_estimate=True)
        donors.save(db, Donor("Big", "Market, Deli; Bakery", donation=SHAPES, **place))
        for key in ("d1", "d2"):
            donors.save(db, Donor(key, "Twin"))
            drivers.save(db, Driver(key, "@Driver", phone=f"555-010{key[1]}"))
        for route in [
            Route("N_1", "Total", tuple(IDS), 0.5, 250.5, ("d2", "Big", "d1"), "d1",
                  Schedule.parse("DTSTART:20260106 FREQ=WEEKLY;INTERVAL=2;BYDAY=TU,TH "
                                 "EXDATE:20261222,20260120 RDATE:20261223"),
                  {"Big": "007", "d1": "007"}),
            Route("s", "Total", ("all", "a"), 1, {"food": 1300, "Meat": 0.125}, ("Big",), "d2",
                  Schedule.parse("FREQ=MONTHLY;BYMONTHDAY=15,-1 EXDATE:20260115"), {"Big": "a"}),
            Route("plain", "Monday", ("7",)),
        ]:  # fmt: skip
            routes.save(db, route)
    file = f"Fairstop id,Date,Requested,Delivered\nall,{DAY},1.5,\ntotal,{DAY},,70\ntwin-2,{DAY},0,"
    import_sheet(bank, "history", file.encode())
    common = {"at": AT, "category": "food"}
    events = [
        Pickup(id="p", amount=300, donor="Big", temperature=38, temperature_unit="F", **common),
        Delivery(id="slip", agency="a", demand=9, amount=9, **common),
        Void(id="v", at=AT, event="slip"),
        Delivery(
            id="d",
            agency="all",
            demand=120,
            amount=100,
            received_by="Desk",
            note="=Thanks",
            **common,
        ),
    ]
    assert {each.status for each in intake.record(bank, "s", DAY, events)} == {"stored"}


def records(bank):
    with bank.read() as db:
        sites = [
            replace(each, learned={}) for kind in (agencies, donors) for each in kind.listing(db)
        ]
        requests = history.of_agencies(db, [*IDS, "all"])
        return (
            sites,
            drivers.listing(db),
            [replace(each, job=None) for each in routes.listing(db)],
            {
                key: [(r.date, r.amount, r.source == "delivered") for r in each["food"]]
                for key, each in requests.items()
            },
        )


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_what_goes_out_comes_back_unchanged_here_and_the_same_elsewhere(bank, full, tmp_path, form):
    files = {kind: export(bank, kind, form).content for kind in KINDS}
    before = records(bank)
    again = [import_sheet(bank, kind, file) for kind, file in files.items()]
    assert [(each.created, each.updated, each.unchanged) for each in again] == [
        (0, 0, 12),
        (0, 0, 3),
        (0, 0, 3),
    ]
    with closing(FoodBank(f"sqlite:///{tmp_path}/empty.db")) as empty:
        for kind, file in files.items():
            import_sheet(empty, kind, file)
        assert records(empty) == records(bank) == before


def test_each_pickup_and_delivery_that_stands_is_one_dated_row(bank, full):
    def rows(*dates):
        text = export(bank, "entries", "csv", *dates).content.decode("utf-8-sig")
        return [{k: v for k, v in row.items() if v} for row in csv.DictReader(io.StringIO(text))]

    common = {
        "Date": "2025-11-03",
        "Time": "09:05",
        "Route": "Total",
        "Route id": "s",
        "Driver": "'@Driver",
        "Category": "food",
    }
    pickup = {
        "Entry": "pickup",
        "Entry id": "p",
        "Donor": "Market, Deli; Bakery",
        "Donor id": "Big",
        "Amount (lb)": "300",
        "Temperature": "38",
        "Temperature unit": "F",
    }
    delivery = {
        "Entry": "delivery",
        "Entry id": "d",
        "Agency": "Every shape",
        "Agency id": "all",
        "Requested (lb)": "120",
        "Amount (lb)": "100",
        "Received by": "Desk",
        "Note": "'=Thanks",
    }
    assert rows(DAY, DAY) == [common | pickup, common | delivery]
    assert rows(date(2025, 11, 4)) == []


def test_an_exported_workbooks_three_decimals_are_never_thousands(bank, three, take):
    take("routes", "Route,Agency,Load\nNorth,1,food: 1.125")
    assert take("routes", export(bank, "routes", "xlsx").content).unchanged == 1
