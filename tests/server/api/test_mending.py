import pytest

from records.network import names
from records.storage.register import AGENCIES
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


def test_saving_a_merged_id_gives_the_survivor_only_what_is_new(api):
    api.record("one", pickup(200), delivery("a", 100, 90), delivery("twin", 80, 70))
    api.add_agency("kept", fixed(60), address="1 Kept Road")
    merge(api)
    assert api.add_agency("twin", fixed(80), phone="555 0100") == api.ok("GET", "/agency/kept")
    saved = api.add_agency("twin", fixed(90), notes="Side door")
    details = [saved[name] for name in ("id", "name", "address", "phone", "notes")]
    assert details == ["kept", "Kept", "1 Kept Road", "555 0100", "Side door"]
    assert saved["demand"]["food"]["mean"] == 90
    assert totals(api)[0] == {"a": (100, 90), "kept": (80, 70)}
    assert "merged into 'kept'" in api.get("/agency/twin").json()["detail"]
    assert [change["summary"] for change in api.ok("GET", "/change")["items"]] == [
        "Gave Kept what was saved under Twin.",
        "Merged Twin into Kept.",
    ]


def test_a_program_that_knows_only_the_old_id_keeps_working(api):
    merge(api)
    route = api.add_route("one", ["twin", "a"], donors=["farm"])
    assert (route["stops"], route["pickup_after"]) == (["kept", "a"], {"farm": "kept"})
    assert api.add_route("both", ["twin", "b", "kept"])["stops"] == ["b", "kept"]
    called = api.ok("PUT", f"/route/both/run/{DAY}/call/twin", {"demand": 300})
    assert called == {"known_demands": {"food": {"kept": 300}}}
    ahead = {"remaining": ["twin"], "known_demands": {"twin": 300}}
    assert api.allocate("both", "b", 100, supply=200, **ahead)["allocation"] == 50
    assert api.allocate("both", "twin", 80, supply=30)["allocation"] == 30


def test_a_new_agency_with_a_merged_ones_name_does_not_take_its_id(api, bank):
    merge(api)
    with bank.read() as db:
        assert names.new_id(db, AGENCIES, "Twin") == "twin-2"


def test_a_merge_keeps_the_estimate_of_the_one_that_went_without(api):
    served = delivery("twin", 80, 80), delivery("b", 100, 100)
    api.record("both", pickup(180), *served, event("finish"))
    merge(api)
    api.record("both", pickup(0))
    assert totals(api)[0] == {"b": (100, 100), "kept": (80 + 60, 80)}
    lines = api.ok("GET", "/agency/kept/statement", **{"from": DAY, "to": DAY})["lines"]
    assert [(line["requested"], line["received"]) for line in lines] == [(80, 80), (60, 0)]
    policies = api.ok("GET", "/report", **{"from": DAY, "to": DAY})["replay"]["policies"]
    best = next(each for each in policies if each["policy"] == "hindsight")
    assert best["min_fill_rate"] == pytest.approx(180 / 240)


def test_a_merge_adds_no_estimate_for_the_one_that_was_dropped(api):
    api.ok("DELETE", f"/route/both/run/{DAY}/stop/twin")
    api.record("both", pickup(100), delivery("b", 100, 100), event("finish"))
    merge(api)
    assert totals(api)[0] == {"b": (100, 100), "kept": (60, 0)}


@pytest.mark.parametrize(
    ("dropped", "stops"),
    [(["twin"], ["b", "kept"]), (["kept"], ["b", "kept"]), (["twin", "kept"], ["b"])],
)
def test_a_run_stops_at_the_survivor_if_it_was_to_stop_at_either(api, dropped, stops):
    for stop in dropped:
        api.ok("DELETE", f"/route/both/run/{DAY}/stop/{stop}")
    merge(api)
    assert api.run("both")["stops"] == stops


def test_leftovers_given_after_a_merge_are_no_second_request(api):
    api.record("one", pickup(200), delivery("a", 100, 100), delivery("twin", 80, 60))
    merge(api)
    api.record("one", delivery("kept", 80, 20, top_up=True))
    assert totals(api)[0]["kept"] == (80, 80)
    assert [visit["amount"] for visit in api.ok("GET", "/agency/kept/history")["items"]] == [80]


def test_requests_made_under_both_ids_are_learned_from_as_their_sum(api):
    api.record("both", pickup(200), delivery("twin", 90, 50), delivery("kept", 60, 40))
    merge(api)
    assert [visit["amount"] for visit in api.ok("GET", "/agency/kept/history")["items"]] == [150]
