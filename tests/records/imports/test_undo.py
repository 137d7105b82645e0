import random
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest
from sqlalchemy import select

from policy_tables import Demand
from records import reports
from records.advice import tables
from records.errors import NotFoundError
from records.imports import journal, undo_import
from records.learning import history, refit, removed_visits
from records.mending import merge
from records.network import agencies, changes, drivers, plans, routes
from records.network.undoing import LaterEditsError
from records.runs import intake
from records.runs.events import Delivery, Finish, Pickup
from records.storage import schema

pytestmark = pytest.mark.usefixtures("three")
DAY = date(2025, 11, 3)

# These only count what has happened, or follow from the rest.
LOGS = {"changes", "edition", "imports", "jobs", "last_versions", "route_tables"}
COUNTERS = {"revision", "plan_revision", "table_version", "job_id"}


def drive(bank, day, demand):
    common = {"at": datetime(2025, 11, 3, 15, tzinfo=UTC), "category": "food"}
    events = [
        Pickup(id="load", amount=150, **common),
        Delivery(id="ash", agency="1", demand=demand, amount=80, **common),
        Delivery(id="elm", agency="2", demand=90, amount=70, **common),
        Finish(id="end", at=common["at"]),
    ]
    assert {each.status for each in intake.record(bank, "north", day, events)} == {"stored"}


def everything(bank):
    """Every table, whoever added it, with the report, the replay's beliefs and the advice."""
    with bank.read() as db:
        rows = {
            name: sorted(
                map(repr, db.execute(select(*(c for c in table.c if c.name not in COUNTERS))))
            )
            for name, table in schema.metadata.tables.items()
            if name not in LOGS
        }
        beliefs = refit.Beliefs(db, ["1", "2", "3"])
        believed = [beliefs.before(day, key) for day in (DAY, date.max) for key in "123"]
        plan = plans.get(db, "north").tag
    advice = tables.current(bank, "north").read().to_dict() | {"version": 0}
    return rows, believed, plan, advice, reports.report(bank, DAY, DAY + timedelta(days=30))


def random_sheet(chance):
    def some(*names):
        return chance.sample(names, chance.randint(1, len(names)))

    def amount():
        return chance.choice([40, 90, 120, 400])

    old = ["Ash Pantry", "Elm Shelter", "Oak Kitchen"]
    kind = chance.choice(["agencies", "routes", "history"])
    if kind == "agencies":
        rows = ["Agency,Category,Usual,Town,Hours"] + [
            f"{name},{chance.choice(['food', 'meat'])},{chance.choice([amount(), ''])},"
            f"T{amount()},Mon 9-5"
            for name in some(*old, "Fern", "Ivy", "Yew")
        ]
    elif kind == "routes":
        rows = ["Route,Stop,Driver,Days,Load,Donation"]
        for name in some("North", "South"):
            details = f"Driver {amount()},{chance.choice(['Mon', 'Fri'])},{amount()}"
            rows += [f"{name},{stop},{details}," for stop in some(*old)]
            rows += [f"{name},Pickup: {name} market {chance.randint(1, 2)},{details},{amount()}"]
    else:
        rows = ["Agency,Date,Requested"] + [
            f"{name},{DAY + timedelta(weeks=week)},{amount()}"
            for name in some(*old, "Yew")
            for week in some(0, 1, 2, 3)
        ]
    return kind, "\n".join(rows)


@pytest.fixture
def north(bank, take):
    """A food bank with a past, a run that nothing has been learned from yet, and loose ends."""
    take("agencies", "Agency,Town,Usual\nYew,Exampleton,\nIvy,,30")
    take("routes", "Route,Stops,Driver,Days\nNorth,1; Pickup: North market 1; 2,Driver 40,Mon")
    take("history", f"Agency,Date,Requested\n1,{DAY},130\n3,{DAY},60")
    drive(bank, DAY + timedelta(weeks=1), 170)
    with bank.edit() as db:
        agencies.archive(db, "ivy")


@pytest.mark.parametrize("seed", range(8))
def test_importing_and_then_undoing_leaves_everything_as_it_was(bank, take, north, seed):
    chance, done = random.Random(seed), []
    for _ in range(4):
        before = everything(bank)
        done.append((take(*random_sheet(chance)).id, before))
    for import_id, before in reversed(done):
        assert undo_import(bank, import_id).kept == ()
        assert everything(bank) == before


def edit(bank, key, **changed):
    with bank.read() as db:
        agency = agencies.get(db, key)
    merge.save_agency(bank, replace(agency, **changed))


def usual(stored, key):
    return stored(agencies.get, key).demand["food"].stated_mean


def test_a_later_edit_of_another_field_simply_stays(bank, take, stored):
    done = take("agencies", "Agency,Usual\nAsh Pantry,120")
    edit(bank, "1", phone="555-0100")
    undo_import(bank, done.id)
    assert (usual(stored, "1"), stored(agencies.get, "1").phone) == (100, "555-0100")


@pytest.mark.parametrize(("choice", "ash", "count"), [("keep", 130, 4), ("discard", 100, 3)])
def test_later_edits_are_named_and_the_dispatcher_chooses(bank, take, stored, choice, ash, count):
    done = take("agencies", "Agency,Usual\nAsh Pantry,120\nElm Shelter,120\nFern,20")
    edit(bank, "1", demand={"food": Demand.fixed(130)})
    edit(bank, "fern", notes="Back door")
    with pytest.raises(LaterEditsError) as refusal:
        undo_import(bank, done.id)
    assert refusal.value.edits == (
        'The agency "Ash Pantry" was edited since: estimate.',
        'The agency "Fern" was edited since: notes.',
    )
    assert usual(stored, "2") == 120
    undo_import(bank, done.id, choice)
    assert (usual(stored, "1"), usual(stored, "2"), len(stored(agencies.listing))) == (
        ash,
        100,
        count,
    )


