"""Whatever the network does, every event reaches the server exactly once."""

from playwright.sync_api import expect
from werkzeug.wrappers import Response

from tests.browser.driver.phone import DEVICE, Phone
from tests.sample import eventually

WHOLE_DAY = [
    ("pickup", 200),
    ("delivery", 50),
    ("delivery", 50),
    ("delivery", 100),
    ("finish", None),
]


def story(run):
    return [(event["kind"], event.get("amount")) for event in run["events"]]


def drive_to_the_finish(phone):
    phone.pick_up(200)
    phone.go_on()
    for request in (100, 100, 200):
        phone.serve(request)
    phone.finish()


def test_a_day_offline_survives_a_reload_and_a_restart_of_the_browser(
    playwright, launch_options, tmp_path, network, link, north, stored
):
    def launch(**options):
        return playwright.chromium.launch_persistent_context(
            tmp_path / "profile", **launch_options, **DEVICE, **options
        )

    with launch() as context:
        phone = Phone(context).set_up(link)
        phone.wait_until_installed()
        context.set_offline(True)
        network.fault = network.cut
        phone.open("North")
        phone.pick_up(200)
        phone.go_on()
        phone.serve(100)
        phone.page.reload()
        phone.is_at("B")
        phone.serve(100)

    with launch(offline=True) as context:
        phone = Phone(context)
        phone.page.goto(f"{network.url}/driver")
        phone.shows("2 of 3 stops done")
        phone.open("North")
        phone.go_on()
        phone.serve(200)
        phone.finish()
        expect(phone.status).to_contain_text("Offline · 5 unsent")
        assert stored()["events"] == []

        network.fault = None
        context.set_offline(False)
        phone.wait_until_sent()
    assert story(stored()) == WHOLE_DAY


def test_events_whose_reply_was_lost_are_sent_again_and_stored_once(phone, network, stored):
    def lose_receipts(environ, start_response):
        is_post = environ["REQUEST_METHOD"] == "POST"
        return (network.lose_replies if is_post else network.app)(environ, start_response)

    network.fault = lose_receipts
    drive_to_the_finish(phone)
    eventually(lambda: stored()["finished"])
    expect(phone.status).to_contain_text("5 unsent")

    network.fault = None
    phone.page.reload()
    phone.wait_until_sent()
    assert story(stored()) == WHOLE_DAY


def test_a_server_that_hangs_holds_up_neither_the_driver_nor_the_queue(
    new_phone, link, north, network, stored
):
    phone = new_phone()
    phone.page.clock.install()
    phone.set_up(link).wait_until_installed()
    network.fault = network.hang
    phone.page.reload()
    phone.open("North")
    phone.pick_up(200)
    phone.open_stop("C")
    assert phone.ask(200) == 100
    assert len(phone.page.workers) == 1
    phone.tap("Handed over")
    expect(phone.status).to_contain_text("2 unsent")

    network.fault = None  # for new requests: those that hang go on hanging
    phone.page.clock.fast_forward(60_000)
    phone.wait_until_sent()
    assert story(stored()) == [("pickup", 200), ("delivery", 100)]


def test_eight_tabs_that_send_the_same_event_at_once_store_it_once(phone, stored):
    phone.wait_until_installed()
    phone.context.set_offline(True)
    phone.pick_up(200)
    tabs = [phone.page, *(phone.context.new_page() for _ in range(7))]
    for tab in tabs[1:]:
        tab.goto(phone.page.url)
        expect(tab.get_by_role("banner")).to_contain_text("1 unsent")
    phone.context.set_offline(False)
    for tab in tabs:
        expect(tab.get_by_role("banner")).to_contain_text("All sent")
        expect(tab.get_by_role("main")).to_contain_text("On the truck200 lb")
    assert story(stored()) == [("pickup", 200)]


def test_a_wifi_sign_in_page_is_no_receipt_and_retries_back_off(phone, network, stored):
    network.fault = network.wifi_sign_in
    phone.page.evaluate(
        """() => {
            const original = setTimeout;
            window.waits = [];
            // Note each wait between rounds, and cut the first few short.
            window.setTimeout = (action, wait) => {
                const isRetry = String(action).includes("queueRound");
                if (isRetry && wait < 60_000) waits.push(wait);
                return original(action, isRetry && waits.length < 5 ? 0 : wait);
            };
        }"""
    )
    phone.pick_up(200)
    phone.page.wait_for_function("() => waits.length >= 5")
    expect(phone.status).to_contain_text("No answer · 1 unsent")
    waits = phone.page.evaluate("waits")[:5]
    assert waits == sorted(waits)
    assert waits[-1] > 8 * waits[0]

    network.fault = None
    phone.status.get_by_role("link", name="unsent").tap()
    phone.screen.get_by_role("button", name="Sync now").tap()
    phone.is_at("Everything is sent")
    assert story(stored()) == [("pickup", 200)]


