"""Reminders, through a real mail server on loopback."""

import email
import email.policy
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from datetime import datetime, time, timedelta

import pytest
from aiosmtpd.controller import Controller
from sqlalchemy import select, update

from records.storage import jobs, schema
from tests.sample import fixed, pickup
from tests.server.dispatch.desk import Desk
from tests.servers import free_port
from worker import nightly, reminders

# Apprise imports this module for PGP, where Python still has it.
pytestmark = pytest.mark.filterwarnings("ignore:'imghdr' is deprecated")

SITE = "https://food.example.org"
DESK = "desk@example.org"


class MailServer:
    def __init__(self):
        self.port, self.received, self._controller = free_port(), [], None

    def start(self):
        self._controller = Controller(self, hostname="127.0.0.1", port=self.port, ready_timeout=60)
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None

    async def handle_DATA(self, _server, _session, envelope):  # noqa: N802
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        self.received.append((envelope.rcpt_tos, message))
        return "250 OK"

    @property
    def recipients(self):
        return [recipients for recipients, _ in self.received]


@pytest.fixture
def mail():
    server = MailServer()
    server.start()
    yield server
    server.stop()


@pytest.fixture
def settings(settings, mail):
    url = f"mailto://127.0.0.1:{mail.port}?from=bank@example.org&to={DESK}&cc=boss@example.org"
    return replace(settings, notify_url=url, public_url=SITE)


@pytest.fixture
def at(bank, monkeypatch):
    """Sets the food bank's clock to a time of today, or of a later day."""
    today = bank.today()

    def at(hour, minute=0, days=0):
        now = datetime.combine(today + timedelta(days=days), time(hour, minute), bank.timezone)
        monkeypatch.setattr(type(bank), "now", lambda _: now)

    at(9)
    return at


@pytest.fixture
def minute(bank, work):
    """What a worker does each minute."""

    def minute():
        reminders.schedule(bank)
        work()
        with bank.read() as db:
            assert db.scalar(select(schema.jobs.c.error).filter_by(kind="reminders")) is None

    return minute


@pytest.fixture(autouse=True)
def route(api, bank, at):
    """It goes out tomorrow only."""
    api.add_agency("ash", fixed(10), name="Despensa Peña", email="ash@example.org")
    api.add_agency("elm", fixed(10))
    schedule = f"DTSTART:{bank.today() + timedelta(days=1):%Y%m%d}\nRRULE:FREQ=DAILY;COUNT=1"
    api.add_route("north", ["ash", "elm"], schedule=schedule)


def rename(bank, **columns):
    """Past the forms' own checks, as an older sheet or a later bug might."""
    with bank.edit() as db:
        db.execute(update(schema.agencies).where(schema.agencies.c.id == "ash").values(**columns))


def test_an_agency_alone_gets_its_link_once_with_its_name_whole(api, at, mail, minute):
    minute()
    at(9, 5)
    minute()
    ((recipients, message),) = mail.received
    text = message.get_content()
    assert (recipients, "Despensa Peña" in text) == (["ash@example.org"], True)
    link = re.search(f"{SITE}(/my/\\w+)", text)[1]
    assert f"{link}#reminders" in text
    assert "Despensa Peña" in api.with_token(None).get(link).text


def test_a_reminder_is_in_the_agencys_language(api, mail, minute):
    api.ok("PUT", "/food-bank", {"name": "Banco Añil"})
    api.add_agency("ash", fixed(10), language="es")
    minute()
    ((_, message),) = mail.received
    assert message["Subject"].startswith("Banco Añil viene el ")
    assert "?lang=es" in message.get_content()


def test_a_line_break_in_a_name_adds_no_header(api, bank, mail, minute):
    api.ok("PUT", "/food-bank", {"name": "Bank\r\nBcc: spy@example.org\r\nX-Extra: ?to=1"})
    rename(bank, name="Ash\nBcc: spy@example.org")
    minute()
    ((recipients, message),) = mail.received
    assert (recipients, message["Bcc"], message["X-Extra"]) == (["ash@example.org"], None, None)


@pytest.mark.parametrize("extra", ["?bcc=", "\nBcc: ", ", ", " ", "/", "&to="])
def test_an_address_cannot_add_a_recipient(app, bank, mail, minute, extra):
    rename(bank, email=f"ash@example.org{extra}spy@example.org")
    minute()
    assert mail.received == []
    desk = Desk(app)
    desk.sign_in()
    assert "is not one address" in desk.open().follow("could not be sent")


def test_a_mail_server_that_is_down_loses_no_reminder(at, mail, minute):
    mail.stop()
    for hour in (9, 19):
        at(hour)
        minute()
    mail.start()
    for day, hour in [(0, 23), (1, 7)]:
        at(hour, days=day)
        minute()
    assert mail.received == []
    at(8, days=1)
    minute()
    assert mail.recipients == [["ash@example.org"]]


def test_two_workers_send_one(bank, mail, settings):
    with closing(settings.open_bank()) as other, ThreadPoolExecutor(4) as pool:
        list(pool.map(reminders.send_due, [bank, other] * 2))
    assert len(mail.received) == 1


@pytest.mark.parametrize("why", ["opted out", "closed", "cancelled", "any day"])
def test_no_reminder_goes_for_a_visit_that_is_not_expected_or_wanted(api, bank, mail, minute, why):
    tomorrow = str(bank.today() + timedelta(days=1))
    {
        "opted out": lambda: api.add_agency("ash", fixed(10), reminders=False),
        "closed": lambda: api.ok("POST", "/agency/ash/closure", {"from": tomorrow, "to": tomorrow}),
        "cancelled": lambda: api.ok("POST", f"/route/north/run/{tomorrow}/cancel"),
        "any day": lambda: api.add_route("north", ["ash"]),
    }[why]()
    minute()
    assert mail.received == []


def test_dispatchers_hear_once_of_a_run_that_has_not_started(api, at, bank, mail, minute):
    for route in ("late", "begun"):
        api.add_route(route, ["elm"], schedule="FREQ=DAILY")
    api.ok("DELETE", "/route/north")
    api.record("begun", pickup(5), day=bank.today())
    minute()
    assert mail.received == []
    for hour in (10, 11):
        at(hour)
        minute()
    ((recipients, message),) = mail.received
    assert (DESK in recipients, message["Subject"]) == (True, "Late has not started")


def test_dispatchers_hear_of_a_night_that_failed(api, bank, mail, minute):
    api.ok("DELETE", "/route/north")
    nightly.schedule(bank)
    part = jobs.Part(f"nightly-{bank.today()}", 0)
    with bank.write() as db:
        jobs.claim(db, part)
        jobs.finish(db, part, error="north: out of memory")
    minute()
    ((_, message),) = mail.received
    assert "north: out of memory" in message.get_content()


@pytest.mark.parametrize(
    ("setting", "value", "cure"),
    [
        ("public_url", None, "FAIRSTOP_PUBLIC_URL"),
        ("notify_url", "pigeon://x", "FAIRSTOP_NOTIFY_URL"),
    ],
)
def test_a_wrong_setting_shows_on_the_pages(app, bank, minute, setting, value, cure):
    setattr(bank, setting, value)
    minute()
    desk = Desk(app)
    desk.sign_in()
    assert cure in desk.open("/reminders")
