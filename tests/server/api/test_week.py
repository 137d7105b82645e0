from datetime import timedelta

import pytest

from tests import county
from tests.sample import fixed

MONDAYS = "FREQ=WEEKLY;BYDAY=MO"


@pytest.fixture
def days(bank):
    """Next week's, from Monday."""
    today = bank.today()
    return [str(today + timedelta(days=7 + day - today.weekday())) for day in range(7)]


@pytest.fixture
def week(api, days):
    county.add_two_villages(api)
    api.add_driver("sam")
    api.add_driver("kit")
    return lambda: api.ok("GET", "/week", date=days[3])


def test_the_week_follows_stand_ins_holidays_and_changes_for_one_date(api, week, days):
    api.add_route("north", ["n1", "n2"], driver="sam", schedule="FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR")
    api.ok("PUT", f"/route/north/run/{days[0]}/driver", {"driver": "kit"})
    api.ok("PUT", f"/holiday/{days[1]}", {"name": "Feast"})
    api.ok("POST", f"/route/north/run/{days[2]}/cancel")
    api.ok("POST", f"/route/north/run/{days[3]}/move", {"to": days[5]})
    api.ok("POST", "/agency/n1/closure", {"from": days[4], "to": days[4]})
    found = week()
    assert [(run["date"], run["status"], run["driver"], run["stops"]) for run in found["runs"]] == [
        (days[0], "goes", "kit", 2),
        (days[1], "holiday", None, 0),
        (days[2], "cancelled", None, 0),
        (days[3], "moved", None, 0),
        (days[4], "goes", "sam", 1),
        (days[5], "goes", "sam", 2),
    ]
    assert [run["date"] for run in found["runs"] if run["stand_in"]] == [days[0]]
    assert (found["holidays"], found["unrouted"]) == ({days[1]: "Feast"}, ["s1", "s2"])


def test_a_driver_or_truck_on_two_routes_at_once_is_booked_twice(api, week, days):
    api.add_route("north", ["n1"], driver="sam", truck="van", schedule=MONDAYS)
    api.add_route("south", ["s1"], driver="sam", truck="van", schedule=MONDAYS)
    both = {"date": days[0], "routes": ["north", "south"]}
    driver, truck = both | {"kind": "driver", "id": "sam"}, both | {"kind": "truck", "id": "van"}
    assert week()["clashes"] == [driver, truck]
    api.ok("PUT", f"/route/south/run/{days[0]}/driver", {"driver": "kit"})
    assert week()["clashes"] == [truck]


def test_a_second_trip_is_a_clash_unless_the_first_is_known_to_be_back(api, week):
    api.add_route("north", ["n1"], driver="sam", schedule=MONDAYS)
    api.add_route("south", ["s1"], driver="sam", schedule=MONDAYS, start="13:00")
    assert week()["clashes"] == []
    api.add_route("north", {"unplaced": fixed(1)}, driver="sam", schedule=MONDAYS)
    assert len(week()["clashes"]) == 1


def test_a_route_with_no_schedule_books_nobody(api, week):
    api.add_route("north", ["n1"], driver="sam")
    api.add_route("south", ["s1"], driver="sam")
    assert (week()["runs"], week()["clashes"]) == ([], [])
