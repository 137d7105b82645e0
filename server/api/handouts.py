"""Handouts, each as figures and as a page to print."""

from typing import Any

from flask import Response

from api_spec import handouts as schemas
from api_spec.reports import ReportQuery
from records import reports
from records.reports import board, receipt_wording, receipts, statements
from records.reports.board import BoardReport
from server.api.blueprint import Blueprint, if_revision, revised
from server.web import handouts
from server.web.context import current_bank
from worker import waiting

blueprint = Blueprint("handouts", "A donor's receipt, an agency's statement and the board's page.")

_for_dates = blueprint.arguments(ReportQuery, location="query")
_as_page = blueprint.response(200, {"type": "string"}, content_type="text/html")


@blueprint.get("/donor/<donor_id>/receipt")
@_for_dates
@blueprint.response(200, schemas.DonorReceipt)
def get_receipt(query: dict[str, Any], donor_id: str) -> object:
    """Get a donor's receipt

    It counts the pickups that name the donor's id, as the report does.
    """
    return receipts.receipt(current_bank(), donor_id, **query)


@blueprint.get("/donor/<donor_id>/receipt.html")
@_for_dates
@_as_page
def get_receipt_page(query: dict[str, Any], donor_id: str) -> Response:
    """Get a donor's receipt as a page to print"""
    return handouts.page("receipt", receipts.receipt(current_bank(), donor_id, **query))


@blueprint.get("/receipt-wording")
@blueprint.response(200, schemas.ReceiptWording)
def get_receipt_wording() -> object:
    """Read what every receipt declares"""
    with current_bank().read() as db:
        return revised(receipt_wording.get(db))


@blueprint.put("/receipt-wording")
@blueprint.arguments(schemas.ReceiptWording)
@blueprint.conditional
@blueprint.response(200, schemas.ReceiptWording)
def put_receipt_wording(body: dict[str, Any]) -> object:
    """Rewrite what every receipt declares"""
    with current_bank().edit() as db:
        receipt_wording.save(db, body["text"], if_revision=if_revision())
        return revised(receipt_wording.get(db))


@blueprint.get("/agency/<agency_id>/statement")
@_for_dates
@blueprint.response(200, schemas.Statement)
def get_statement(query: dict[str, Any], agency_id: str) -> object:
    """Get an agency's statement"""
    return statements.statement(current_bank(), agency_id, **query)


@blueprint.get("/agency/<agency_id>/statement.html")
@_for_dates
@_as_page
def get_statement_page(query: dict[str, Any], agency_id: str) -> Response:
    """Get an agency's statement as a page to print"""
    return handouts.page("statement", statements.statement(current_bank(), agency_id, **query))


@blueprint.get("/report/board")
@_for_dates
@blueprint.response(200, schemas.BoardReport)
def get_board_report(query: dict[str, Any]) -> object:
    """Get the figures for the board"""
    return _board_report(query)


@blueprint.get("/report/board.html")
@_for_dates
@_as_page
def get_board_page(query: dict[str, Any]) -> Response:
    """Get the board's report as one page to print"""
    return handouts.page("board", _board_report(query))


def _board_report(query: dict[str, Any]) -> BoardReport:
    bank = current_bank()
    return board.of(bank, waiting.for_replay(bank, reports.report(bank, **query)))
