"""A phone's refresh."""

from datetime import timedelta

import pytest

from tests.sample import fixed, pickup


@pytest.fixture
def phone(api):
    token = api.add_driver("van")["token"]
    api.add_driver("other")
    api.add_route("mine", {"a": fixed(100), "b": fixed(100)}, driver="van", typical_supply=150)
    api.add_route("theirs", {"c": fixed(100)}, driver="other")
    with api.with_token(token) as phone:
        yield phone


@pytest.fixture
def has_changed(phone):
    """Whether a refresh brings anything that the one before did not."""
    tags = [phone.get("/phone").headers["ETag"]]

    def has_changed():
        reply = phone.get("/phone", headers={"If-None-Match": tags[-1]})
        tags.append(reply.headers["ETag"])
        return {200: True, 304: False}[reply.status_code]

    return has_changed


def days_ago(bank, days):
    return str(bank.today() - timedelta(days=days))


def test_a_refresh_holds_the_drivers_routes_and_runs_and_nobody_elses(api, bank, phone):
    for route in ("mine", "theirs"):
        for age in (0, 1, 5, 40):
            api.record(route, pickup(age), pickup(1), day=days_ago(bank, age))
    refresh = phone.ok("GET", "/phone")
    (route,) = refresh["routes"]
    assert (route["id"], route["own"], route["typical_supply"]) == ("mine", True, {"food": 150})
    assert [run["events"][0]["amount"] for run in refresh["runs"]] == [1, 0]
    last = api.run("mine", days_ago(bank, 5))["events"][-1]["id"]
    earlier = {"route": "mine", "date": days_ago(bank, 5), "count": 2, "last_event": last}
    assert refresh["earlier_runs"] == [earlier]


def test_a_refresh_is_empty_until_something_changes(api, bank, has_changed):
    today = days_ago(bank, 0)
    assert not has_changed()
    api.record("theirs", pickup(1), day=today)
    assert not has_changed()
    api.record("mine", pickup(1), day=today)
    assert [has_changed(), has_changed()] == [True, False]
    api.ok("PUT", f"/route/mine/run/{today}/call/a", {"demand": 5})
    assert [has_changed(), has_changed()] == [True, False]


def test_a_tables_tag_changes_only_with_the_table(api, phone):
    def tag():
        return phone.ok("GET", "/phone")["routes"][0]["table"]

    before = tag()
    api.add_agency("a", fixed(100), notes="Side door")
    assert tag() == before
    api.add_agency("a", fixed(90))
    assert tag() != before


def test_a_stand_in_has_the_route_for_their_date_only(api, bank, phone):
    tomorrow = days_ago(bank, -1)
    api.ok("PUT", f"/route/theirs/run/{tomorrow}/driver", {"driver": "van"})
    _, covered = phone.ok("GET", "/phone")["routes"]
    assert (covered["own"], [day["date"] for day in covered["days"]]) == (False, [tomorrow])


def test_a_run_stays_with_the_phone_that_began_it(api, bank, phone):
    today = days_ago(bank, 0)
    phone.record("mine", pickup(1), day=today)
    api.add_route("mine", ["a", "b"], driver="other")
    (route,) = phone.ok("GET", "/phone")["routes"]
    assert (route["own"], [day["date"] for day in route["days"]]) == (False, [today])
    assert phone.get(f"/route/mine/run/{days_ago(bank, -1)}").status_code == 403
