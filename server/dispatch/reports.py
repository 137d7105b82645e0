"""Reports, on a page and as files."""

from flask import Blueprint

from api_spec.reports import TABLES
from records import reports
from records.reports import Report, export
from server.dispatch import periods
from server.dispatch.form import Form
from server.dispatch.pages import Listing, Reply, followed_job, render
from server.web.context import current_bank
from server.web.downloads import download
from worker import waiting

blueprint = Blueprint("reports", __name__, url_prefix="/reports")


@blueprint.get("")
def show() -> Reply:
    form, report = _form(), None
    with form.attempt():
        report = reports.with_replay(current_bank(), _totals(form))
    listing = Listing.of(report.agencies if report else [], lambda total: total.name)
    return render("reports", form, report=report, listing=listing, shortcuts=periods.shortcuts())


@blueprint.get("/progress")
def replay_progress() -> Reply:
    """Apart from the page, so that watching a replay does not add up the totals again."""
    with current_bank().read() as db:
        return render("replay_progress", job=followed_job(db))


@blueprint.get("/workbook.xlsx")
def download_workbook() -> Reply:
    return download(export.as_xlsx(waiting.for_replay(current_bank(), _totals(_form()))))


@blueprint.get(f"/<any({', '.join(TABLES)}):table>.csv")
def download_table(table: str) -> Reply:
    report = _totals(_form())
    if table == "replay":
        report = waiting.for_replay(current_bank(), report)
    return download(export.as_csv(report, table))


def _form() -> Form:
    return periods.form("Last 30 days")


def _totals(form: Form) -> Report:
    return reports.report(current_bank(), *periods.chosen(form))
