import pytest

from tests.sample import fixed


@pytest.fixture
def page(desk, api):
    api.add_route("north", {"a": fixed(300)})
    api.add_route("south", {"b": {"food": fixed(100), "meat": fixed(40)}})
    return desk.open().follow("Loading sheet")


def test_typing_the_days_food_gives_each_trucks_load(page):
    page = page.press("Share it out", {"food.food": 200, "food.meat": 50})
    assert "can expect 50% of what it asks for" in page
    assert "150 fills 50% – 150" in page
    assert "Stays at the depot 0 10 10" in page
    assert "Share it out" in page.press("Withdraw")


def test_a_blank_or_wrong_amount_saves_nothing(page):
    assert list(page.press("Share it out").faults) == ["food.food", "food.meat"]
    refused = page.press("Share it out", {"food.food": "lots", "food.meat": 5})
    assert list(refused.faults) == ["food.food"]
    assert "Stays at the depot" not in refused


def test_a_cancelled_run_frees_its_food_on_sharing_again(page, desk, api, bank):
    page.press("Share it out", {"food.food": 200})
    api.ok("POST", f"/route/south/run/{bank.today()}/cancel")
    page = desk.open().follow("Loading sheet")
    assert "The day has changed" in page
    assert "would be 200" in page
    assert "The day has changed" not in page.press("Share again")


def test_today_says_when_the_day_has_outgrown_its_sheet(page, desk, api, bank):
    page.press("Share it out", {"food.food": 200})
    assert "since the loads were shared out" not in desk.open()
    api.ok("POST", f"/route/south/run/{bank.today()}/cancel")
    assert "since the loads were shared out" in desk.open()
    desk.open().follow("See the new loads").press("Share again")
    assert "since the loads were shared out" not in desk.open()
