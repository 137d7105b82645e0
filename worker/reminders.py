"""The job that sends reminders. It runs each minute in daytime, while there is a way to send."""

from datetime import datetime, time, timedelta
from time import monotonic
from typing import TYPE_CHECKING

from records.food_bank import FoodBank
from records.network import agencies
from records.reminders import needed, outbox, wording
from records.reminders.outbox import Key, Kind, Reminder, SendingError
from records.storage import jobs
from worker import nightly

if TYPE_CHECKING:
    from worker.messenger import Messenger

DAYTIME = time(8), time(20)
ROUND_SECONDS = 30  # A mail server that hangs must not keep the worker from its other jobs.


def schedule(bank: FoodBank) -> None:
    """Record this minute's job. As with the night's, only one worker can."""
    now = bank.now()
    if not (bank.notify_url and _is_daytime(now)):
        return
    job_id = f"reminders-{now:%Y-%m-%d-%H%M}"
    with bank.read() as db:
        if jobs.find(db, job_id) or jobs.is_pending(db, jobs.Kind.REMINDERS):
            return
    with bank.write("reminders") as db:
        if jobs.find(db, job_id) is None:
            jobs.forget(db, before=now, kind=jobs.Kind.REMINDERS)
            jobs.add(db, jobs.Kind.REMINDERS, job_id, [({}, 1)])


def send_due(bank: FoodBank) -> None:
    """Add the reminders that have become due, and try each one whose turn has come."""
    from worker.messenger import Messenger  # Apprise is large, and seldom needed.

    if not (bank.notify_url and _is_daytime(bank.now())):
        return
    messenger, ends = Messenger(bank.notify_url), monotonic() + ROUND_SECONDS
    for reminder in _brought_up_to_date(bank, messenger, bank.now()):
        if monotonic() > ends:
            break
        with bank.write() as db:
            if not outbox.claim(db, reminder, bank.now()):
                continue
        try:
            _send(bank, messenger, reminder.key)
        except SendingError as error:
            with bank.write() as db:
                outbox.note_failure(db, reminder.key, str(error))
        else:
            with bank.write() as db:
                outbox.note_sent(db, reminder.key, bank.now())


def _is_daytime(now: datetime) -> bool:
    return DAYTIME[0] <= now.time() < DAYTIME[1]


def _brought_up_to_date(bank: FoodBank, messenger: "Messenger", now: datetime) -> list[Reminder]:
    """Those to try now. One that has not gone by the day of its visit is still worth sending."""
    today, tomorrow = now.date(), now.date() + timedelta(days=1)
    night = nightly.job_of(bank, today)
    with bank.snapshot() as db:
        new = needed.visits(db, tomorrow, messenger.can_reach) | needed.late_runs(bank, db)
        if night and night.status is jobs.Status.FAILED:
            new.add(Key(today, Kind.NIGHT_FAILED))
        useful = new | needed.visits(db, today, messenger.can_reach)
    with bank.write("reminders") as db:
        outbox.forget_old(db, today)
        known = outbox.listing(db)
        outbox.add(db, new - {reminder.key for reminder in known}, now)
        for reminder in known:
            is_useful, is_waiting = reminder.key in useful, reminder.next_try_at is not None
            if reminder.sent_at is None and is_useful != is_waiting:
                outbox.set_next_try(db, reminder.key, now if is_useful else None)
        return [each for each in outbox.listing(db) if each.next_try_at and each.next_try_at <= now]


def _send(bank: FoodBank, messenger: "Messenger", key: Key) -> None:
    if key.kind is Kind.NOT_STARTED:
        return messenger.to_dispatchers(wording.not_started(bank, key.subject, key.date))
    if key.kind is Kind.NIGHT_FAILED:
        night = nightly.job_of(bank, key.date)
        return messenger.to_dispatchers(wording.night_failed(bank, night.error if night else None))
    if not bank.public_url:
        raise SendingError("A reminder holds a link, which needs FAIRSTOP_PUBLIC_URL to be set.")
    with bank.read() as db:
        agency = agencies.by_id(db, [key.subject])[key.subject]
    return messenger.to_agency(agency, wording.visit(bank, agency, key.date, bank.public_url))
