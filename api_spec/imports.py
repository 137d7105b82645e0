"""Spreadsheets coming in and going out."""

from marshmallow import fields, validate

from api_spec.fields import MAX_AMOUNT, Day, Number, Schema, Text, doc

KINDS = ["agencies", "routes", "history"]

_FILE = {"type": "string", "format": "binary"}
UPLOAD = {
    "required": True,
    "description": "CSV, TSV, xlsx, xls or ods, told apart by content. At most 20 MB.",
    "content": {
        "application/octet-stream": {"schema": _FILE},
        "multipart/form-data": {
            "schema": {"type": "object", "properties": {"file": _FILE}, "required": ["file"]}
        },
    },
}


class ImportQuery(Schema):
    dry_run = fields.Boolean(load_default=False, metadata=doc("Check the file and store nothing."))
    sheet = Text(200, metadata=doc("The workbook's tab to read."))
    column = fields.List(
        fields.String(validate=validate.Regexp("^[a-z_]+=", error="Write it as mean=Header.")),
        validate=validate.Length(max=50),
        metadata=doc("`mean=Boxes` reads the header Boxes as `mean`. `notes=` leaves it unread."),
    )
    date_order = fields.String(validate=validate.OneOf(["month-first", "day-first"]))
    decimal_mark = fields.String(validate=validate.OneOf(["point", "comma"]))
    unit = Text(40, metadata=doc("Of the amounts for which the sheet names none, such as kg."))
    per_person = Number(
        0.001,
        MAX_AMOUNT,
        in_query=True,
        metadata=doc("The food for one person or household, if the sheet counts those."),
    )
    filename = Text(200, metadata=doc("For the list of imports. Default: a multipart file's own."))


class UndoQuery(Schema):
    later_edits = fields.String(
        validate=validate.OneOf(["keep", "discard"]),
        metadata=doc("What is to become of edits made since. Without it, any such edit is a 409."),
    )


class ExportQuery(Schema):
    kind = fields.String(
        required=True,
        validate=validate.OneOf([*KINDS, "entries"]),
        metadata=doc("`entries` are the runs' pickups and deliveries, one row each."),
    )
    first = Day(data_key="from", metadata=doc("The first date of history or entries."))
    last = Day(data_key="to", metadata=doc("The last date, which is included."))


class TemplateQuery(Schema):
    kind = fields.String(required=True, validate=validate.OneOf(KINDS))


class Import(Schema):
    """The counts are of agencies, of routes, or of visits in one category."""

    id = fields.String(
        required=True, allow_none=True, metadata=doc("For undoing it. Null in a dry run.")
    )
    dry_run = fields.Boolean(required=True)
    created = fields.Integer(required=True)
    updated = fields.Integer(required=True)
    unchanged = fields.Integer(required=True)
    warnings = fields.List(fields.String(), required=True)
    counts_people = fields.Boolean(
        required=True, metadata=doc("The figures seem to count people. See `per_person`.")
    )
    sheet = fields.String(
        attribute="layout.sheet", required=True, allow_none=True, metadata=doc("The tab read.")
    )
    sheets = fields.List(fields.String(), attribute="layout.sheets", required=True)
    headers = fields.List(fields.String(), attribute="layout.headers", required=True)
    columns = fields.Dict(
        keys=fields.String(),
        values=fields.String(),
        attribute="layout.columns",
        required=True,
        metadata=doc("The header that was read as each column."),
    )
    preview = fields.List(
        fields.Dict(), required=True, metadata=doc("The first records, as they are stored.")
    )


class PastImport(Schema):
    id = fields.String(required=True)
    kind = fields.String(required=True, validate=validate.OneOf(KINDS))
    filename = fields.String(required=True)
    at = fields.DateTime(required=True)
    created = fields.Integer(required=True)
    updated = fields.Integer(required=True)
    unchanged = fields.Integer(required=True)
    undone_at = fields.DateTime(required=True, allow_none=True)
    can_undo = fields.Boolean(
        required=True, metadata=doc("Still true after an undo that had to leave some records.")
    )


class UndoneImport(PastImport):
    kept = fields.List(
        fields.String(), required=True, metadata=doc("What stays, and why, a sentence for each.")
    )
