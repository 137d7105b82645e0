"""Importing spreadsheets."""

from typing import Any

from flask import Response, request
from werkzeug.exceptions import RequestEntityTooLarge

from api_spec import imports as schemas
from api_spec.common import PageQuery, page_of
from records.errors import InvalidError, TooLargeError
from records.imports import Summary, import_sheet, journal, undo_import
from records.limits import UPLOAD_TOO_LARGE
from records.sheets import Kind, SheetOptions, template
from server.api.blueprint import Blueprint, page
from server.web.access import View
from server.web.context import current_bank

blueprint = Blueprint("imports", "Spreadsheets. A file goes in whole or not at all.")


def _takes_a_sheet(view: View) -> View:
    view = blueprint.response(200, schemas.Import)(view)
    view = blueprint.doc(requestBody=schemas.UPLOAD)(view)
    return blueprint.arguments(schemas.ImportQuery, location="query")(view)


@blueprint.post("/import/agencies")
@_takes_a_sheet
def import_agencies(query: dict[str, Any]) -> object:
    """Import agencies

    A row for each agency, or for each of its categories. What the sheet does not say stays as it
    is stored.
    """
    return _import("agencies", query)


@blueprint.post("/import/routes")
@_takes_a_sheet
def import_routes(query: dict[str, Any]) -> object:
    """Import routes

    A row for each stop, or a row for each route with its stops in one cell. The agencies must
    exist. New drivers and donors are added.
    """
    return _import("routes", query)


@blueprint.post("/import/history")
@_takes_a_sheet
def import_history(query: dict[str, Any]) -> object:
    """Import past requests

    A row for each visit and category. The agencies' demand is fitted to it at once.
    """
    return _import("history", query)


@blueprint.get("/import/template")
@blueprint.arguments(schemas.TemplateQuery, location="query")
@blueprint.response(200, {"type": "string"}, content_type="text/csv")
def get_template(query: dict[str, Any]) -> object:
    """Download a sheet to fill in"""
    attachment = {"Content-Disposition": f"attachment; filename={query['kind']}.csv"}
    content = template(query["kind"], current_bank().unit)
    return Response(content, mimetype="text/csv", headers=attachment)


@blueprint.get("/import")
@blueprint.arguments(PageQuery, location="query")
@blueprint.response(200, page_of(schemas.PastImport))
def list_imports(query: dict[str, Any]) -> object:
    """List past imports, latest first"""
    with current_bank().read() as db:
        return page(journal.listing(db, **query), query)


@blueprint.delete("/import/<import_id>")
@blueprint.arguments(schemas.UndoQuery, location="query")
@blueprint.response(200, schemas.UndoneImport)
def delete_import(query: dict[str, Any], import_id: str) -> object:
    """Undo an import

    What it changed is put back, and what it added is removed. If any of that was edited since, or
    is in use, the answer is a 409 that names it, until `later_edits` chooses. What is in use stays
    either way.
    """
    return undo_import(current_bank(), import_id, **query)


def _import(kind: Kind, query: dict[str, Any]) -> Summary:
    dry_run = query.pop("dry_run")
    columns = dict(pair.split("=", 1) for pair in query.pop("column", ()))
    own_name, data = _upload()
    filename = query.pop("filename", own_name)
    options = SheetOptions(columns=columns, **query)
    return import_sheet(current_bank(), kind, data, options, filename=filename, dry_run=dry_run)


def _upload() -> tuple[str, bytes]:
    try:
        # Any other Content-Type is ignored: curl labels a plain file as a form.
        if request.mimetype != "multipart/form-data":
            return "", request.get_data(cache=False)
        files = [file for _, file in request.files.items(multi=True)]
    except RequestEntityTooLarge:
        raise TooLargeError(UPLOAD_TOO_LARGE) from None
    if len(files) != 1:
        raise InvalidError.at("file", f"Attach one file, not {len(files)}.")
    return files[0].filename or "", files[0].stream.read()
