"""What a program written against the first release sends still does what it did."""

import pytest

from tests.sample import fixed


@pytest.mark.parametrize(
    ("path", "released", "added"),
    [
        (
            "/agency/c",
            {"name": "C", "demand": {"food": fixed(5)}},
            {"town": "Exampleton", "stop_minutes": 9, "hours": "Tue all day"}
            | {"email": "c@example.org", "language": "es", "reminders": False},
        ),
        (
            "/donor/farm",
            {"name": "Farm"},
            {"town": "Exampleton", "stop_minutes": 9, "hours": "Tue all day"}
            | {"latitude": 42, "longitude": -76, "donation": {"food": fixed(5)}},
        ),
        (
            "/route/north",
            {"name": "North", "stops": ["a", "b"], "donors": ["farm"]},
            {"pickup_after": {"farm": "a"}, "truck": "box", "start": "07:30"},
        ),
    ],
)
def test_a_released_put_leaves_every_field_added_since(api, path, released, added):
    api.add_route("north", {"a": fixed(1), "b": fixed(1)})
    api.ok("PUT", "/donor/farm", {"name": "Farm"})
    api.ok("PUT", "/truck/box", {"name": "Box"})
    api.ok("PUT", path, released | added)
    stored = api.ok("PUT", path, released | {"name": "Renamed"})
    assert {name: stored[name] for name in added} == added


@pytest.mark.parametrize("header", ["Room", "Floor", "Address 2"])
@pytest.mark.parametrize("cell", ["Freezer", "x" * 300], ids=["differing", "too long"])
def test_a_line_of_the_address_once_ignored_neither_splits_nor_refuses(api, header, cell):
    sheet = (
        f"Name,Address,Category,Mean,{header}\n"
        f"Ash,1 Main St,produce,100,Hall\nAsh,1 Main St,meat,50,{cell}\n"
    )
    reply = api.post("/import/agencies", content=sheet).json()
    assert any(header in warning for warning in reply["warnings"])
    [agency] = api.ok("GET", "/agency")["items"]
    assert (agency["id"], agency["address"]) == ("ash", "1 Main St")
    assert agency["demand"].keys() == {"produce", "meat"}


def test_a_line_of_the_address_now_read_updates_the_agency_imported_without_it(api):
    api.add_agency("ash", fixed(100), address="1 Main St")
    api.post("/import/agencies", content="Name,Address,Suite,Mean\nAsh,1 Main St,2,100\n")
    [agency] = api.ok("GET", "/agency")["items"]
    assert (agency["id"], agency["address"]) == ("ash", "1 Main St, Suite 2")


def import_route(api, frequency):
    api.add_agency("ash", fixed(100))
    sheet = f"Route,Agency,Day,Frequency\nNorth,Ash,Tuesday,{frequency}\n"
    return api.post("/import/routes", content=sheet)


def test_a_remark_under_frequency_leaves_the_route_weekly(api):
    assert any("Frequency" in each for each in import_route(api, "Regular").json()["warnings"])
    assert api.ok("GET", "/route/north")["schedule"] == "RRULE:FREQ=WEEKLY;BYDAY=TU"


@pytest.mark.parametrize("frequency", ["2", "Monthly", "Week B"])
def test_a_frequency_that_may_not_be_weekly_is_never_dropped(api, frequency):
    assert import_route(api, frequency).status_code == 422
