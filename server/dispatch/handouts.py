"""Handouts: a donor's receipt, an agency's statement and the board's page."""

from collections.abc import Callable
from datetime import date
from functools import partial

from flask import Blueprint, request

from api_spec.fields import SLUG
from api_spec.handouts import ReceiptWording
from records import reports
from records.reports import board, receipt_wording, receipts, statements
from records.storage.register import AGENCIES, DONORS, Register
from server.dispatch import periods
from server.dispatch.form import Form
from server.dispatch.pages import GET_AND_POST, Reply, done, render
from server.web.context import current_bank

blueprint = Blueprint("handouts", __name__)


@blueprint.get("/donor/<donor_id>/receipt")
def receipt(donor_id: str) -> Reply:
    make = partial(receipts.receipt, current_bank(), donor_id)
    return _show("receipt", f"Receipt for {_name(DONORS, donor_id)}", make)


@blueprint.get("/agency/<agency_id>/statement")
def statement(agency_id: str) -> Reply:
    make = partial(statements.statement, current_bank(), agency_id)
    return _show("statement", f"Statement for {_name(AGENCIES, agency_id)}", make)


@blueprint.get("/reports/board")
def board_report() -> Reply:
    bank = current_bank()

    def make(first: date, last: date) -> object:
        return board.of(bank, reports.with_replay(bank, reports.report(bank, first, last)))

    return _show("board", "Report for the board", make)


@blueprint.route("/receipt-wording", methods=GET_AND_POST)
def wording() -> Reply:
    with current_bank().read() as db:
        stored = receipt_wording.get(db)
    form, back = Form(vars(stored)), _receipt_in_query()
    if form.submitted:
        with form.attempt():
            text = form.load(ReceiptWording(), text=form.text("text"))["text"]
            with current_bank().edit() as db:
                receipt_wording.save(db, text, if_revision=form.revision)
            return done("Saved the wording.", ".receipt" if back else ".wording", **back)
    return render("receipt_wording", form, wording=stored, back=back)


def _show(kind: str, heading: str, make: Callable[[date, date], object]) -> Reply:
    form, handout = periods.form("This year"), None
    with form.attempt():
        handout = make(*periods.chosen(form))
    return render(
        "handout", form, kind=kind, heading=heading, handout=handout, shortcuts=periods.shortcuts()
    )


def _receipt_in_query() -> dict[str, str]:
    """The receipt to go back to, if the dispatcher came from one."""
    found = {
        name: request.args[name] for name in ("donor_id", "from", "to") if name in request.args
    }
    return found if SLUG.fullmatch(found.get("donor_id", "")) else {}


def _name(register: Register, key: str) -> str:
    with current_bank().read() as db:
        return str(register.get(db, key, archived_too=True).name)
