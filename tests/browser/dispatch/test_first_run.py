from playwright.sync_api import expect

from tests.browser.driver.phone import DEVICE, Phone
from tests.sample import ADMIN_TOKEN

# Requests that never vary, so the fair split of any load is in proportion to them.
SHEET = """\
Agency;Usual request (lb);SD
Mill Pantry;100;0
Oak Shelter;100;0
Café Nord;200;0
Elm Seniors;50;0
""".encode("cp1252")


def test_from_an_empty_install_to_a_finished_run_in_the_report(site, browser, page):
    def click(role, name):
        page.get_by_role(role, name=name, exact=True).click()

    def shows(text):
        expect(page.get_by_role("main")).to_contain_text(text, use_inner_text=True)

    page.goto(f"{site.url}/dispatch/sign-in#token={ADMIN_TOKEN}")
    shows("Four steps to your first run")
    assert ADMIN_TOKEN not in page.url

    click("link", "Import a spreadsheet")
    sheet = {"name": "agencies.csv", "mimeType": "text/csv", "buffer": SHEET}
    page.get_by_label("Your file").set_input_files(sheet)
    click("button", "Preview")
    shows("4 new")
    click("button", "Import")

    click("link", "put your agencies on a route")
    page.get_by_label("Name", exact=True).fill("North")
    for stop in ("Oak Shelter", "Elm Seniors", "Mill Pantry", "Café Nord"):
        page.get_by_label("Add a stop").select_option(label=stop)
        click("button", "Add to stops")
    stops = page.locator(".picker li")
    stops.filter(has_text="Elm").get_by_label("Remove").click()
    stops.filter(has_text="Mill").get_by_label("Move up").click()
    for day in ("Mon", "Tues", "Wednes", "Thurs", "Fri", "Satur", "Sun"):
        page.get_by_label(f"{day}day", exact=True).check()
    shows("Every day. Next:")
    page.get_by_label("Driver's name").fill("Van A driver")
    click("button", "Save")

    shows("Advice Solved")
    click("button", "Solve again")
    shows("Solved 1 route.")

    click("link", "set up the driver's phone")
    click("button", "Show a QR code")
    expect(page.get_by_alt_text("QR code")).not_to_have_js_property("naturalWidth", 0)
    with browser.new_context(**DEVICE) as context:
        phone = Phone(context).set_up(page.get_by_label("Sign-in link").input_value())
        assert phone.drive("North", 200, [100, 100, 200]) == [50, 50, 100]

    click("link", "Done")
    shows("North Van A driver")
    shows("last heard from")
    shows("Finished 3 of 3 50%")
    click("link", "Reports")
    shows("Café Nord food · 1 visit 50% 50% 100 of 200")
    shows("North food · 1 run 0 200 200 0 3 of 3")
