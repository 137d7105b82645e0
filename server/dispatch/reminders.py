"""Reminders: what has gone out, and what has failed."""

from flask import Blueprint

from records.network import names
from records.reminders import outbox
from records.reminders.outbox import Kind
from records.storage.register import AGENCIES, ROUTES
from server.dispatch.pages import Listing, Reply, done, render
from server.web.context import current_bank

blueprint = Blueprint("reminders", __name__, url_prefix="/reminders")


@blueprint.get("")
def index() -> Reply:
    bank = current_bank()
    with bank.snapshot() as db:
        reminders = sorted(outbox.listing(db), key=lambda each: not each.is_failing)
        subjects = {each.key.subject for each in reminders}
        named = {
            Kind.VISIT: names.of(db, AGENCIES, subjects),
            Kind.NOT_STARTED: names.of(db, ROUTES, subjects),
        }
    rows = [(named.get(each.key.kind, {}).get(each.key.subject, ""), each) for each in reminders]
    return render(
        "reminders",
        listing=Listing.of(rows, lambda row: row[0]),
        failing=sum(each.is_failing for each in reminders),
        is_on=bool(bank.notify_url),
    )


@blueprint.post("/retry")
def retry() -> Reply:
    bank = current_bank()
    with bank.write("reminders") as db:
        outbox.retry_now(db, bank.now())
    return done("They are tried again within a minute, in daytime.", ".index")
