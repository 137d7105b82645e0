"""Records as spreadsheets."""

from typing import Any

from api_spec import imports as schemas
from records.imports.exports import export
from records.sheets.writer import CSV_TYPE, XLSX_TYPE
from server.api.blueprint import Blueprint
from server.web.context import current_bank
from server.web.downloads import BINARY, download

blueprint = Blueprint("exports", "Records as spreadsheets.")


@blueprint.get("/export.csv")
@blueprint.arguments(schemas.ExportQuery, location="query")
@blueprint.response(200, {"type": "string"}, content_type=CSV_TYPE)
def get_export_csv(query: dict[str, Any]) -> object:
    """Download records as CSV

    Agencies, routes and history import back unchanged. Text that a spreadsheet would take for a
    formula gains a leading apostrophe, which an import drops again.
    """
    return download(export(current_bank(), form="csv", **query))


@blueprint.get("/export.xlsx")
@blueprint.arguments(schemas.ExportQuery, location="query")
@blueprint.response(200, BINARY, content_type=XLSX_TYPE)
def get_export_xlsx(query: dict[str, Any]) -> object:
    """Download records as a workbook"""
    return download(export(current_bank(), form="xlsx", **query))
