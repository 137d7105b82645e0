import re
from dataclasses import replace

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests import county
from tests.sample import ADMIN_TOKEN
from tests.site import Site

PLANNING_MS = 240_000


class Dispatcher:
    """Counts each click, each field filled in, and each file chosen."""

    def __init__(self, page):
        self.page, self.actions = page, 0

    def click(self, role, name):
        self.actions += 1
        self.page.get_by_role(role, name=name, exact=True).click()

    def fill(self, label, text):
        self.actions += 1
        self.page.get_by_label(label, exact=True).fill(text)

    def choose(self, label, file):
        self.actions += 1
        self.page.get_by_label(label).set_input_files(file)

    def plan_from_nothing(self, site, sheet, depot, food):
        self.actions += 1
        self.page.goto(f"{site.url}/dispatch/sign-in#token={ADMIN_TOKEN}")
        self.click("link", "Import a spreadsheet")
        self.choose("Your file", {"name": "sites.csv", "mimeType": "text/csv", "buffer": sheet})
        self.click("button", "Preview")
        self.click("button", "Import")
        self.click("link", "plan the week's routes")
        self.click("link", "Set the depot")
        self.fill("Name", county.DEPOT["name"])
        self.fill("Coordinates", depot)
        self.click("button", "Save")
        self.click("link", "Add trucks")
        self.fill("How many like this", "2")
        self.fill("Most stops", "7")
        self.click("button", "Save")
        self.fill("Food for the week (lb)", food)
        self.click("button", "Plan the routes")
        expect(self.page.locator(".marker.agency")).to_have_count(70, timeout=PLANNING_MS)


def test_from_an_empty_install_to_ten_scheduled_routes_in_20_actions(site, page):
    dispatcher = Dispatcher(page)
    dispatcher.plan_from_nothing(site, county.sheet(), "41.5, -99.5", "9500")
    expect(page.locator(".answer")).to_contain_text("10 routes visit all 70 agencies")
    dispatcher.click("button", "Apply this plan")
    expect(page.get_by_role("main")).to_contain_text("Applied a plan")

    assert dispatcher.actions <= 20
    routes = site.api.ok("GET", "/route")["items"]
    assert sorted(route["schedule"][-2:] for route in routes) == sorted(
        2 * ["MO", "TU", "WE", "TH", "FR"]
    )
    assert len({stop for route in routes for stop in route["stops"]}) == 70


def open_plan(site, page):
    county.add_two_villages(site.api)
    county.add_agency(site.api, "s2", -0.3, 60, name="<b>Far</b> Shelf", town="<i>Dun</i>")
    question = {"supply": {"food": 200}, "pins": {"agency.n1": "van.MO"}}
    key = site.api.ok("POST", "/proposal", question)["id"]
    site.api.wait_for(key)
    page.goto(f"{site.url}/dispatch/sign-in#token={ADMIN_TOKEN}")
    expect(page.get_by_role("heading", name="Today")).to_be_visible()
    page.goto(f"{site.url}/dispatch/plan/{key}")
    expect(page.locator(".marker.agency")).to_have_count(4)


def test_a_stop_moves_by_keyboard_and_by_dragging_and_the_figures_follow(site, page):
    def has_stops(trip, count):
        expect(page.locator(f'[data-trip="{trip}"] li')).to_have_count(count)

    page.set_viewport_size({"width": 1200, "height": 1400})  # so that no drag has to scroll
    open_plan(site, page)
    driving, row = page.locator("[data-driving]"), page.locator('[data-stop="agency.s1"]')
    expect(page.locator(".marker.town")).to_have_text("<i>Dun</i>")

    page.get_by_role("button", name="Move S1").press("Enter")
    page.keyboard.press("ArrowUp")
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowDown")
    assert Axe().run(page).violations_count == 0
    page.get_by_role("button", name="Move", exact=True).press("Enter")
    expect(page.locator(".toast")).to_contain_text(
        "S1 is on Route 1. Driving: 97 miles → 116 miles"
    )
    expect(row.locator(".time")).to_have_text("8:17 am")
    expect(page.get_by_role("button", name="Move S1")).to_be_focused()

    page.get_by_role("button", name="Put it back").click()
    expect(driving).to_have_text("97 miles")

    row.drag_to(page.locator('[data-stop="agency.n1"]'))
    has_stops("van.MO", 3)

    page.locator(".marker.agency.colour-1").drag_to(page.locator(".marker.agency.colour-0").first)
    has_stops("van.MO", 4)
    expect(page.locator(".toast")).to_contain_text("<b>Far</b> Shelf is on Route 1")

    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert Axe().run(page).violations_count == 0


def test_a_pin_moves_by_keyboard_and_by_dragging_over_tiles_that_get_a_referer(settings, page):
    referers = []

    def serve_tile(route):
        referers.append(route.request.headers.get("referer"))
        route.fulfill(
            content_type="image/svg+xml", body='<svg xmlns="http://www.w3.org/2000/svg"/>'
        )

    def typed():
        return [float(each) for each in page.get_by_label("Coordinates").input_value().split(",")]

    page.route(re.compile(r"/tiles/"), serve_tile)
    with Site(replace(settings, tile_url="http://127.0.0.1:8/tiles/{z}/{x}/{y}")) as site:
        rough = site.api.ok("PUT", "/donor/farm", {"name": "Farm", "address": "Ithaca, NY 14850"})
        page.goto(f"{site.url}/dispatch/sign-in#token={ADMIN_TOKEN}")
        expect(page.get_by_role("heading", name="Today")).to_be_visible()
        page.goto(f"{site.url}/dispatch/donor/farm")
        expect(page.locator(".map.tiled")).to_contain_text("OpenStreetMap")
        assert set(referers) == {f"{site.url}/"}

        page.locator(".marker.pin").press("ArrowUp")
        north, east = typed()
        assert north > rough["location"]["latitude"]
        assert east == pytest.approx(rough["location"]["longitude"], abs=1e-4)

        page.locator(".marker.pin").drag_to(
            page.locator(".map"), target_position={"x": 700, "y": 140}
        )
        assert typed()[1] > east
        placed = typed()
        page.get_by_role("button", name="Save").click()
        expect(page.get_by_role("main")).to_contain_text("Saved Farm")
        saved = site.api.ok("GET", "/donor/farm")["location"]
        assert [saved["latitude"], saved["longitude"], saved["rough"]] == [*placed, False]
