import pytest

from tests.sample import DAY, delivery, event, fixed, pickup

NEXT_DAY = "2026-03-11"


@pytest.fixture(autouse=True)
def network(api):
    api.ok("PUT", "/donor/farm", {"name": "Farm"})
    api.add_route("one", {"a": fixed(100), "twin": fixed(80)}, pickup_after={"farm": "twin"})
    api.add_route("both", {"twin": fixed(80), "b": fixed(100), "kept": fixed(60)})
    api.add_agency("twin", {"food": fixed(80)}, phone="555 0100")


def merge(api):
    return api.ok("POST", "/agency/twin/merge", {"into": "kept"})


def totals(api):
    report = api.ok("GET", "/report", **{"from": DAY, "to": NEXT_DAY})
    by_agency = {row["agency"]: (row["requested"], row["received"]) for row in report["agencies"]}
    return by_agency, report["routes"], report["donors"]


def test_a_merge_moves_the_stops_and_fills_in_missing_details(api):
    assert (merge(api)["phone"], api.get("/agency/twin").status_code) == ("555 0100", 404)
    one, both = api.ok("GET", "/route/one"), api.ok("GET", "/route/both")
    assert (one["stops"], one["pickup_after"]) == (["a", "kept"], {"farm": "kept"})
    assert both["stops"] == ["b", "kept"]
    assert merge(api)["id"] == "kept"
    assert [change["summary"] for change in api.ok("GET", "/change")["items"]] == [
        "Merged Twin into Kept."
    ]


def test_a_merge_conserves_every_total_even_of_a_run_that_served_both(api):
    api.record("one", pickup(200), delivery("a", 100, 90), delivery("twin", 80, 70))
    served = delivery("twin", 90, 50), delivery("b", 100, 60), delivery("kept", 60, 40)
    api.record("both", pickup(200, donor="farm"), *served, day=NEXT_DAY)
    _, *others = totals(api)
    merge(api)
    assert totals(api) == ({"a": (100, 90), "b": (100, 60), "kept": (230, 160)}, *others)
    assert api.run("both", NEXT_DAY)["flags"] == []


def test_a_phones_unsent_events_for_the_old_id_still_count(api):
    merge(api)
    late = delivery("twin", 80, 70)
    assert api.record("one", pickup(200), late, event("finish")) == ["stored"] * 3
    assert api.record("one", late, late | {"agency": "kept"}) == ["duplicate"] * 2
    run = api.run("one")
    assert (run["remaining"], run["flags"], totals(api)[0]["kept"]) == (["a"], [], (80, 70))
    assert 60 < api.add_agency("kept", fixed(60))["learned"]["food"]["mean"] < 80


def test_a_merge_joins_the_histories_and_the_arrangements(api):
    sheet = "agency,date,requested\ntwin,2026-01-05,70\ntwin,2026-01-12,30\nkept,2026-01-12,40\n"
    assert api.post("/import/history", content=sheet).is_success
    api.ok("POST", "/agency/twin/closure", {"from": DAY, "to": DAY})
    # Both visits now asked for 70, and the estimate of 60 counts as three visits before them.
    assert merge(api)["learned"]["food"]["mean"] == pytest.approx(64.3, abs=0.1)
    assert api.run("both")["stops"] == ["b"]


@pytest.mark.parametrize(("into", "cause"), [("twin", "itself"), ("nobody", "no agency")])
def test_a_merge_into_nothing_sensible_is_refused(api, into, cause):
    reply = api.post("/agency/twin/merge", json={"into": into})
    assert (reply.status_code, cause in reply.text) == (422, True)


def test_archiving_can_take_an_agency_off_its_routes(api):
    api.add_route("alone", ["twin"])
    assert api.delete("/agency/twin").status_code == 409
    api.ok("DELETE", "/agency/twin", from_routes=True)
    one = api.ok("GET", "/route/one")
    assert (one["stops"], one["pickup_after"]) == (["a"], {"farm": "a"})
    archived = [(each["kind"], each["id"]) for each in api.ok("GET", "/archive")["items"]]
    assert archived == [("agency", "twin"), ("route", "alone")]
    assert api.post("/archive/restore", json={"kind": "route", "id": "alone"}).status_code == 409
    for kind, key in archived:
        api.ok("POST", "/archive/restore", {"kind": kind, "id": key})
    assert api.allocate("alone", "twin", 80, supply=50)["allocation"] == 50


def test_a_restored_route_follows_what_happened_while_it_was_archived(api):
    api.ok("DELETE", "/route/one")
    api.ok("DELETE", "/donor/farm")
    merge(api)
    api.ok("POST", "/archive/restore", {"kind": "route", "id": "one"})
    route = api.ok("GET", "/route/one")
    assert (route["stops"], route["donors"], route["pickup_after"]) == (["a", "kept"], [], {})
