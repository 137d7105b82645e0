"""Reports, on a page and as files."""

from datetime import date, timedelta

from flask import Blueprint, request

from api_spec.reports import TABLES
from records import reports
from records.reports import Report, export
from server.dispatch.form import Form
from server.dispatch.pages import Listing, Reply, render
from server.web.context import current_bank
from server.web.downloads import download

blueprint = Blueprint("reports", __name__, url_prefix="/reports")


@blueprint.get("")
def show() -> Reply:
    form, report = _form(), None
    with form.attempt():
        report = _report(form)
    listing = Listing.of(report.agencies if report else [], lambda total: total.name)
    return render(
        "reports", form, report=report, listing=listing, ranges=_ranges(current_bank().today())
    )


@blueprint.get("/workbook.xlsx")
def download_workbook() -> Reply:
    return download(export.as_xlsx(_report(_form())))


@blueprint.get(f"/<any({', '.join(TABLES)}):table>.csv")
def download_table(table: str) -> Reply:
    return download(export.as_csv(_report(_form()), table))


def _ranges(today: date) -> dict[str, dict[str, date]]:
    end_of_last_month = today.replace(day=1) - timedelta(days=1)
    return {
        "Last 30 days": {"from": today - timedelta(days=29), "to": today},
        "Last month": {"from": end_of_last_month.replace(day=1), "to": end_of_last_month},
        "This year": {"from": today.replace(month=1, day=1), "to": today},
    }


def _form() -> Form:
    return Form(_ranges(current_bank().today())["Last 30 days"] | request.args.to_dict())


def _report(form: Form) -> Report:
    first, last = form.day("from", required=True), form.day("to", required=True)
    if first is None or last is None:
        raise form.refusal()
    return reports.report(current_bank(), first, last)
