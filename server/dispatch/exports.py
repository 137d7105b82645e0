"""Taking records out again as sheets."""

from flask import Blueprint, request

from records.imports.exports import Format, Kind, export
from server.dispatch.form import Form
from server.dispatch.pages import Reply, render
from server.web.context import current_bank
from server.web.downloads import download

blueprint = Blueprint("exports", __name__, url_prefix="/export")


@blueprint.get("")
def index() -> Reply:
    return render("export", Form())


@blueprint.get("/<any(agencies, routes, history, entries):kind>")
def sheet(kind: Kind) -> Reply:
    form = Form(request.args)
    file_format: Format = "csv" if form.text("format") == "csv" else "xlsx"
    with form.attempt():
        dates = {"first": form.day("from"), "last": form.day("to")}
        form.check()
        given = {name: day for name, day in dates.items() if day}
        return download(export(current_bank(), kind, file_format, **given))
    return render("export", form)
