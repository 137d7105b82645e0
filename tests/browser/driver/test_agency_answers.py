"""From an agency's own page to the driver's phone, and back."""

from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.browser.driver.phone import DEVICE
from tests.sample import gamma


def test_an_answer_changes_the_advice_at_an_earlier_stop_and_the_agency_sees_its_delivery(
    api, bank, browser, network, new_phone, link
):
    weekly = f"DTSTART:{bank.today():%Y%m%d}\nRRULE:FREQ=WEEKLY"
    stops = {"alder": gamma(100, 10), "birch": gamma(100, 10)}
    api.add_route("north", stops, driver="van", schedule=weekly, increment=1)
    own_page = network.url + urlsplit(api.ok("POST", "/agency/birch/link")["link"]).path
    phone = new_phone().set_up(link)
    phone.open("North")
    phone.pick_up(150)
    phone.go_on()
    # In proportion, Alder's share of 150 is 75 beside a request of 100, and 50 beside 200.
    assert abs(phone.ask(100) - 75) <= 3

    with browser.new_context(**DEVICE, java_script_enabled=False) as context:
        pantry = context.new_page()
        requests = []
        pantry.on("request", lambda request: requests.append(request))
        pantry.goto(own_page)
        pantry.get_by_label("Food").fill("200")
        pantry.get_by_role("button", name="Send the request").tap()
        expect(pantry.get_by_role("status")).to_contain_text("We have your request")
        assert not any(request.all_headers().get("referer") for request in requests)

        phone.sync_to_the_end()
        phone.page.goto(f"{network.url}/driver")
        phone.open("North")
        phone.go_on()
        given = phone.serve(100)
        assert abs(given - 50) <= 3
        expect(phone.screen.get_by_role("textbox")).to_have_value("200")
        left = phone.serve(200)
        phone.wait_until_sent()

        pantry.reload()
        assert left == 150 - given
        expect(pantry.get_by_role("table")).to_contain_text(f"{left:.0f} of 200 lb")
