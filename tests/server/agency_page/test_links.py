import logging
from datetime import timedelta
from urllib.parse import urlsplit

import pytest

from records.asking import own_page
from records.network import links
from server import logs
from server.web.guesses import MOST_GUESSES
from tests import sample
from tests.server.dispatch.desk import visit


@pytest.fixture
def secret(link):
    return link.rpartition("/")[2]


def brief(bank, **options):
    with bank.edit() as db:
        return links.address("", links.issue_brief(db, "birch", **options))


def test_a_link_is_no_token_and_a_token_is_no_link(app, api, open_page, secret):
    assert api.with_token(secret).get("/agency/birch").status_code == 401
    signing_in = visit(app.test_client(), "/dispatch/sign-in").press("Sign in", token=secret)
    assert "Sign out" not in signing_in
    assert open_page(f"/my/{sample.ADMIN_TOKEN}").status == 404


def test_only_a_dispatcher_makes_links(api, north):
    phone = api.with_token(api.add_driver("van")["token"])
    assert phone.post("/agency/birch/link").status_code == 403


def test_the_database_does_not_hold_the_secret(bank, open_page, secret):
    open_page().press("We are closed that day")
    assert secret.removeprefix(links.PREFIX) not in repr(sample.everything(bank))


def test_a_new_link_retires_the_old_and_a_link_can_be_retired_outright(api, bank, open_page):
    reminder = brief(bank)
    assert [open_page().status, open_page(reminder).status] == [200, 200]
    new = urlsplit(api.ok("POST", "/agency/birch/link")["link"]).path
    assert [open_page().status, open_page(reminder).status, open_page(new).status] == [
        404,
        404,
        200,
    ]
    api.ok("DELETE", "/agency/birch/link")
    assert open_page(new).status == 404


def test_a_reminders_link_expires(bank, open_page):
    assert open_page(brief(bank, lasts=timedelta(seconds=-1))).status == 404


def test_a_link_dies_with_an_archived_agency_and_is_not_restored_with_it(api, open_page):
    api.ok("DELETE", "/agency/birch", from_routes=True)
    api.add_agency("birch", sample.gamma(200, 80))
    assert open_page().status == 404


def test_a_merge_moves_the_answer_but_gives_the_old_link_no_way_in(api, open_page, roll_call):
    open_page().press("Send the request")
    api.add_agency("cedar", sample.gamma(200, 80))
    api.ok("POST", "/agency/birch/merge", {"into": "cedar"})
    assert open_page().status == 404
    assert roll_call()["answered"] == ["cedar"]


def test_undoing_an_import_keeps_an_agency_that_has_a_link(api):
    sheet = {"file": ("a.csv", "Agency,Usual request\nCedar,100\n")}
    made = api.post("/import/agencies", files=sheet).json()
    api.ok("POST", "/agency/cedar/link")
    assert "has been given a link" in api.delete(f"/import/{made['id']}").json()["detail"]


def test_guessing_is_limited_and_locks_nobody_out(app, open_page, monkeypatch):
    monkeypatch.setattr("server.web.guesses.WINDOW_SECONDS", 3_600)
    statuses = [open_page(f"/my/guess-{number}").status for number in range(MOST_GUESSES + 1)]
    assert statuses == [404] * MOST_GUESSES + [429]
    assert open_page().status == 200


def test_the_page_is_neither_stored_nor_named_to_anyone(open_page):
    headers = open_page().response.headers
    assert headers.getlist("Referrer-Policy") == ["no-referrer"]
    assert headers["Cache-Control"] == "no-store"


def test_the_secret_stays_out_of_logs_and_metrics_even_when_the_page_fails(
    app, api, link, open_page, secret, caplog, monkeypatch
):
    caplog.set_level(logging.INFO)
    app.testing = False
    open_page()
    open_page(f"/mmy/{secret}")
    app.test_client().put(link)
    monkeypatch.setattr(own_page, "read", lambda *_: 1 / 0)
    assert open_page().status == 500
    lines = "\n".join(logs._Formatter().format(record) for record in caplog.records)
    assert "ZeroDivisionError" in lines
    assert "/my/[secret]" in lines
    assert secret.removeprefix(links.PREFIX) not in lines + api.get("/metrics").text


def test_a_dispatcher_prints_the_missing_links_of_a_route_in_each_agencys_language(
    api, desk, open_page
):
    api.add_agency("alder", sample.gamma(100, 40), language="es")
    api.add_agency("cedar", sample.gamma(100, 40))
    cards = desk.open("/links?route=north").press("Make the 1 missing link")
    assert "Apunte la cámara" in cards
    assert "Cedar" not in cards
    (new,) = (word for word in cards.text.split() if "/my/" in word)
    assert "Alder" in open_page(urlsplit(new).path)
    assert open_page().status == 200


@pytest.mark.parametrize(
    ("path", "button"), [("/links", "Replace all"), ("/agency/birch", "Make a new link")]
)
def test_reloading_new_links_does_not_retire_them(desk, open_page, path, button):
    form = desk.open(path)
    new = [word for word in form.press(button).text.split() if "/my/" in word][-1]
    assert "No link was made" in form.press(button)
    assert [open_page().status, open_page(urlsplit(new).path).status] == [404, 200]
    desk.open("/agency/birch").press("Retire its links")
    assert open_page(urlsplit(new).path).status == 404
