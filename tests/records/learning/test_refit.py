from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest
from sqlalchemy import event

from policy_tables import Demand
from records.learning import history
from records.learning.fit import fit
from records.learning.refit import Beliefs, refit
from records.network import agencies, routes
from records.network.agencies import Agency
from records.network.routes import Route
from records.runs import intake
from records.runs.events import Delivery, Skip, Void
from records.storage import schema

ESTIMATE = Demand.gamma(80, 20)
DAY = date(2026, 3, 2)
WEEK = timedelta(weeks=1)
AT = datetime(2026, 3, 2, 15, tzinfo=UTC)


@pytest.fixture(autouse=True)
def north(bank):
    with bank.edit() as db:
        agencies.save(db, Agency("oak", "Oak Hall", {"food": ESTIMATE}))
        agencies.save(db, Agency("mill", "Mill Street", {"food": ESTIMATE}))
        routes.save(db, Route("north", "North", ("oak", "mill")))


def delivery(event_id, demand, agency="oak", **more):
    return Delivery(
        id=event_id, at=AT, category="food", amount=1, agency=agency, demand=demand, **more
    )


def void(event_id, undone):
    return Void(id=event_id, at=AT, event=undone)


def record(bank, *events, day=DAY):
    receipts = intake.record(bank, "north", day, events)
    assert {receipt.status for receipt in receipts} == {"stored"}


def import_weekly(bank, amounts, first=DAY):
    days = (first + WEEK * number for number in range(len(amounts)))
    row = {"agency_id": "oak", "category": "food", "delivered": False}
    rows = [row | {"date": day, "amount": each} for day, each in zip(days, amounts, strict=True)]
    with bank.write() as db:
        db.execute(schema.history.insert(), rows)


def requests(bank):
    with bank.read() as db:
        return [request.amount for request in history.of_agency(db, "oak").get("food", [])]


def oak_refitted(bank):
    refit(bank, ["oak", "mill"])
    with bank.read() as db:
        return agencies.get(db, "oak")


@pytest.mark.parametrize(
    ("events", "counted"),
    [
        ([delivery("a", 0)], [0]),
        ([Skip(id="a", at=AT, agency="oak")], []),
        ([delivery("a", 90), void("b", "a")], []),
        ([delivery("a", 90), void("b", "a"), void("c", "b")], [90]),
        ([delivery("a", 900), delivery("b", 90, replaces="a")], [90]),
        ([delivery("a", 90), delivery("b", 90, agency="mill", replaces="a")], []),
        ([delivery("a", 90), delivery("b", 30)], [90]),
    ],
    ids=["zero", "skip", "void", "void undone", "corrected", "wrong agency", "topped up"],
)
def test_only_requests_that_stand_are_learned_from(bank, events, counted):
    record(bank, *events)
    assert requests(bank) == counted


def test_a_visit_both_imported_and_recorded_counts_once_as_recorded(bank):
    import_weekly(bank, [100, 110])
    record(bank, delivery("a", 90))
    assert requests(bank) == [90, 110]


def test_a_new_fit_queues_the_routes_that_visit_the_agency(bank):
    with bank.read() as db:
        before = routes.get(db, "north").job
    record(bank, delivery("a", 120))
    assert oak_refitted(bank).believed == {"food": Demand.gamma(90.5, 24.6)}
    with bank.read() as db:
        assert routes.get(db, "north").job != before


def test_voiding_the_only_visit_brings_the_estimate_back(bank):
    record(bank, delivery("a", 120))
    assert oak_refitted(bank).learned
    record(bank, void("b", "a"))
    assert oak_refitted(bank).learned == {}


@pytest.mark.parametrize("weeks_later", [0, 30, 60, 500])
def test_time_passing_changes_no_fit_and_writes_nothing(bank, monkeypatch, weeks_later):
    amounts = [60 + (7 * number) % 50 for number in range(70)]
    import_weekly(bank, amounts, first=DAY - 69 * WEEK)
    assert oak_refitted(bank).learned == {"food": fit(amounts, ESTIMATE)}

    monkeypatch.setattr(bank, "today", lambda: DAY + weeks_later * WEEK)
    statements = []
    event.listen(bank.engine, "before_cursor_execute", lambda *call: statements.append(call[2]))
    refit(bank, ["oak", "mill"])
    assert [statement.split()[0] for statement in statements] == ["BEGIN", *["SELECT"] * 7]


def test_beliefs_before_a_date_know_nothing_of_that_date_or_later(bank):
    import_weekly(bank, [120, 100, 140])
    with bank.read() as db:
        beliefs = Beliefs(db, ["oak", "mill"])
    assert beliefs.before(DAY, "oak") == beliefs.before(DAY + WEEK, "mill") == {"food": ESTIMATE}
    assert beliefs.before(DAY + WEEK, "oak") == {"food": Demand.gamma(90.5, 24.6)}
    assert beliefs.before(DAY + 9 * WEEK, "oak") == oak_refitted(bank).believed


def test_a_pinned_estimate_is_used_while_the_fit_is_still_shown(bank):
    import_weekly(bank, [120])
    with bank.edit() as db:
        agencies.save(db, replace(agencies.get(db, "oak"), pinned=True))
    oak = oak_refitted(bank)
    with bank.read() as db:
        assert Beliefs(db, ["oak"]).before(bank.today() + WEEK, "oak") == {"food": ESTIMATE}
    assert oak.believed == {"food": ESTIMATE}
    assert oak.learned["food"].mean == 90.5


def test_beliefs_know_nothing_of_an_estimate_entered_that_day_or_later(bank):
    doubled = {"food": Demand.gamma(160, 40)}
    with bank.edit() as db:
        agencies.save(db, replace(agencies.get(db, "oak"), demand=doubled))
        beliefs = Beliefs(db, ["oak"], bank.timezone)
    assert beliefs.before(bank.today(), "oak") == {"food": ESTIMATE}
    assert beliefs.before(bank.today() + WEEK, "oak") == doubled
