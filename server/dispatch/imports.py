"""Importing a spreadsheet: choose it, check how it was read, and only then save it."""

import hashlib
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO

from flask import Blueprint, request, send_file

from api_spec.imports import ImportQuery
from records.errors import FairstopError, Fault, InvalidError, TooLargeError
from records.imports import Summary, import_sheet, outline
from records.limits import MAX_UPLOAD_BYTES, UPLOAD_TOO_LARGE
from records.sheets import COLUMNS, Kind, Layout, SheetOptions, people, template
from server.dispatch import previewed_file
from server.dispatch.form import Form
from server.dispatch.pages import GET_AND_POST, Reply, done, render
from server.web.context import current_bank
from server.web.problems import status_of

blueprint = Blueprint("imports", __name__, url_prefix="/import")

_KIND = "/<any(agencies, routes, history):kind>"
_CHOICES = ("sheet", "date_order", "decimal_mark", "unit", "per_person")
_ACCEPTED = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods"
_TITLES = {
    "mean": "Usually",
    "sd": "Give or take",
    "load": "Typical load",
    "increment": "Steps of",
    "stop_minutes": "Minutes",
}
_AFTERWARDS = {"agencies": "agencies", "routes": "routes", "history": "agencies"}


@dataclass(frozen=True)
class _Reading:
    """A file as it was read: a summary, or the faults that stand in the way of one."""

    layout: Layout | None
    summary: Summary | None = None
    faults: tuple[Fault, ...] = ()


@blueprint.get("")
def index() -> Reply:
    return upload("agencies")


@blueprint.get(f"{_KIND}/template")
def download_template(kind: Kind) -> Reply:
    content = BytesIO(template(kind, current_bank().unit))
    return send_file(content, "text/csv", as_attachment=True, download_name=f"{kind}.csv")


@blueprint.route(_KIND, methods=GET_AND_POST)
def upload(kind: Kind) -> Reply:
    form = Form()
    if form.submitted:
        with form.attempt():
            return _preview_or_save(form, kind)
    return render("import", form, kind=kind, accepted=_ACCEPTED)


def _preview_or_save(form: Form, kind: Kind) -> Reply:
    filename, data = _file(form)
    options = _options(form, kind)
    # Only what was previewed is saved: another file or another choice gets a preview of its own.
    fingerprint = hashlib.sha256(repr(options).encode() + data).hexdigest()
    reading = _read(form, kind, filename, data, options, dry_run=form.text("save") != fingerprint)
    if (summary := reading.summary) and not summary.dry_run:
        counts = f"{summary.created:,} new, {summary.updated:,} changed"
        message = f"Imported {kind}: {counts}, {summary.unchanged:,} already up to date."
        return done(message, f"dispatch.{_AFTERWARDS[kind]}.index")
    headers = reading.layout.headers if reading.layout else ()
    return render(
        "import_preview",
        form,
        kind=kind,
        filename=filename,
        previewed=previewed_file.pack(data),
        fingerprint=fingerprint,
        columns=COLUMNS[kind],
        asks_of_people=_asks_of_people(reading, options),
        accepted=_ACCEPTED,
        header_choices={f"={header}": header for header in headers} | {"=": "Leave out"},
        preview=_preview(summary) if summary else {},
        **vars(reading),
    )


def _asks_of_people(reading: _Reading, options: SheetOptions) -> bool:
    if reading.summary:
        return reading.summary.counts_people
    cure = people.cure(current_bank().unit)
    return bool(options.per_person) or any(cure in fault.detail for fault in reading.faults)


def _preview(summary: Summary) -> dict[str, list[str]]:
    """The columns that have something in them, by title, in a dispatcher's words."""
    keys = dict.fromkeys(
        key for row in summary.preview for key in row if key not in ("id", "agency")
    )
    columns = {key: [_worded(row[key]) for row in summary.preview] for key in keys}
    return {_TITLES.get(key, key.title()): cells for key, cells in columns.items() if any(cells)}


def _worded(value: str | float | None) -> str:
    if value is None:
        return ""
    return value if isinstance(value, str) else f"{value:,.10g}"


def _file(form: Form) -> tuple[str, bytes]:
    if chosen := request.files.get("file"):
        if len(data := chosen.stream.read()) > MAX_UPLOAD_BYTES:
            raise InvalidError.at("file", UPLOAD_TOO_LARGE)
        return chosen.filename or "", data
    if not form.has("previewed"):
        raise InvalidError.at("file", "Choose a file first.")
    return form.text("filename"), previewed_file.unpack(form.text("previewed"))


def _options(form: Form, kind: Kind) -> SheetOptions:
    """A column's choice is empty to have it recognised, or "=" and a header, or "=" for none."""
    chosen = form.load(ImportQuery(), *filter(form.has, _CHOICES))
    mapped = {column.name: form.text(f"column.{column.name}") for column in COLUMNS[kind]}
    columns = {name: choice.removeprefix("=") for name, choice in mapped.items() if choice}
    return SheetOptions(columns=columns, **chosen)


def _read(
    form: Form, kind: Kind, filename: str, data: bytes, options: SheetOptions, *, dry_run: bool
) -> _Reading:
    try:
        summary = import_sheet(
            current_bank(), kind, data, options, filename=filename, dry_run=dry_run
        )
    except FairstopError as error:
        form.status, layout = status_of(error), None
        with suppress(InvalidError, TooLargeError):
            layout = outline(current_bank(), kind, data, options)
        faults = error.faults if isinstance(error, InvalidError) else (Fault("", str(error)),)
        return _Reading(layout, faults=faults)
    return _Reading(summary.layout, summary)
