"""Donors are stops, and a pickup is questioned as a request is."""

import pytest
from playwright.sync_api import expect

from tests.sample import fixed


@pytest.fixture
def north(api, token):
    """200 are asked for before the grocer's 100, and 200 after."""
    grocer = {"name": "Grocer", "notes": "Dock 4", "donation": {"food": fixed(100)}}
    api.ok("PUT", "/donor/grocer", grocer)
    stops = {"a": fixed(100), "b": fixed(100), "c": fixed(200)}
    api.add_route("north", stops, driver="van", donors=["grocer"], pickup_after={"grocer": "b"})


def test_a_donor_comes_up_in_its_place_and_advice_counts_on_it(phone, stored):
    expect(phone.screen.locator(".stops strong")).to_have_text(["A", "B", "Grocer", "C"])
    phone.open("Load the truck")
    phone.enter(200)
    phone.go_on()
    assert [phone.serve(100), phone.serve(100)] == [75, 75]  # 300 for 400
    phone.is_at("Grocer")
    phone.shows("Dock 4")
    phone.type(1000)
    phone.proceed()
    phone.shows("Is this pickup right?1,000 lbThey usually give about 100 lb.")
    phone.tap("No, type it again")
    phone.enter(100)
    assert phone.serve(200) == 150
    phone.wait_until_sent()
    assert stored()["events"][3].items() >= {"donor": "grocer", "amount": 100}.items()


def test_a_donor_with_nothing_today_is_counted_on_no_longer(phone, stored):
    phone.open("Load the truck")
    phone.enter(200)
    phone.open_stop("Grocer")
    phone.tap("Nothing today")
    assert [phone.serve(request) for request in (100, 100, 200)] == [50, 50, 100]
    phone.wait_until_sent()
    assert stored()["events"][1].items() >= {"donor": "grocer", "amount": 0}.items()


def test_a_donor_visited_early_is_not_counted_twice(phone):
    phone.open("Load the truck")
    phone.enter(100)
    phone.open("Add pickup")
    phone.open("Grocer")
    phone.enter(100)
    assert [phone.serve(request) for request in (100, 100, 200)] == [50, 50, 100]


@pytest.mark.parametrize("typed", [4000, 40])
def test_a_first_load_with_a_slipped_digit_is_questioned(api, token, new_phone, link, typed):
    api.add_route("south", {"a": fixed(500)}, driver="van", typical_supply={"food": 400})
    phone = new_phone().set_up(link)
    phone.open("South")
    phone.open("Load the truck")
    phone.type(typed)
    phone.proceed()
    phone.shows("This route takes about 400 lb.")


def test_donors_without_a_place_come_first_each_with_its_own_categories(
    api, token, new_phone, link, stored
):
    api.ok("PUT", "/donor/farm", {"name": "Farm", "donation": {"produce": fixed(50)}})
    api.ok("PUT", "/donor/shop", {"name": "Shop"})
    stops = {"a": {"meat": fixed(20), "produce": fixed(100)}}
    api.add_route("north", stops, driver="van", donors=["farm", "shop"])
    phone = new_phone().set_up(link)
    phone.open("North")
    phone.go_on()
    phone.enter({"produce": 50})
    phone.is_at("Shop")
    phone.enter({"meat": 10})
    phone.tap("None")
    phone.is_at("A")
    phone.wait_until_sent()
    assert [(it["donor"], it["category"], it["amount"]) for it in stored()["events"]] == [
        ("farm", "produce", 50),
        ("shop", "meat", 10),
        ("shop", "produce", 0),
    ]
