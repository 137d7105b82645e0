"""What an answer does to the advice, the phone, the paper and the dispatcher's pages."""

from datetime import timedelta

import pytest

from tests.sample import delivery, event, gamma, pickup

pytestmark = pytest.mark.usefixtures("north")


@pytest.fixture
def state(api, today):
    def state(amount, agency="birch", day=today):
        return api.ok("PUT", f"/route/north/run/{day}/stated/{agency}", {"demand": amount})

    return state


def test_a_statement_is_planned_for_as_a_gamma_around_it(api, state, today):
    api.add_route("twin", {"x": gamma(100, 40), "y": gamma(300, 30)})
    api.record("north", pickup(200), day=today)
    before = api.allocate("north", "alder", 100, date=str(today))["allocation"]
    state(300)
    after = api.allocate("north", "alder", 100, date=str(today))["allocation"]
    assert before > after == api.allocate("twin", "x", 100, supply=200)["allocation"]
    assert api.allocate("north", "alder", 100, supply=200)["allocation"] == before
    table = api.ok("GET", "/route/north/policy", date=str(today))
    assert table["categories"]["food"]["stops"][1]["distribution"] == gamma(300, 30)


def test_a_phoned_in_request_is_exact_and_wins(api, state, today):
    api.record("north", pickup(200), day=today)
    api.ok("PUT", f"/route/north/run/{today}/call/birch", {"demand": 150})
    state(300)
    assert api.allocate("north", "alder", 100, date=str(today))["allocation"] == 80


def test_a_phone_notices_a_statement_and_its_withdrawal(api, state, today):
    before = api.get("/phone")
    state(300)
    after = api.get("/phone", headers={"If-None-Match": before.headers["ETag"]}).json()["routes"][0]
    assert after["days"][0]["stated_demands"] == {"food": {"birch": 300}}
    assert after["days"][0]["table"] != after["table"]
    api.ok("DELETE", f"/route/north/run/{today}/stated/birch")
    assert api.get("/phone").json() == before.json()


def test_the_printout_has_the_statement(desk, state, today):
    state(300)
    assert "said 300" in desk.open(f"/day/{today}/print")


def test_an_agency_that_keeps_overstating_is_discounted_and_the_dispatcher_sees_it(
    api, desk, state, today
):
    for weeks, asked in [(3, 180), (2, 240), (1, 200)]:
        day = today - timedelta(weeks=weeks)
        state(2 * asked, day=day)
        api.record("north", pickup(300), delivery("birch", asked, 100), day=day)
    assert 190 < state(400)["answers"][0]["counted"]["mean"] < 230
    assert 1.7 < api.ok("GET", "/agency/birch/trust")["categories"]["food"]["ratio"] < 2
    assert "Overstates" in desk.open("/agency/birch")
    assert "Discounted" in desk.open(f"/route/north/run/{today}")


def test_stating_a_request_and_then_needing_nothing_counts_against_an_agency(api, state, today):
    for weeks in (2, 1):
        day = today - timedelta(weeks=weeks)
        state(400, day=day)
        api.record("north", event("skip", agency="birch", reason="needs_nothing"), day=day)
    assert state(400)["answers"][0]["counted"] == gamma(200, 80)


def test_the_dispatcher_sees_who_has_answered_and_whom_to_phone(api, desk, state, today):
    api.add_agency("cedar", gamma(100, 30), phone="555 0142")
    api.add_route("north", ["alder", "birch", "cedar"])
    assert "0 of 3 answered. Most worth phoning: Birch, no number on file" in desk.open()
    roll_call = state(210)
    assert (roll_call["answered"], roll_call["waiting"]) == (["birch"], ["alder", "cedar"])
    assert "1 of 3 answered: Birch. Most worth phoning: Cedar, 555 0142" in desk.open()
    page = desk.open(f"/route/north/run/{today}")
    assert "0 of 3 stops answered" in page.press("Set aside Birch")


def test_a_statement_is_refused_for_another_stop_or_category_or_too_late(api, today):
    api.add_agency("cedar", gamma(100, 30))
    stated = f"/route/north/run/{today}/stated"
    assert api.put(f"{stated}/cedar", json={"demand": 1}).status_code == 422
    assert api.put(f"{stated}/birch", json={"demand": 1, "category": "meat"}).status_code == 422
    api.record("north", pickup(300), delivery("birch", 200, 150), day=today)
    assert api.put(f"{stated}/birch", json={"demand": 1}).status_code == 409
