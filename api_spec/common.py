"""What many endpoints share: pages and problem documents."""

from marshmallow import fields, validate

from api_spec.fields import Schema, Slug, doc


class PageQuery(Schema):
    after = Slug(metadata=doc("The `next` of the page before."))
    limit = fields.Integer(load_default=100, validate=validate.Range(1, 500))


def page_of(item: type[Schema]) -> type[Schema]:
    page = {
        "items": fields.List(fields.Nested(item), required=True),
        "next": fields.String(
            required=True, allow_none=True, metadata=doc("Send as `after`. Null on the last page.")
        ),
    }
    return type(f"{item.__name__}Page", (Schema,), page)


class Fault(Schema):
    field = fields.String(required=True, metadata=doc("In a sheet, the column."))
    detail = fields.String(required=True, metadata=doc("The cause and the cure."))
    row = fields.Integer(metadata=doc("In a sheet, the row as a spreadsheet numbers it."))


class Problem(Schema):
    """RFC 9457."""

    type = fields.String(required=True)
    title = fields.String(required=True)
    status = fields.Integer(required=True)
    detail = fields.String(required=True)
    errors = fields.List(fields.Nested(Fault))


class Notice(Schema):
    code = fields.String(required=True)
    detail = fields.String(required=True)
