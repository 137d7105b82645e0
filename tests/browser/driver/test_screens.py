"""The app in one hand: few taps, no traps, and readable by anyone."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driver.tour import tour
from tests.sample import fixed


def test_a_stop_takes_the_typed_request_and_two_taps(phone):
    phone.pick_up(200)
    phone.go_on()
    for key in ["1", "0", "7", "Erase", "0"]:
        phone.screen.get_by_role("button", name=key, exact=True).tap()
    phone.tap("Get advice")
    phone.shows("Hand over50 lbKeeps 150 lb for 2 more stops")
    phone.tap("Handed over")
    phone.is_at("B")


def test_a_double_tap_does_not_confirm_advice_unread(phone):
    phone.pick_up(200)
    phone.go_on()
    phone.type(100)
    phone.stop_the_clock()
    phone.tap("Get advice")
    box = phone.screen.get_by_role("button", name="Handed over").bounding_box()
    phone.page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    phone.page.reload()
    phone.is_at("A")
    phone.shows("Picked up 200 lb")


def test_pickups_follow_the_donors_and_categories_in_turn(api, token, new_phone, link, stored):
    for donor in ("farm", "grocer"):
        api.ok("PUT", f"/donor/{donor}", {"name": donor.title()})
    stops = {"a": {"meat": fixed(20), "produce": fixed(100)}}
    api.add_route("north", stops, driver="van", donors=["farm", "grocer"])
    phone = new_phone().set_up(link)
    phone.open("North")
    for amount in (1, 2, 3):
        phone.pick_up(amount)
    phone.pick_up(4, donor="Somewhere else", category="meat")
    phone.wait_until_sent()
    assert [(event.get("donor"), event["category"]) for event in stored()["events"]] == [
        ("farm", "meat"),
        ("farm", "produce"),
        ("grocer", "meat"),
        (None, "meat"),
    ]


def test_an_unusual_request_is_questioned_first(phone):
    phone.pick_up(200)
    phone.go_on()
    phone.type(1000)
    phone.tap("Get advice")
    phone.shows("Is this request right?1,000 lbThey usually ask for about 100 lb.")
    phone.tap("No, type it again")
    assert phone.ask(100) == 50


@pytest.mark.parametrize(
    ("locale", "read", "refused"),
    [
        ("en-US", {"12,5": 12.5, "1.200": 1.2, ",5": 0.5, "1 200": 1200}, ["1,200"]),
        ("de-DE", {"12.5": 12.5, "1,200": 1.2, "0.125": 0.125}, ["1.200"]),
    ],
)
def test_an_amount_is_read_with_either_mark_and_never_guessed(
    new_phone, network, locale, read, refused
):
    page = new_phone(locale=locale).page
    page.goto(f"{network.url}/driver")
    refused = [*refused, "", "-5", "1e3", "1.2.3", "ten", "1000001"]
    amounts = page.evaluate(
        """async (texts) => {
            const { parseAmount } = await import("/static/driver/amounts.js");
            const read = (text) => { try { return parseAmount(text); } catch { return null; } };
            return texts.map(read);
        }""",
        [*read, *refused],
    )
    assert amounts == [*read.values(), *[None] * len(refused)]


def test_undo_returns_to_the_stop_and_a_correction_keeps_its_place(phone, stored):
    phone.pick_up(2000)
    phone.go_on()
    assert phone.serve(100) == 100
    phone.tap("Undo")
    phone.is_at("A")
    phone.serve(100, give=50)
    phone.back()
    phone.open("All entries")
    phone.open("Change: Picked up")
    phone.type(200)
    phone.tap("Save")
    phone.back()
    phone.shows("On the truck150 lb")
    phone.wait_until_sent()
    assert stored()["categories"]["food"]["supply"] == 150


def test_the_secret_leaves_the_address_bar_and_is_in_no_url(new_phone, link, north, network, token):
    phone = new_phone().set_up(link)
    assert phone.page.url == f"{network.url}/driver#/"
    phone.page.go_back()
    assert phone.page.url == "about:blank"
    assert not [request for request in network.seen if token["token"] in request]


def test_a_dead_link_says_so_and_leaves_a_working_phone_working(phone, network):
    phone.page.goto(f"{network.url}/driver#token=no-longer-good")
    phone.shows("This token is unknown or revoked.")
    phone.back()
    phone.open("North")
    phone.pick_up(5)
    phone.wait_until_sent()


def test_a_route_that_is_not_due_can_be_started_and_its_table_shows_its_age(
    api, token, new_phone, link
):
    not_yet = "DTSTART:20990101\nRRULE:FREQ=DAILY"
    api.add_route("north", {"a": fixed(9)}, driver="van", schedule=not_yet)
    phone = new_phone()
    phone.page.clock.install()
    phone.set_up(link).shows("No route is due today.")
    phone.context.set_offline(True)
    expect(phone.status).to_contain_text("Offline")
    phone.page.clock.fast_forward(3 * 3_600_000)
    phone.open("North")
    expect(phone.status).to_contain_text("Table checked 3 h ago")


def test_an_agencys_text_stays_text_and_its_address_opens_a_map(api, token, new_phone, link):
    name, notes = "<img src=x> & Sons", "<script>alert(1)</script>"
    api.add_agency("constructor", fixed(10), name=name, notes=notes, address="1 A&B St #2")
    api.add_route("north", ["constructor"], driver="van")
    phone = new_phone().set_up(link)
    phone.open("North")
    phone.open_stop(name)
    phone.is_at(name)
    phone.shows(notes)
    href = phone.screen.get_by_role("link", name="Map").get_attribute("href")
    assert href.endswith("query=1%20A%26B%20St%20%232")


MISFITS = """() => [...document.querySelectorAll("a, button, input, select")].flatMap((control) => {
    const { width, height, right } = control.getBoundingClientRect();
    return Math.min(width, height) < 44 || right > innerWidth ? [control.outerHTML] : [];
})"""


def test_every_screen_is_accessible_has_large_targets_and_needs_no_other_host(
    new_phone, network, api
):
    phone, axe = new_phone(), Axe()
    requested, complaints, findings = [], [], {}
    phone.context.on("request", lambda request: requested.append(request.url))
    phone.page.on("console", lambda message: complaints.append(message.text))
    for name in tour(phone, network.url, api):
        violations = axe.run(phone.page).response["violations"]
        findings[name] = [found["id"] for found in violations] + phone.page.evaluate(MISFITS)
    assert len(findings) > 10
    assert {name: found for name, found in findings.items() if found} == {}
    assert [url for url in requested if not url.startswith(f"{network.url}/")] == []
    assert [text for text in complaints if "Content Security Policy" in text] == []


def test_the_app_is_installable(playwright, launch_options, tmp_path, network):
    with playwright.chromium.launch_persistent_context(tmp_path, **launch_options) as context:
        page = context.pages[0]
        page.goto(f"{network.url}/driver")
        verdict = context.new_cdp_session(page).send("Page.getInstallabilityErrors")
    assert verdict == {"installabilityErrors": []}
