"""Neither a new release nor a restore from a backup loses anything that a phone holds."""

import mimetypes
import shutil
import tarfile
from datetime import timedelta
from pathlib import Path

import pytest
from playwright.sync_api import expect
from werkzeug.wrappers import Response

from records.storage import backups
from server import driver_app
from tests.released.test_formats import RELEASES, assert_is_the_day_driven, read
from tests.sample import eventually, fixed, pickup

# The page, scripts and service worker that release 1.0.0 served. Its styles and icons are left out.
RELEASED_APP = Path(__file__).parent / "released" / "app.tar.gz"


def amounts(run):
    return [event["amount"] for event in run["events"]]


def with_the_released_app(app):
    with tarfile.open(RELEASED_APP) as archive:
        files = {f"/{file.name}": archive.extractfile(file).read() for file in archive}
    files["/driver"] = files.pop("/index.html")

    def released(environ, start_response):
        path = environ["PATH_INFO"]
        if not path.startswith(("/driver", "/static/driver")):
            return app(environ, start_response)
        mimetype = "text/html" if path == "/driver" else mimetypes.guess_type(path)[0]
        headers = {"Service-Worker-Allowed": "/driver", "Cache-Control": "no-cache"}
        return Response(files.get(path, ""), 200, headers, mimetype)(environ, start_response)

    return released


def as_released(table):
    table.pop("donors", None)
    for category in table["categories"].values():
        category.pop("donations", None)
        for stop in category["stops"]:
            del stop["distribution"]


def test_the_released_app_upgrades_with_its_unsent_events_and_drives_on_offline(
    new_phone, link, north, network, stored
):
    network.rewrite("/policy", as_released)
    current, network.app = network.app, with_the_released_app(network.app)
    phone = new_phone()
    phone.page.goto(link)
    expect(phone.status).to_contain_text("Table checked")
    phone.wait_until_installed()
    network.fault = network.cut_all_but_the_shell
    phone.open("North")
    phone.pick_up(200)
    phone.go_on()
    assert phone.serve(100) == 50
    phone.back()
    phone.back()

    network.app = current
    phone.page.reload()
    expect(phone.status).to_contain_text("2 unsentUpdated")
    network.fault = network.cut
    phone.page.reload()
    phone.open("1 of 3 stops done")
    phone.open_stop("C")
    assert phone.ask(200) == 100
    phone.shows("rough estimate")
    phone.tap("Handed over")
    assert phone.serve(100) == 50

    network.fault = None
    phone.sync()
    phone.wait_until_sent()
    assert amounts(stored()) == [200, 50, 100, 50]
    assert len(phone.page.evaluate("caches.keys()")) == 1


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_an_outbox_left_by_a_released_app_is_sent(release, new_phone, link, network, api):
    api.add_route("paper", {"first": fixed(80), "second": fixed(60)}, driver="van")
    events = read(release / "events.json")["events"]
    phone = new_phone()
    phone.page.goto(f"{network.url}/health")  # the app's origin, before the app has run
    # A release has an outbox of its own only if the layout changed with it.
    outbox = max(file for each in RELEASES if each <= release for file in each.glob("outbox.js"))
    phone.page.evaluate(outbox.read_text(), events)
    phone.set_up(link).wait_until_sent()
    assert_is_the_day_driven(api.run("paper"))


def test_an_update_of_the_app_is_picked_up_whole(tmp_path, monkeypatch, phone):
    phone.wait_until_installed()
    phone.back()
    files = shutil.copytree(driver_app.FILES, tmp_path / "next")
    routes = files / "screens" / "routes.js"
    routes.write_text(routes.read_text().replace('_("Today")', '"Due today"'))
    monkeypatch.setattr(driver_app, "FILES", files)
    phone.page.reload()
    phone.shows("Due today")


def test_an_unchanged_refresh_is_one_conditional_request(phone, network):
    phone.wait_until_installed()
    phone.sync_to_the_end()
    network.seen.clear()
    phone.sync_to_the_end()
    assert {it for it in network.seen if not it.startswith("GET /driver")} == {"GET /phone"}
    with phone.page.expect_response("**/phone") as refresh:
        phone.sync()
    assert refresh.value.status == 304


@pytest.fixture
def back_up(bank, tmp_path):
    """Takes a backup, and returns the function that restores it."""

    def back_up():
        backups.back_up(bank, tmp_path / "backup")
        return lambda: backups.restore(bank, tmp_path / "backup", replace=True)

    return back_up


def test_after_a_restore_what_was_lost_goes_again_ahead_of_what_is_new(phone, back_up, stored):
    restore = back_up()
    phone.pick_up(200)
    phone.go_on()
    phone.serve(100)
    phone.wait_until_sent()
    phone.context.set_offline(True)
    phone.serve(100)
    restore()
    assert stored()["events"] == []

    phone.context.set_offline(False)
    phone.wait_until_sent()
    assert amounts(stored()) == [200, 50, 50]
    assert stored()["categories"]["food"]["supply"] == 100


@pytest.mark.parametrize(
    "typed_in", [[], [7], [7, 8]], ids=["shorter", "as long as the phone's", "as long as it was"]
)
def test_after_a_restore_a_run_of_four_weeks_ago_goes_again(
    typed_in, new_phone, link, north, api, bank, back_up
):
    then = bank.now() - timedelta(days=28)
    api.record("north", pickup(150), day=then.date())
    restore = back_up()
    phone = new_phone()
    phone.page.clock.install(time=then)
    phone.set_up(link).open("North")
    phone.pick_up(200)
    phone.pick_up(250)
    phone.wait_until_sent()
    phone.page.clock.set_system_time(bank.now())
    phone.page.reload()
    phone.shows("North")
    phone.sync_to_the_end()
    phone.context.set_offline(True)

    restore()
    for amount in typed_in:
        api.record("north", pickup(amount), day=then.date())
    assert amounts(api.run("north", then.date())) == [150, *typed_in]
    phone.context.set_offline(False)
    eventually(lambda: amounts(api.run("north", then.date())) == [150, *typed_in, 200, 250])


def test_after_a_restore_an_entry_that_cannot_go_back_is_shown(phone, api, back_up, stored):
    restore = back_up()
    api.add_agency("new", fixed(100))
    api.add_route("north", ["new", "a"], driver="van")
    phone.sync()
    phone.shows("New")
    phone.pick_up(100)
    phone.go_on()
    phone.serve(100)
    phone.wait_until_sent()

    restore()
    phone.sync()
    expect(phone.status).to_contain_text("1 rejected")
    phone.open_status()
    phone.shows("Gave 50 lb to New")
    assert amounts(stored()) == [100]
