"""A run keeps the driver, stops and categories that it had."""

from datetime import timedelta

import pytest

from records.runs import intake
from tests.sample import DAY, delivery, event, fixed, pickup


@pytest.fixture
def phone(api):
    token = api.add_driver("van")["token"]
    api.add_driver("spare")
    api.add_route("r", {"a": fixed(100), "b": fixed(100), "c": fixed(100)}, driver="van")
    api.add_agency("d", fixed(100))
    with api.with_token(token) as phone:
        yield phone


@pytest.fixture
def today(bank):
    return str(bank.today())


@pytest.mark.parametrize("ending", [[], [event("skip", agency="c")]])
def test_a_stop_that_the_truck_ran_out_before_counts_as_zero(api, phone, today, ending):
    served = pickup(200), delivery("a", 100, 100), delivery("b", 100, 100)
    phone.record("r", *served, day=today)
    assert api.run("r", today)["categories"]["food"]["min_fill_rate"] == 1
    phone.record("r", *ending, event("finish"), day=today)
    run = api.run("r", today)
    food = run["categories"]["food"]
    assert (food["min_fill_rate"], food["went_without"]) == (0, {"c": 100})
    assert run["unserved"] == {"c": "ran_out"}


def test_an_edit_changes_nothing_of_a_past_run_even_if_nobody_finished_it(api, phone):
    api.record("r", pickup(300), delivery("b", 100, 100))
    before = api.run("r")
    api.add_route("r", ["d", "a"], driver="spare")
    api.add_agency("a", {"food": fixed(1), "meat": fixed(1)})
    assert api.run("r") == before
    assert (before["driver"], before["stops"]) == ("van", ["a", "b", "c"])


def test_a_run_under_way_follows_an_edit_only_for_the_stops_to_come(api, phone, today):
    phone.record("r", pickup(300), delivery("a", 100, 100), day=today)
    api.add_route("r", ["c", "d"], driver="spare")
    run = api.run("r", today)
    assert (run["stops"], run["remaining"], run["flags"]) == (["a", "c", "d"], ["c", "d"], [])
    assert run["driver"] == "van"
    assert phone.ok("GET", "/route/r/policy", date=today)["stops"] == ["a", "c", "d"]


def test_a_stop_removed_while_the_phone_was_offline_is_no_error(api, phone, today):
    phone.record("r", pickup(300), day=today)
    api.add_route("r", ["a", "c"], driver="spare")
    assert phone.record("r", delivery("b", 100, 100), day=today) == ["stored"]
    run = api.run("r", today)
    assert (run["stops"], run["flags"]) == (["a", "b", "c"], [])


def test_a_run_that_is_held_follows_no_edit(api, bank, phone, today):
    phone.record("r", pickup(300), day=today)
    with bank.edit() as db:
        intake.hold_as_they_are(db, ["r"])
    api.add_route("r", ["d"])
    assert api.run("r", today)["remaining"] == ["a", "b", "c"]


def test_a_date_to_come_is_stored_and_flagged_and_teaches_nothing(api, bank, phone):
    for day in ("2062-03-10", str(bank.today() + timedelta(days=1))):
        assert phone.record("r", pickup(150), delivery("a", 150, 150), day=day) == ["stored"] * 2
        assert {flag["code"] for flag in api.run("r", day)["flags"]} == {"future_date"}
    assert api.add_agency("a", fixed(100))["learned"] == {}


def test_a_run_under_the_wrong_date_is_moved_whole_and_then_teaches(api, phone):
    wrong = "2062-03-10"
    phone.record("r", pickup(150), delivery("a", 150, 140), day=wrong)
    run = api.ok("POST", f"/route/r/run/{wrong}/move", {"to": DAY})
    assert (run["categories"]["food"]["delivered"], run["flags"]) == (140, [])
    assert [each["driver"] for each in run["events"]] == ["van", "van"]
    left = api.run("r", wrong)
    assert (left["categories"]["food"]["picked_up"], len(left["events"])) == (0, 4)
    assert api.add_agency("a", fixed(100))["learned"]["food"]["mean"] > 100
    assert api.ok("GET", "/change")["items"][0]["summary"] == (
        f"Moved the entries of R from {wrong} to {DAY}."
    )


@pytest.mark.parametrize(
    ("to", "status", "cause"),
    [
        ("2062-01-01", 422, "has not come"),
        (DAY, 422, "Choose another"),
        ("2026-03-11", 409, "already"),
    ],
)
def test_a_move_that_cannot_be_right_is_refused(api, phone, to, status, cause):
    api.record("r", pickup(1))
    api.record("r", pickup(2), day="2026-03-11")
    reply = api.post(f"/route/r/run/{DAY}/move", json={"to": to})
    assert (reply.status_code, cause in reply.text, len(api.run("r")["events"])) == (
        status,
        True,
        1,
    )


def test_a_flag_names_its_agency_and_can_be_marked_as_fine(api, phone):
    extra = delivery("a", 10, 20)
    api.record("r", pickup(300), extra)
    verdict = {"event": extra["id"], "code": "more_than_requested"}
    api.ok("POST", f"/route/r/run/{DAY}/flags", verdict)
    run = api.run("r")
    assert (run["flags"], [flag["agency"] for flag in run["accepted_flags"]]) == ([], ["a"])
    api.ok("POST", f"/route/r/run/{DAY}/flags", verdict | {"fine": False})
    assert len(api.run("r")["flags"]) == 1
    assert [change["by"] for change in api.ok("GET", "/change")["items"]] == [
        "FAIRSTOP_ADMIN_TOKEN"
    ] * 2


def test_proof_of_delivery_comes_back_as_it_was_sent(api, phone):
    proof = {"received_by": "The cook", "temperature": -4, "temperature_unit": "F", "note": "=1"}
    sent = delivery("a", 1, 1, category="food", **proof)
    assert phone.record("r", sent, sent) == ["stored", "duplicate"]
    assert api.run("r")["events"] == [sent | {"driver": "van"}]