def test_a_busy_server_is_no_refusal_and_a_phone_with_signal_is_not_offline(phone, network):
    network.fault = Response('{"status": 503, "detail": "Busy."}', 503)
    phone.pick_up(200)
    expect(phone.status.locator("strong")).to_have_text("No answer · 1 unsent")


def test_a_revoked_phone_keeps_its_events_until_it_is_set_up_again(phone, api, token, stored):
    api.ok("DELETE", f"/token/{token['id']}")
    phone.pick_up(200)
    phone.page.reload()
    expect(phone.status).to_contain_text("Signed out · 1 unsent")

    phone.back()
    phone.open("Set it up again")
    phone.type(api.add_driver("van")["link"])
    phone.tap("Set up")
    phone.wait_until_sent()
    assert [(event["amount"], event["driver"]) for event in stored()["events"]] == [(200, "van")]


def test_a_run_that_the_server_refuses_waits_and_blocks_no_other(phone, api, bank, stored):
    api.add_route("south", ["a"], driver="van")
    phone.back()
    phone.page.reload()
    phone.shows("South")
    phone.open("North")
    api.add_route("north", ["a", "b", "c"])
    phone.pick_up(200)
    expect(phone.status).to_contain_text("Refused · 1 unsent")
    phone.back()
    phone.open("South")
    phone.pick_up(30)
    eventually(lambda: api.run("south", bank.today())["events"])

    api.add_route("north", ["a", "b", "c"], driver="van")
    phone.page.reload()
    phone.wait_until_sent()
    assert story(stored()) == [("pickup", 200)]


def test_a_rejected_event_stays_visible_and_blocks_nothing(phone, bank, stored):
    """It is planted in the documented layout of version 1, which every later app has to read."""
    event = {"id": "x", "at": bank.now().isoformat(), "kind": "skip", "agency": "nowhere"}
    phone.page.evaluate(
        """(entry) => new Promise((resolve) => {
            indexedDB.open("fairstop", 1).onsuccess = ({ target: { result: database } }) => {
                const transaction = database.transaction("outbox", "readwrite");
                transaction.objectStore("outbox").add(entry);
                transaction.oncomplete = () => resolve(database.close());
            };
        })""",
        {"route": "north", "date": str(bank.today()), "event": event},
    )
    phone.pick_up(200)
    expect(phone.status.locator("strong")).to_have_text("1 rejected")
    assert story(stored()) == [("pickup", 200)]

    phone.page.reload()
    phone.status.get_by_role("link", name="rejected").tap()
    phone.shows("There has never been an agency 'nowhere'.")
    phone.tap("I have told my dispatcher")
    phone.wait_until_sent()


def spoil_storage(phone, method, name):
    fault = f"() => {{ throw new DOMException('Spoiled by the test', '{name}'); }}"
    phone.page.evaluate(f"() => {{ {method} = {fault}; }}")


def test_the_screen_does_not_move_on_when_the_phone_is_full(phone, stored):
    phone.open("Add pickup")
    spoil_storage(phone, "IDBObjectStore.prototype.add", "QuotaExceededError")
    phone.type(200)
    phone.press("Add to the truck")
    expect(phone.page.get_by_role("alert").first).to_contain_text("not saved. Free some space")
    phone.is_at("Load the truck")
    assert stored()["events"] == []
    phone.errors.clear()


def test_a_lost_connection_to_the_storage_is_cured_by_a_reload(phone, stored):
    phone.open("Add pickup")
    spoil_storage(phone, "IDBFactory.prototype.open", "UnknownError")
    phone.type(200)
    phone.press("Add to the truck")
    alert = phone.page.get_by_role("alert").first
    expect(alert).to_contain_text("cannot reach its storage")
    expect(alert).not_to_contain_text("space")
    with phone.page.expect_event("load"):
        alert.get_by_role("button", name="Reload").tap()
    phone.errors.clear()
    phone.enter(200)
    phone.wait_until_sent()
    assert story(stored()) == [("pickup", 200)]
