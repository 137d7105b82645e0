"""Rules that RFC 5545 forbids, and that version 1.0 stored."""

from datetime import date

import pytest

from records.network import routes
from records.storage import schema
from tests.sample import pickup

# Each with what its refusal names, and its days in March 2026, which begins on a Sunday.
FORBIDDEN = [
    ("FREQ=WEEKLY;BYDAY=1MO", "BYDAY=1MO cannot go with FREQ=WEEKLY", [2, 9, 16, 23, 30]),
    ("FREQ=DAILY;BYDAY=-1FR", "BYDAY=-1FR cannot go with FREQ=DAILY", [6, 13, 20, 27]),
    ("FREQ=WEEKLY;BYMONTHDAY=4,20", "BYMONTHDAY cannot go with FREQ=WEEKLY", [4, 20]),
    ("FREQ=DAILY;COUNT=9;UNTIL=20260303", "COUNT or UNTIL", [2, 3]),
    ("FREQ=MONTHLY;BYSETPOS=1", "BYSETPOS needs days", [2]),
]


@pytest.mark.parametrize(("rule", "cause", "days"), FORBIDDEN)
def test_it_cannot_be_entered_but_a_route_that_has_it_carries_on(
    api, bank, desk, north, rule, cause, days
):
    schedule = f"DTSTART:20260302\nRRULE:{rule}"
    body = {"name": "North", "stops": ["a", "b"], "schedule": schedule}
    (fault,) = api.put("/route/north", json=body).json()["errors"]
    assert (fault["field"], cause in fault["detail"]) == ("schedule", True)

    with bank.edit() as db:
        db.execute(schema.routes.update().values(schedule=schedule))
        stored = routes.get(db, "north").schedule
    assert [day.day for day in stored.dates(date(2026, 3, 1), date(2026, 3, 31))] == days
    assert api.record("north", pickup(5)) == ["stored"]
    assert api.ok("PUT", "/route/north", body | {"stops": ["b", "a"]})["schedule"] == schedule
    assert rule in desk.open("/route/north/edit").press("Save", name="Northern")
    saved = api.ok("GET", "/route/north")
    assert (saved["name"], saved["schedule"]) == ("Northern", schedule)


def test_an_end_in_utc_falls_on_the_food_banks_day(api, desk, north):
    saved = api.add_route("north", ["a"], schedule="FREQ=DAILY;UNTIL=20260316T045959Z")
    assert saved["schedule"] == "RRULE:FREQ=DAILY;UNTIL=20260315"
    desk.open("/route/north/edit").press("Save", rule="FREQ=DAILY;UNTIL=20260317T045959Z")
    assert api.ok("GET", "/route/north")["schedule"] == "RRULE:FREQ=DAILY;UNTIL=20260316"


def test_a_sheet_cannot_bring_one_in(api, north):
    sheet = "Route,Agency,Schedule\nSouth,A,FREQ=WEEKLY;BYDAY=1MO\n"
    refusal = api.post("/import/routes", content=sheet)
    assert (refusal.status_code, "BYDAY=1MO cannot go" in refusal.text) == (422, True)
    assert api.get("/route/south").status_code == 404
