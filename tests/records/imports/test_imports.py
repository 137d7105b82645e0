from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from policy_tables import Demand
from records.errors import InvalidError, StaleError
from records.imports import import_sheet
from records.learning import history
from records.network import agencies, donors, drivers, routes
from records.network.agencies import Agency
from records.network.drivers import Driver
from records.schedules.rule import Schedule
from records.sheets import template

EXAMPLES = Path(__file__).parents[3] / "examples"
KINDS = ["agencies", "routes", "history"]


@pytest.fixture
def oak(take):
    take("agencies", "Id,Agency,Mean,SD,Phone\noak,Oak Hall,80,8,555-0100\nmill,Mill St,200,40,")


def counts(summary):
    return summary.created, summary.updated, summary.unchanged


@pytest.mark.parametrize(
    ("read", "sizes"),
    [
        (lambda kind: (EXAMPLES / f"{kind}.csv").read_bytes(), [7, 2, 36]),
        (lambda kind: template(kind, "lb"), [2, 1, 2]),
    ],
    ids=["examples", "templates"],
)
def test_importing_again_changes_nothing(bank, stored, read, sizes):
    first = [counts(import_sheet(bank, kind, read(kind))) for kind in KINDS]
    before = stored(agencies.listing), stored(routes.listing)
    second = [counts(import_sheet(bank, kind, read(kind))) for kind in KINDS]
    assert first == [(size, 0, 0) for size in sizes]
    assert second == [(0, 0, size) for size in sizes]
    assert (stored(agencies.listing), stored(routes.listing)) == before


def test_a_dry_run_tells_what_would_happen_and_stores_nothing(bank, stored):
    def everything():
        listed = [stored(each.listing) for each in (agencies, routes, drivers, donors)]
        return listed, stored(history.of_agency, "example-pantry")

    for kind in KINDS:
        before = everything()
        preview = import_sheet(bank, kind, template(kind, "lb"), dry_run=True)
        assert everything() == before
        assert replace(import_sheet(bank, kind, template(kind, "lb")), id=None) == preview


def test_abc_as_the_middle_weight_imports_nothing_and_names_that_row(take, stored, oak):
    with pytest.raises(InvalidError, match=r'^row 3, Weight: "abc" is not a number[^\n]*$'):
        take("history", "Agency,Date,Weight\noak,1/15/26,80\noak,1/22/26,abc\noak,1/29/26,90")
    assert stored(history.of_agency, "oak") == {}


def test_a_refusal_while_saving_undoes_the_rows_before_it(take, stored):
    rows = [f"{name},{name}{number},5" for name in "ab" for number in range(11)]
    take("agencies", "\n".join(["Agency,Category,Mean", *rows]))
    with pytest.raises(InvalidError, match="22 categories"):
        take("routes", "Route,Stops,Driver\nGood,a,Driver 1\nBad,a; b,")
    assert stored(routes.listing) == stored(drivers.listing) == []


def test_what_a_sheet_does_not_say_stays_as_it_is_stored(take, stored, oak):
    assert counts(take("agencies", "Agency,Notes,Phone\nOak Hall,Back door,")) == (0, 1, 0)
    summary = take("agencies", "Agency,Category,Mean,SD\nOak Hall,meat,20,2")
    agency = stored(agencies.get, "oak")
    assert (agency.phone, agency.notes) == ("555-0100", "Back door")
    assert agency.demand == {"food": Demand.gamma(80, 8), "meat": Demand.gamma(20, 2)}
    assert summary.warnings[0].endswith("does not give them: food.")


def test_a_new_mean_without_a_spread_keeps_the_stored_proportion(take, stored, oak):
    assert counts(take("agencies", "Agency,Mean\nOak Hall,160\nMill St,200")) == (0, 1, 1)
    assert stored(agencies.get, "oak").demand == {"food": Demand.gamma(160, 16)}


def test_a_row_that_renames_an_agency_says_so(take, oak):
    summary = take("agencies", "Agency,Mean\nOak,80", dry_run=True)
    assert summary.warnings == ('Row 2: the agency "Oak Hall" is renamed "Oak".',)


