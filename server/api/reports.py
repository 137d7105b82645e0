"""Reports."""

from typing import Any

from api_spec import reports as schemas
from records.reports import export, report
from records.sheets.writer import CSV_TYPE, XLSX_TYPE
from server.api.blueprint import Blueprint
from server.web.context import current_bank
from server.web.downloads import BINARY, download

blueprint = Blueprint("reports", "What happened over a range of dates.")


@blueprint.get("/report")
@blueprint.arguments(schemas.ReportQuery, location="query")
@blueprint.response(200, schemas.Report)
def get_report(query: dict[str, Any]) -> object:
    """Report on a range of dates

    Totals by agency, route and donor, and the recorded days replayed under each policy with only
    what was known before each. A range that holds over 150,000 events is refused.
    """
    return report(current_bank(), **query)


@blueprint.get("/report.csv")
@blueprint.arguments(schemas.ReportTableQuery, location="query")
@blueprint.response(200, {"type": "string"}, content_type=CSV_TYPE)
def get_report_csv(query: dict[str, Any]) -> object:
    """Download one table of a report

    Text that a spreadsheet would take for a formula gains a leading apostrophe.
    """
    table = query.pop("table")
    return download(export.as_csv(report(current_bank(), **query), table))


@blueprint.get("/report.xlsx")
@blueprint.arguments(schemas.ReportQuery, location="query")
@blueprint.response(200, BINARY, content_type=XLSX_TYPE)
def get_report_xlsx(query: dict[str, Any]) -> object:
    """Download a report as a workbook"""
    return download(export.as_xlsx(report(current_bank(), **query)))