def test_what_is_in_use_stays_whatever_is_chosen(bank, take, stored, three):
    done = take("routes", "Route,Stops,Driver\nNorth,1; 2,Driver 1\nSouth,3,Driver 2")
    drive(bank, DAY, 100)
    assert undo_import(bank, done.id, "discard").kept == (
        'The route "North" has been on a run, so it cannot be removed.',
        'The driver "Driver 1" is on the route North, so it cannot be removed.',
    )
    assert [each.id for each in stored(drivers.listing)] == ["driver-1"]
    undo_import(bank, three.id, "discard")
    assert [each.id for each in stored(agencies.listing)] == ["1", "2"]


def test_undoing_history_leaves_no_agency_on_a_route_without_an_estimate(bank, take, stored):
    take("agencies", "Agency,Town\nFern,Exampleton")
    done = take("history", f"Agency,Date,Requested\nFern,{DAY},80")
    take("routes", "Route,Stops\nNorth,Fern")
    with pytest.raises(LaterEditsError, match='"Fern" is on the route North'):
        undo_import(bank, done.id)
    undo_import(bank, done.id, "discard")
    assert (usual(stored, "fern"), stored(history.of_agency, "fern")) == (80, {})


def test_a_route_is_not_put_back_with_an_agency_that_has_been_archived(bank, take, stored):
    take("routes", "Route,Stops\nNorth,1; 2")
    done = take("routes", "Route,Stops\nNorth,1; 3")
    with bank.edit() as db:
        agencies.archive(db, "2")
    assert "no longer in use" in undo_import(bank, done.id, "discard").kept[0]
    assert stored(routes.get, "north").stops == ("1", "3")


@pytest.mark.parametrize(("choice", "meanwhile"), [("keep", [130, 131]), ("discard", [110])])
def test_visits_that_a_later_import_changed_can_be_undone_in_any_order(
    bank, take, stored, choice, meanwhile
):
    def visits(*amounts):
        rows = (f"1,{DAY + timedelta(weeks=at)},{each}" for at, each in enumerate(amounts))
        return take("history", "\n".join(["Agency,Date,Requested", *rows])).id

    def requests():
        return [each.amount for each in stored(history.of_agency, "1")["food"]]

    _, second, third = visits(110), visits(120, 121, 122), visits(130, 131)
    with pytest.raises(LaterEditsError, match='"Ash Pantry" asked for on 2025-11-03 and 1 more'):
        undo_import(bank, second)
    undo_import(bank, second, choice)
    assert requests() == meanwhile
    undo_import(bank, third)
    assert requests() == [110]
    assert stored(agencies.get, "1").believed["food"].stated_mean == 103  # (2.8 × 100 + 110) / 3.8


def test_a_route_that_is_imported_again_never_reuses_a_tables_version(bank, take):
    done = take("routes", "Route,Stops\nNorth,1; 2")
    first = tables.current(bank, "north").version
    undo_import(bank, done.id)
    take("routes", "Route,Stops\nNorth,3")
    assert tables.current(bank, "north").version > first


def test_an_undo_leaves_a_trace_and_a_second_one_does_nothing(bank, take, stored):
    done = take("agencies", "Agency,Usual\nFern,20", filename="spring.csv")
    undo_import(bank, done.id)
    take("agencies", "Agency,Usual\nFern,20")
    undo_import(bank, done.id)
    assert usual(stored, "fern") == 20
    assert [bool(each.undone_at) for each in stored(journal.listing)] == [False, True, False]
    assert (
        stored(changes.listing)[1].summary
        == "Undid the import of agencies from spring.csv (1 new, 0 changed)."
    )


def test_a_removed_visit_is_not_learned_from_and_can_be_put_back(bank, stored, north):
    refit.refit(bank, ["1"])
    before, recorded = everything(bank), DAY + timedelta(weeks=1)
    removed_visits.set_removed(bank, "1", recorded, removed=True)
    assert stored(agencies.get, "1").believed["food"].stated_mean == 108  # (2.8 × 100 + 130) / 3.8
    removed_visits.set_removed(bank, "1", DAY, "food", removed=True)
    assert stored(agencies.get, "1").learned == {}
    assert "Removed the request for 130 lb of food" in stored(changes.listing)[0].summary
    assert everything(bank)[0]["events"] == before[0]["events"]
    for day in (DAY, recorded):
        removed_visits.set_removed(bank, "1", day, removed=False)
    assert everything(bank) == before
    with pytest.raises(NotFoundError, match="Ash Pantry has no request for meat"):
        removed_visits.set_removed(bank, "1", DAY, "meat", removed=True)


def test_a_removal_outlasts_a_second_import_but_not_the_undoing_of_its_visit(bank, take, stored):
    file = f"Agency,Date,Requested\n1,{DAY},130"
    done = take("history", file)
    removed_visits.set_removed(bank, "1", DAY, removed=True)
    assert "stay removed" in take("history", file).warnings[0]
    undo_import(bank, done.id)
    take("history", file)
    assert len(stored(history.of_agency, "1")["food"]) == 1


def test_an_undo_can_be_repeated_for_what_was_in_use_and_for_nothing_else(bank, take, stored):
    done = take("agencies", "Agency,Usual\nFern,20\nYew,30")
    route = take("routes", "Route,Stops\nNorth,Fern")
    assert undo_import(bank, done.id, "keep").can_undo
    take("agencies", "Agency,Usual\nYew,30")
    undo_import(bank, route.id)
    assert not undo_import(bank, done.id).can_undo
    assert [each.id for each in stored(agencies.listing)] == ["1", "2", "3", "yew"]
