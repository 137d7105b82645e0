import re

import numpy as np
import pytest

from policy_tables import Demand, solve
from tests.sample import DAY, either, fixed, gamma


def shares(page):
    """For each line of the page, the percent of the load by request."""
    cells = r'<td class="share">([\d.]+) <b>([\d.]+)%'
    lines = page.split('<div class="stops">')[1].split("</table>")[0].split("<tr>")[2:]
    return [{float(a): float(b) for a, b in re.findall(cells, line)} for line in lines]


def test_shares_are_in_proportion_when_later_requests_are_known(api):
    api.add_route("north", {"a": fixed(100), "b": fixed(300)})
    page = api.get("/route/north/printout")
    first, last = shares(page.text)
    assert page.headers["Content-Type"] == "text/html; charset=utf-8"
    assert first[100] == 25
    assert first == {request: round(100 * request / (request + 300)) for request in first}
    assert last == {}
    assert "Keep nothing back" in page.text


def test_a_dated_page_counts_on_that_days_calls(api):
    api.add_route("north", {"a": fixed(100), "b": either(100, 900)})
    api.ok("PUT", f"/route/north/run/{DAY}/call/b", {"demand": 400})
    page = api.get("/route/north/printout", params={"date": DAY}).text
    assert shares(page)[0][100] == 20
    assert "phoned 400" in page
    assert "phoned" not in api.get("/route/north/printout").text


def test_a_stop_has_a_line_for_each_category_that_it_asks_for(api):
    both = {"meat": fixed(20), "produce": fixed(100)}
    api.add_route("north", {"a": both, "b": {"produce": fixed(100)}, "c": fixed(0), "d": both})
    page = api.get("/route/north/printout").text
    lines = re.findall(r'scope="row" class="category" rowspan="1">(\w+)', page)
    assert lines == ["meat", "produce", "produce", "food", "meat", "produce", "meat", "produce"]


def test_following_the_page_loses_under_a_point_to_the_optimum(api):
    moments = [(220, 50), (140, 60), (60, 10), (180, 35), (90, 45), (250, 110)]
    api.add_route("north", {f"stop-{n}": gamma(*of) for n, of in enumerate(moments)})
    page, rng, days = api.get("/route/north/printout").text, np.random.default_rng(1), 20_000
    supply, lowest = np.full(days, 800.0), np.ones(days)
    for (mean, sd), line in zip(moments, shares(page), strict=True):
        asked = rng.gamma((mean / sd) ** 2, sd**2 / mean, days)
        requests, percents = np.array(list((line or {0: 100}).items())).T
        nearest = np.abs(asked[:, None] - requests).argmin(axis=1)
        given = np.minimum(asked * (lowest if line else 1), supply * percents[nearest] / 100)
        supply, lowest = supply - given, np.minimum(lowest, given / asked)
    optimum = solve([Demand.gamma(*of) for of in moments]).expected_min_fill_rate(800)
    assert 0 < optimum - lowest.mean() < 0.01


def test_the_page_hands_over_what_costs_the_later_stops_nothing(api):
    """366 on the truck and 79% so far: 28 leaves far more than 79% of plenty for the last stop."""
    api.add_route("north", {"a": gamma(28, 6), "b": gamma(26, 6)})
    page = api.get("/route/north/printout").text
    plenty = float(re.search(r'class="plenty" rowspan="1">([\d.]+)', page)[1])
    assert 26 + 2 * 6 < plenty < 26 + 4 * 6
    assert 366 * shares(page)[0][28] / 100 >= 28


def test_a_stop_before_a_donor_has_a_line_for_each_of_three_loads(api):
    farm = {"name": "Farm", "address": "1 Farm Lane", "donation": {"food": fixed(150)}}
    api.ok("PUT", "/donor/farm", farm)
    stops = {"a": fixed(100), "b": fixed(100), "c": fixed(200)}
    api.add_route("north", stops, pickup_after={"farm": "a"}, typical_supply=100)
    page = api.get("/route/north/printout").text
    assert re.findall(r"if about (\d+)", page) == ["60", "100", "150"]
    # A request of 100 gets a quarter of the load and the donation together.
    found = [line.get(100) for line in shares(page)]
    assert found[:3] == pytest.approx([87.5, 62.5, 50], abs=1)
    assert found[3:] == [None, 33, None]
    assert page.index("1. A") < page.index("1 Farm Lane") < page.index("2. B")


def test_the_page_is_in_spanish_when_asked(api):
    api.add_route("north", {"a": fixed(100), "b": fixed(300)})
    assert "Firma" in api.get("/route/north/printout?lang=es").text
    assert "Firma" in api.get("/route/north/printout", headers={"Accept-Language": "es-MX"}).text


def test_users_text_stays_text(api):
    api.add_agency("a", fixed(1), name="<i>A</i>", notes="<script>x</script>")
    api.add_route("north", ["a"], name="<u>North</u>")
    page = api.get("/route/north/printout").text
    assert "&lt;i&gt;A" in page
    assert not re.search("<(i|u|script)>", page)


def test_a_driver_prints_their_own_route_and_bad_requests_name_their_cause(api):
    token = api.add_driver("van")["token"]
    api.add_route("north", {"a": fixed(1)}, driver="van")
    with api.with_token(token) as driver:
        assert driver.get("/route/north/printout").status_code == 200
    assert api.get("/route/nowhere/printout").status_code == 404
    assert api.get("/route/north/printout?date=soon").json()["errors"][0]["field"] == "date"
