from tests.sample import either, fixed
from tests.server.api.test_better_order import add_line, place


def test_a_longer_order_is_offered_only_when_asked_for_and_says_its_price(desk, api):
    add_line(api)
    page = desk.open("/route/r/analysis")
    assert page.text.index("gets about") < page.text.index("Must come first")
    assert "The route is the same length and takes the same time" in page

    page = page.press("Update", detour="")
    assert "19 miles longer and takes 33 minutes more" in page
    assert "It is 77 miles, and was 58 miles." in page.press("Use this order")


def test_an_order_whose_price_is_unknown_says_so_before_and_after(desk, api):
    api.add_route("r", {"a": either(80, 120), "b": either(10, 90)}, typical_supply=130)
    page = desk.open("/route/r/analysis")
    assert "may be much longer" in page
    assert "The depot is not on the map" in page
    assert "check that it can be driven" in page.press("Use this order")


def test_a_donor_is_shown_and_takes_its_new_place_with_the_order(desk, api):
    api.ok("PUT", "/donor/farm", {"name": "Farm", "donation": {"food": fixed(60)}, **place(0.1)})
    add_line(api, pickup_after={"farm": "wild"})
    page = desk.open("/route/r/analysis?supply=110")
    assert "counts on about 60 lb from Farm after Wild" in page
    page.press("Use this order")
    route = api.ok("GET", "/route/r")
    assert (route["stops"][0], route["pickup_after"]) == ("mild", {"farm": "mild"})
