from contextlib import contextmanager

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from server.cli.demo import past, records
from tests.browser.driver.network import Network
from tests.sample import ADMIN_TOKEN, delivery, fixed, pickup


@pytest.fixture
def url(app, page):
    """The address of the pages, to which `page` is signed in."""
    with Network(app) as network:
        url = f"{network.url}/dispatch"
        page.goto(f"{url}/sign-in#token={ADMIN_TOKEN}")
        page.wait_for_url(url)
        yield url


def every_page(page, url, api, bank):
    """Opens each kind of page in turn, first on an empty food bank."""
    for path in ("", "/routes", "/reports", "/sign-in", "/nowhere"):
        page.goto(url + path)
        yield f"empty {path}"

    records.create(bank)
    past.create(bank)
    records.arrange_today(bank)
    run, flagged = f"/route/riverside/run/{bank.today()}", delivery("harbor-shelter", 10, 20)
    api.record("riverside", pickup(100), flagged, day=bank.today())
    api.ok("PUT", f"{run}/call/campus-cupboard", {"demand": 40})
    for path in (
        *("", "/routes", "/route/hilltop", "/route/hilltop/edit", "/route/lakeside/analysis"),
        *(run, f"{run}/enter", f"{run}/correct?event={flagged['id']}", "/reports", "/import"),
        *("/agencies", "/agency/ridge-food-shelf", "/agency/ridge-food-shelf/edit"),
        *("/donors", "/donor/farm", "/drivers", "/week", f"/day/{bank.today()}/loading"),
        *("/days-off", "/archive", "/changes", "/reminders", "/agency/ridge-food-shelf/merge"),
        *("/imports", "/export", "/agency/ridge-food-shelf/history"),
        *("/donor/farm/receipt", "/agency/ridge-food-shelf/statement", "/reports/board"),
    ):
        assert page.goto(url + path).ok
        yield path

    def press(button, then):
        page.get_by_role("button", name=button).click()
        expect(page.get_by_role("main")).to_contain_text(then)
        page.wait_for_load_state()
        return then

    page.goto(f"{url}/driver/van-1")
    yield press("Show a QR code", then="Set up a phone")
    page.goto(f"{url}/driver/van-1")
    yield "driver"
    page.goto(f"{url}/team")
    page.get_by_label("Who needs").fill("Front desk")
    yield press("Make a sign-in link", then="Send this link")
    page.goto(f"{url}/agencies/new")
    page.get_by_label("Name").fill("New")
    yield press("Save", then="Nothing was saved")
    for usual, then in (("5", "1 new"), ("abc", "cannot be imported")):
        page.goto(f"{url}/import")
        content = f"Agency,Usual\nNew,{usual}\n".encode()
        page.get_by_label("Your file").set_input_files(
            {"name": "a.csv", "mimeType": "text/csv", "buffer": content}
        )
        yield press("Preview", then=then)


def test_every_page_is_accessible_fits_a_phone_and_needs_no_other_host(page, url, api, bank):
    axe, findings, requested = Axe(), {}, []
    page.set_viewport_size({"width": 375, "height": 700})
    page.on("request", lambda request: requested.append(request.url))
    for name in every_page(page, url, api, bank):
        page.evaluate("document.querySelectorAll('details').forEach((each) => (each.open = true))")
        violations = axe.run(page).response["violations"]
        findings[name] = [(each["id"], each["nodes"][0]["html"]) for each in violations]
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            findings[name].append("too wide")
    assert len(findings) > 25
    assert {name: found for name, found in findings.items() if found} == {}
    assert [each for each in requested if not each.startswith(url.removesuffix("dispatch"))] == []


def test_a_stop_is_found_by_typing_among_many_and_exceptions_grow(page, url, api):
    api.add_route("north", {"first": fixed(1)}, schedule="FREQ=DAILY")
    for number in range(40):
        api.add_agency(f"pantry-{number}", fixed(1))
    page.goto(f"{url}/route/north/edit")
    page.get_by_label("Narrow the list").fill("try-37")
    page.keyboard.press("Enter")
    for at, day in enumerate(("2030-12-25", "2031-01-01")):
        page.get_by_label("Not on these dates").nth(at).fill(day)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("status")).to_have_text("Saved North.")
    route = api.ok("GET", "/route/north")
    assert route["stops"] == ["first", "pantry-37"]
    assert route["schedule"].endswith("EXDATE:20301225,20310101")


def test_today_follows_a_run_without_being_reloaded(page, url, api, bank):
    api.add_route("north", {"a": fixed(10), "b": fixed(10)})
    page.clock.install()
    page.goto(url)
    api.record("north", pickup(10), delivery("a", 10, 5), day=bank.today())
    page.clock.run_for(21_000)
    expect(page.get_by_role("table")).to_contain_text("1 of 2")


def test_archiving_asks_first(page, url, api):
    api.add_route("north", {"a": fixed(10)})
    page.goto(f"{url}/route/north")
    page.once("dialog", lambda dialog: dialog.dismiss())
    page.get_by_role("button", name="Archive").click()
    assert api.get("/route/north").status_code == 200
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Archive").click()
    expect(page.get_by_role("status")).to_contain_text("archived")


def test_a_refresh_does_not_interrupt_a_form_that_is_being_sent(page, url, api):
    api.add_route("north", {"a": fixed(10)})  # with no worker, its page keeps refreshing
    page.goto(f"{url}/route/north")
    form = page.locator("form[data-confirm]")
    form.evaluate("(form) => (form.ariaBusy = 'true')")
    api.ok("DELETE", "/route/north")
    for _ in range(2):
        page.wait_for_event("response", lambda response: response.status == 404)
    expect(page.get_by_role("heading", level=1)).to_have_text("North")

    form.evaluate("(form) => (form.ariaBusy = null)")
    expect(page.get_by_role("main")).to_contain_text("is archived")


@contextmanager
def before_the_script_arrives(page, address):
    held = []
    page.route("**/main.js", lambda route: held.append(route))
    with page.expect_request("**/main.js"):
        page.goto(address, wait_until="commit")
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    yield
    held.pop().continue_()


def test_a_stop_chosen_on_a_slow_connection_is_not_lost(page, url, api):
    api.add_route("north", {"first": fixed(1)})
    api.add_agency("second", fixed(1))
    add = page.get_by_role("button", name="Add to stops")
    with before_the_script_arrives(page, f"{url}/route/north/edit"):
        page.get_by_label("Add a stop").select_option("second")
        expect(add).to_be_hidden()
    add.click()
    expect(page.locator(".picker li span")).to_have_text(["First", "Second"])


def test_a_slow_connection_cannot_archive_without_the_question(page, url, api):
    api.add_route("north", {"a": fixed(10)})
    archive = page.get_by_role("button", name="Archive")
    with before_the_script_arrives(page, f"{url}/route/north"):
        expect(page.get_by_role("button", name="Solve")).to_be_visible()
        expect(archive).to_be_hidden()
    expect(archive).to_be_visible()