def test_two_agencies_with_one_name_are_told_apart_only_by_id(take):
    take("agencies", "Id,Agency,Mean\n1,Food Shelf,80\n2,Food Shelf,90")
    with pytest.raises(InvalidError, match="Use its id: 1 or 2"):
        take("routes", "Route,Agency\nNorth,Food Shelf")


def test_an_archived_agency_takes_history_and_comes_back_with_its_details(bank, take, stored, oak):
    with bank.edit() as db:
        agencies.archive(db, "oak")
    assert counts(take("history", "Agency,Date,Requested\nOak Hall,2026-01-05,90")) == (1, 0, 0)
    assert "restored" in take("agencies", "Id,Agency,Mean,SD\noak,Oak Hall,70,7").warnings[0]
    assert stored(agencies.get, "oak").phone == "555-0100"


def test_an_edit_made_while_the_file_was_read_is_not_overwritten(bank, take, oak, monkeypatch):
    def someone_else_goes_first():
        monkeypatch.undo()
        with bank.edit() as db:
            agencies.save(db, Agency("oak", "Oak Hall", {"food": Demand.fixed(1)}))
        return bank.edit()

    monkeypatch.setattr(bank, "edit", someone_else_goes_first)
    with pytest.raises(StaleError):
        take("agencies", "Agency,Notes\nOak Hall,Back door")


def test_a_route_finds_its_driver_adds_its_donors_and_is_queued(bank, take, stored, oak):
    with bank.edit() as db:
        drivers.save(db, Driver("van-a", "Van A driver"))
    summary = take("routes", "Route,Stops,Driver,Donors\nNorth,Mill St; oak,van a driver,Bakery")
    north = stored(routes.get, "north")
    assert (north.stops, north.driver, north.donors) == (("mill", "oak"), "van-a", ("bakery",))
    assert summary.warnings == ('The donor "Bakery" is new.',)
    assert north.job


def test_a_route_keeps_its_holidays_and_whatever_the_sheet_lacks(bank, take, stored, oak):
    take("routes", "Route,Stops,Load,Driver\nNorth,oak,500,Driver 1")
    with bank.edit() as db:
        with_holiday = Schedule.parse("FREQ=WEEKLY;BYDAY=MO EXDATE:20261228")
        routes.save(db, replace(routes.get(db, "north"), schedule=with_holiday))
    take("routes", "Route,Stops,Days\nNorth,oak; mill,Mon and Tue")
    north = stored(routes.get, "north")
    assert (north.typical_supply, north.driver) == (500, "driver-1")
    assert north.schedule.dates(date(2026, 12, 27), date(2026, 12, 31)) == [date(2026, 12, 29)]


def test_a_corrected_amount_replaces_the_old_but_a_delivery_never_a_request(take, stored, oak):
    def visit(header, amount):
        return counts(take("history", f"Agency,Date,{header}\noak,2026-01-05,{amount}"))

    assert visit("Delivered", 60) == (1, 0, 0)
    assert visit("Requested", 90) == (0, 1, 0)
    assert visit("Delivered", 70) == (0, 0, 1)
    assert stored(history.of_agency, "oak") == {"food": [(date(2026, 1, 5), 90, "sheet")]}


def test_history_and_a_changed_estimate_are_both_learned_from_at_once(take, stored, oak):
    take("history", "Agency,Date,Requested\noak,2026-01-05,120")
    assert stored(agencies.get, "oak").believed["food"].mean == 90.5  # (2.8 × 80 + 120) / 3.8
    take("agencies", "Agency,Mean\nOak Hall,100")
    assert stored(agencies.get, "oak").believed["food"].mean == 105


def test_history_in_a_category_that_the_agency_lacks_is_pointed_out(take, oak):
    summary = take("history", "Agency,Date,Category,Requested\noak,2026-01-05,Meat,20")
    assert "no estimate for: meat" in summary.warnings[0]
