"""What the app tells agencies, and what it does for those who went short."""

import pytest
from playwright.sync_api import expect

from tests.sample import fixed


def why(phone, request):
    phone.ask(request)
    phone.tap("Why this much?")
    words = phone.screen.text_content().replace("\xa0", " ")
    phone.tap("Back")
    phone.tap("Handed over")
    return words


def test_why_gives_the_truck_the_stops_to_come_and_the_share(phone):
    phone.pick_up(200)
    phone.go_on()
    words = why(phone, 100)
    assert "everyone can expect about 50% of what they ask for" in words
    assert "On the truck200 lbStops after you2Together they needabout 300 lb" in words

    # The last stop's 200 would follow from its need, or from the 100 kept at a share of 50%.
    words = why(phone, 100)
    assert "Stops after you1" in words
    assert "need" not in words
    assert "truck" not in words


def test_why_hides_the_load_when_cases_round_a_request_up_to_full(api, token, new_phone, link):
    api.add_route("north", {"a": fixed(50), "b": fixed(400)}, driver="van", increment=50)
    phone = new_phone().set_up(link)
    phone.open("North")
    phone.pick_up(300)
    phone.go_on()
    words = why(phone, 50)
    assert "You get50 lb · 100%" in words
    assert "truck" not in words


def test_why_gives_no_total_that_a_phoned_request_could_be_read_from(phone, api, bank):
    api.ok("PUT", f"/route/north/run/{bank.today()}/call/c", {"demand": 170})
    phone.pick_up(200)
    phone.wait_until_sent()
    phone.sync_to_the_end()
    phone.go_on()
    words = why(phone, 100)
    assert "Stops after you2" in words
    assert "need" not in words
    assert "truck" not in words


def test_a_stop_that_went_without_counts_as_nothing_and_comes_first_for_leftovers(phone, stored):
    phone.pick_up(130)
    phone.go_on()
    phone.serve(100, give=90)
    phone.serve(100, give=40)
    phone.skip("Food ran out")
    phone.shows("Lowest share0%")
    phone.back()
    phone.pick_up(140)
    phone.open("Summary")
    # 140 more brings B and C to (140 + 40) / 300 = 60%, which is below A's 90%.
    offers = ["CWent without. Offer about 120 lb.", "BGot 40%. Offer 20 lb more."]
    expect(phone.screen.locator(".card")).to_have_text(offers)

    phone.open("Went without")
    phone.enter(200)
    phone.tap("Handed over")
    phone.finish()
    phone.open("Got 40%")
    phone.tap("Handed over")
    phone.shows("Lowest share60%")
    phone.wait_until_sent()
    run = stored()
    assert run["events"][3]["reason"] == "ran_out"
    assert (run["categories"]["food"]["min_fill_rate"], run["flags"]) == (0.6, [])


@pytest.mark.parametrize(("reason", "lowest"), [("Closed", "100%"), ("Another reason", "0%")])
def test_with_an_empty_truck_only_a_reason_excuses_a_skip(phone, reason, lowest):
    phone.pick_up(200)
    phone.go_on()
    phone.serve(100, give=100)
    phone.serve(100, give=100)
    phone.skip(reason)
    phone.shows(f"Lowest share{lowest}")


def test_a_stop_never_reached_comes_first_for_leftovers(phone):
    phone.pick_up(200)
    phone.go_on()
    phone.serve(100)
    phone.serve(100)
    phone.back()
    phone.open("Summary")
    expect(phone.screen.locator(".card")).to_have_count(0)
    phone.finish()
    expect(phone.screen.locator(".card")).to_have_text(["CWent without. Offer about 100 lb."])


def test_a_top_up_in_one_category_needs_nothing_typed(api, token, new_phone, link, stored):
    both = {"meat": fixed(20), "produce": fixed(100)}
    api.add_route("north", {"a": both, "b": both}, driver="van")
    phone = new_phone().set_up(link)
    phone.open("North")
    phone.pick_up({"meat": 20, "produce": 200})
    phone.go_on()
    phone.serve({"meat": 20, "produce": 100})
    phone.serve({"meat": 6, "produce": 100})
    phone.open("Offer 4 lb meat more")
    phone.tap("Handed over")
    phone.wait_until_sent()
    run = stored()
    top_up = {"agency": "a", "category": "meat", "demand": 20, "amount": 4, "top_up": True}
    assert run["events"][-1].items() >= top_up.items()
    assert (len(run["events"]), run["flags"]) == (7, [])
