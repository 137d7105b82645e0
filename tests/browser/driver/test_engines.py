"""A whole day with the server stopped, in each browser engine."""

import pytest

from tests.browser.driver.engines import Chromium, webkit
from tests.browser.driver.phone import DEVICE
from tests.sample import eventually, fixed


@pytest.fixture(params=["chromium", "webkit"])
def phone(request, tmp_path):
    if request.param == "webkit":
        with webkit(tmp_path) as engine:
            yield engine
    else:
        with request.getfixturevalue("browser").new_context(**DEVICE) as context:
            yield Chromium(context.new_page())


def serve(phone, request, advice):
    phone.type(request)
    phone.tap("Get advice")
    phone.says(f"Hand over{advice} lb")
    phone.tap("Handed over")


def test_a_day_driven_backwards_with_a_skip_and_a_donor_reaches_the_server(phone, site):
    token = site.api.add_driver("van")
    site.api.ok("PUT", "/donor/grocer", {"name": "Grocer", "donation": {"food": fixed(100)}})
    stops = {"ash": fixed(100), "birch": fixed(100), "cedar": fixed(100), "dogwood": fixed(200)}
    donors = {"donors": ["grocer"], "pickup_after": {"grocer": "birch"}}
    site.api.add_route("north", stops, driver="van", **donors)
    today = site.api.ok("GET", "/phone")["today"]
    phone.visit(token["link"])
    phone.says("4 stops")
    eventually(lambda: phone.run("return Boolean(navigator.serviceWorker.controller)"))
    site.kill()

    phone.reload()
    phone.tap("North")
    phone.tap("Load the truck")
    phone.type(200)
    phone.tap("Add to the truck")
    phone.tap("Dogwood")
    serve(phone, 200, 100)  # the 200 must last until the grocer, for 400 in the planned order
    phone.run("document.querySelector('.back').click()")
    phone.tap("Cedar")
    phone.tap("Skip")
    phone.tap("Closed")
    phone.reload()
    phone.says("PickupGrocer")
    phone.type(50)
    phone.tap("Add to the truck")
    serve(phone, 100, 75)  # what Cedar's closing freed is shared, at no cost to the worst served
    serve(phone, 100, 75)
    phone.tap("Finish the run")
    phone.says("7 unsent")

    site.start()
    phone.reload()
    phone.says("All sent")
    run = site.api.run("north", today)
    assert [(it.get("agency") or it.get("donor"), it.get("amount")) for it in run["events"]] == [
        (None, 200),
        ("dogwood", 100),
        ("cedar", None),
        ("grocer", 50),
        ("birch", 75),
        ("ash", 75),
        (None, None),
    ]
    assert token["token"] not in site.output
