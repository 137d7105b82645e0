import re
from dataclasses import replace

import pytest

from records.errors import UnavailableError
from records.network import tokens
from records.storage import schema
from server.app import create_app
from tests.sample import ADMIN_TOKEN, DAY, everything
from tests.server.dispatch.desk import Desk, visit


def test_a_visitor_signs_in_and_lands_where_they_were_going(app):
    page = Desk(app).open("/donors?search=x").press("Sign in", token=f" {ADMIN_TOKEN} ")
    assert page.url == "/dispatch/donors?search=x"


@pytest.mark.parametrize("elsewhere", ["//example.org", "https://example.org", "/dispatch\n"])
def test_signing_in_never_leads_off_the_pages(app, elsewhere):
    page = visit(app.test_client(), "/dispatch/sign-in", query_string={"next": elsewhere})
    assert page.press("Sign in", token=ADMIN_TOKEN).url == "/dispatch"


def test_the_bare_address_leads_to_today(desk):
    assert visit(desk.client, "/").url == "/dispatch"
    assert "Four steps to your first run" in desk.open("/")


def test_a_wrong_token_and_a_drivers_token_are_refused_by_name(app, api):
    desk = Desk(app)
    assert "unknown or revoked" in desk.sign_in("wrong").faults["token"]
    assert "driver's phone" in desk.sign_in(api.add_driver("van")["token"]).faults["token"]
    assert desk.open().url == "/dispatch/sign-in"


def test_guessing_is_limited(app):
    desk = Desk(app)
    assert [desk.sign_in(f"guess {n}").status for n in range(21)] == [422] * 20 + [429]


@pytest.mark.parametrize("public_url", [None, "https://food.example.org"])
def test_the_cookie_is_safe_and_holds_no_token(app, settings, bank, public_url):
    app = create_app(replace(settings, public_url=public_url), bank)
    (cookie,) = Desk(app).sign_in().response.history[0].headers.getlist("Set-Cookie")
    assert {"HttpOnly", "SameSite=Lax", "Path=/dispatch"} <= set(cookie.split("; "))
    assert ("Secure" in cookie.split("; ")) == bool(public_url)
    signed = re.match("[^=]+=([^;]+)", cookie)[1]
    held = app.session_interface.get_signing_serializer(app).loads(signed)
    assert ADMIN_TOKEN not in str(held)


def opens_today(app, cookie):
    client = app.test_client()
    client.set_cookie(app.config["SESSION_COOKIE_NAME"], cookie, path="/dispatch")
    return client.get("/dispatch").status_code == 200


def cookie_of(app, desk):
    return desk.client.get_cookie(app.config["SESSION_COOKIE_NAME"], path="/dispatch").value


def test_nothing_in_a_backup_makes_a_cookie(app, bank, desk):
    signer = app.session_interface.get_signing_serializer(app)  # Its key is in the backup.
    real = signer.loads(cookie_of(app, desk))
    assert opens_today(app, signer.dumps(real))
    stored = {str(value) for rows in everything(bank) for row in rows for value in row}
    for value in stored:
        forged = {name: value for name in [*real, "digest"] if not name.startswith("_")}
        assert not opens_today(app, signer.dumps(forged))


def test_a_cookie_opens_every_server_until_its_holder_signs_out(app, settings, bank, desk):
    another, cookie = create_app(settings, bank), cookie_of(app, desk)
    assert opens_today(another, cookie)
    desk.open().press("Sign out")
    assert not opens_today(another, cookie)


def test_a_sign_in_runs_out(app, bank, desk):
    with bank.write() as db:
        db.execute(schema.sign_ins.update().values(expires_at=bank.now()))
    assert desk.open().url == "/dispatch/sign-in"


def test_a_new_admin_token_signs_out_those_who_used_the_old(bank, desk):
    with bank.edit() as db:
        tokens.ensure_admin(db, "another-token-for-tests")
    assert desk.open().url == "/dispatch/sign-in"


def test_a_colleague_is_signed_in_by_a_link_and_out_by_revoking_it(app, desk):
    made = desk.open("/team").press("Make a sign-in link", label="Front desk")
    link = re.search(r'id="link" value="([^"]+)"', made.html)[1]
    colleague = Desk(app)
    assert colleague.sign_in(link).url == "/dispatch"
    assert link not in desk.open("/team").html

    desk.open("/team").press("Revoke Front desk")
    assert colleague.open().url == "/dispatch/sign-in"


def test_signing_out_ends_the_visit(desk):
    assert "You are signed out" in desk.open().press("Sign out")
    assert desk.open().url == "/dispatch/sign-in"


def test_the_cookie_opens_no_part_of_the_api(desk):
    assert desk.client.get("/agency").status_code == 401


def test_no_form_is_accepted_without_its_own_csrf_token(app, bank, desk, colleague, north):
    values = {"route_id": "north", "agency_id": "a", "date": DAY, "kind": "agencies", "number": 1}

    def address(rule):
        known = values | {"kind": "agency"} if "record_id" in rule.arguments else values
        return rule.build({name: known.get(name, "x") for name in rule.arguments})[1]

    urls = [
        address(rule)
        for rule in app.url_map.iter_rules()
        if rule.rule.startswith("/dispatch") and "POST" in rule.methods
    ]
    theirs, before = colleague.open().fields("Sign out"), everything(bank)
    assert len(urls) > 20
    for data in ({}, theirs):
        assert {desk.client.post(url, data=data).status_code for url in urls} == {400}
    assert everything(bank) == before


@pytest.mark.parametrize(
    ("path", "status", "cause"),
    [
        ("/nowhere", 404, "no page at this address"),
        ("/sign-out", 404, "no page at this address"),
        ("/route/nope", 404, "no route 'nope'"),
        ("/route/%00", 404, "no such route"),
        ("?date=soon", 422, "YYYY-MM-DD"),
    ],
)
def test_an_error_is_a_page(desk, path, status, cause):
    page = desk.open(path)
    assert (page.status, page.response.mimetype) == (status, "text/html")
    assert cause in page


@pytest.mark.parametrize(("error", "status"), [(UnavailableError("Busy."), 503), (KeyError(), 500)])
def test_an_outage_or_a_fault_is_a_page_too(app, bank, desk, monkeypatch, error, status):
    def fail():
        raise error

    app.testing = False
    monkeypatch.setattr(bank, "read", fail)
    page = desk.open()
    assert (page.status, page.response.mimetype) == (status, "text/html")
