"""Awkward days end right. Requests are fixed, so each expected amount is a plain proportion."""

from datetime import UTC, datetime, time, timedelta

from playwright.sync_api import expect

from tests.sample import either, fixed, pickup


def test_a_skipped_stop_leaves_its_share_to_the_next(api, token, new_phone, link, stored):
    api.add_route("north", {"a": fixed(900), "b": fixed(50), "c": fixed(200)}, driver="van")
    phone = new_phone().set_up(link)
    phone.open("North")
    phone.pick_up(1000)
    phone.go_on()
    phone.serve(900, give=900)
    phone.skip()
    assert phone.serve(200) == 100
    phone.shows("Not served: B.")
    phone.wait_until_sent()
    assert stored()["categories"]["food"]["supply"] == 0


def test_a_stop_served_early_still_reserves_for_the_one_passed_over(phone, network):
    phone.pick_up(200)
    phone.go_on()
    phone.serve(100)
    phone.back()
    phone.open_stop("C")
    network.fault = network.hang
    assert phone.ask(200) == 100
    phone.shows("Keeps 50 lb for 1 more stop")
    assert not [request for request in network.seen if "allocate" in request]
    phone.tap("Handed over")
    phone.is_at("B")
    assert phone.serve(100) == 50


def test_an_agency_that_takes_less_than_advised_does_not_cap_the_others(phone, stored):
    phone.pick_up(320)
    phone.go_on()
    assert phone.serve(100, give=10) == 80
    assert [phone.serve(100), phone.serve(200)] == [100, 200]
    phone.shows("Left on the truck10 lb")
    phone.wait_until_sent()
    assert stored()["categories"]["food"]["min_fill_rate"] == 0.1


def test_a_truck_that_runs_empty_shares_its_next_pickup_fairly(phone):
    phone.pick_up(20)
    phone.go_on()
    phone.serve(100, give=20)
    assert phone.ask(100) == 0
    phone.shows("The truck is empty")
    phone.back()
    phone.pick_up(240)
    phone.go_on()
    assert [phone.serve(100), phone.serve(200)] == [80, 160]


def test_zeros_and_decimals_are_recorded_as_they_are(phone, stored):
    for amount in ("0", "10.1", "20,2"):
        phone.pick_up(amount)
    phone.shows("On the truck30.3 lb")
    phone.go_on()
    assert phone.serve(0) == 0
    phone.serve(40, give=0)
    assert phone.serve(200) == 30.3
    phone.shows("Lowest share0%")
    phone.wait_until_sent()
    run = stored()
    assert [event["amount"] for event in run["events"]] == [0, 10.1, 20.2, 0, 0, 30.3]
    assert run["flags"] == []


def test_a_stop_removed_while_the_phone_is_offline_loses_nothing(phone, api, stored):
    phone.context.set_offline(True)
    api.add_route("north", ["c", "b"], driver="van")
    api.ok("DELETE", "/agency/a")
    phone.pick_up(200)
    phone.go_on()
    assert phone.serve(100) == 50
    phone.back()

    phone.context.set_offline(False)
    expect(phone.screen.locator(".stops strong")).to_have_text(["A", "C", "B"])
    phone.shows("Got 50 of 100 lb")
    phone.shows("Your route has changed.The stops are in a new order.")
    phone.go_on()
    assert phone.serve(200) == 100
    phone.wait_until_sent()
    run = stored()
    assert [flag["code"] for flag in run["flags"]] == ["off_route"]
    assert run["events"][1]["policy_version"] < run["events"][2]["policy_version"]


def test_a_late_run_keeps_the_food_banks_date_through_midnight(new_phone, link, north, api, bank):
    evening = bank.today() - timedelta(days=1)
    late = datetime.combine(evening, time(23, 30), bank.timezone)
    assert late.astimezone(UTC).date() > evening
    phone = new_phone(timezone_id="Asia/Tokyo")
    phone.page.clock.install(time=late)
    phone.set_up(link).open("North")
    phone.pick_up(200)
    phone.go_on()
    phone.serve(100)

    phone.page.clock.fast_forward("01:00:00")
    phone.back()
    phone.back()
    phone.shows("Not finished yesterday")
    phone.open("1 of 3 stops done")
    phone.go_on()
    phone.shows("This is the run of")
    assert phone.serve(100) == 50
    phone.wait_until_sent()
    assert api.run("north", evening)["remaining"] == ["c"]
    assert api.run("north", bank.today())["events"] == []


def test_a_stand_in_can_open_only_the_run_that_they_cover(new_phone, network, north, api, bank):
    link = f"{network.url}/driver#token={api.add_driver('relief')['token']}"
    api.add_route("south", ["a"], driver="van")
    api.add_route("west", ["a"], driver="van")
    for route, ahead in [("north", 0), ("south", 3)]:
        day = bank.today() + timedelta(days=ahead)
        api.ok("PUT", f"/route/{route}/run/{day}/driver", {"driver": "relief"})
    phone = new_phone().set_up(link)
    expect(phone.screen.locator(".card strong")).to_have_text(["North", "South"])
    expect(phone.screen.get_by_role("link")).to_have_text(["North3 stops"])
    assert phone.drive("North", 200, [100, 100, 200]) == [50, 50, 100]
    assert {event["driver"] for event in api.run("north", bank.today())["events"]} == {"relief"}


def test_a_route_taken_away_mid_run_can_still_be_finished(phone, api):
    api.add_route("south", ["a"], driver="van")
    phone.pick_up(200)
    phone.wait_until_sent()
    api.ok("DELETE", "/route/north")
    phone.back()
    phone.page.reload()
    phone.shows("South")
    phone.open("North")
    phone.go_on()
    assert phone.serve(100) == 50
    phone.wait_until_sent()


def test_a_dispatchers_correction_merges_with_what_is_unsent(phone, api, bank, stored):
    phone.pick_up(2000)
    phone.wait_until_sent()
    phone.context.set_offline(True)
    api.record("north", pickup(200, replaces=stored()["events"][0]["id"]), day=bank.today())
    phone.open("Spoilage")
    phone.type(30)
    phone.tap("Take off the truck")
    phone.shows("On the truck1,970 lb")
    phone.context.set_offline(False)
    phone.shows("On the truck170 lb")


def test_a_phoned_request_is_offered_and_counted_on_offline(api, bank, token, new_phone, link):
    api.add_route("north", {"a": fixed(100), "b": either(100, 300)}, driver="van")
    api.ok("PUT", f"/route/north/run/{bank.today()}/call/b", {"demand": 100})
    phone = new_phone().set_up(link)
    phone.context.set_offline(True)
    phone.open("North")
    phone.pick_up(160)
    phone.go_on()
    assert phone.serve(100) == 80
    expect(phone.screen.get_by_role("textbox")).to_have_value("100")


def test_each_category_is_rationed_on_its_own(api, token, new_phone, link, stored):
    both = {"meat": fixed(20), "produce": fixed(100)}
    api.add_route("north", {"a": both, "b": {"produce": fixed(100)}, "c": both}, driver="van")
    full = {"meat": 20, "produce": 100}
    phone = new_phone().set_up(link)
    given = phone.drive("North", {"meat": 10, "produce": 270}, [full, {"produce": 100}, full])
    assert given == [{"meat": 5, "produce": 90}, {"produce": 90}, {"meat": 5, "produce": 90}]
    lowest = {name: cargo["min_fill_rate"] for name, cargo in stored()["categories"].items()}
    assert lowest == {"meat": 0.25, "produce": 0.9}
