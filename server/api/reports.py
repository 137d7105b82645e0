"""Reports."""

from typing import Any

from api_spec import reports as schemas
from records import reports
from records.reports import export
from records.sheets.writer import CSV_TYPE, XLSX_TYPE
from server.api.blueprint import Blueprint
from server.web.context import current_bank
from server.web.downloads import BINARY, download
from worker import waiting

blueprint = Blueprint("reports", "What happened over a range of dates.")


@blueprint.get("/report")
@blueprint.arguments(schemas.ReportReplayQuery, location="query")
@blueprint.response(200, schemas.Report)
def get_report(query: dict[str, Any]) -> object:
    """Report on a range of dates

    Totals by agency, route and donor, and the recorded days replayed under each policy with only
    what was known before each. A long replay takes some seconds: `replay` says whether to wait.
    """
    bank, wanted = current_bank(), query.pop("replay")
    totals = reports.report(bank, **query)
    if wanted == "job":
        return reports.with_replay(bank, totals)
    return waiting.for_replay(bank, totals) if wanted == "wait" else totals


@blueprint.get("/report.csv")
@blueprint.arguments(schemas.ReportTableQuery, location="query")
@blueprint.response(200, {"type": "string"}, content_type=CSV_TYPE)
def get_report_csv(query: dict[str, Any]) -> object:
    """Download one table of a report

    Text that a spreadsheet would take for a formula gains a leading apostrophe.
    """
    bank, table = current_bank(), query.pop("table")
    report = reports.report(bank, **query)
    if table == "replay":
        report = waiting.for_replay(bank, report)
    return download(export.as_csv(report, table))


@blueprint.get("/report.xlsx")
@blueprint.arguments(schemas.ReportQuery, location="query")
@blueprint.response(200, BINARY, content_type=XLSX_TYPE)
def get_report_xlsx(query: dict[str, Any]) -> object:
    """Download a report as a workbook"""
    bank = current_bank()
    return download(export.as_xlsx(waiting.for_replay(bank, reports.report(bank, **query))))
