"""Tokens for dispatchers and for drivers' phones."""

from typing import Any

from marshmallow import ValidationError, fields, validate, validates_schema

from api_spec.common import PageQuery
from api_spec.fields import Name, Schema, Slug, doc


class TokenQuery(PageQuery):
    driver = Slug()


class Token(Schema):
    id = fields.String(dump_only=True)
    role = fields.String(required=True, validate=validate.OneOf(["dispatcher", "driver"]))
    driver = Slug(allow_none=True, metadata=doc("Whose phone it is, for the role `driver`."))
    label = Name(metadata=doc("Which device or program it is for."))
    created_at = fields.AwareDateTime(dump_only=True)

    @validates_schema
    def name_a_driver_for_that_role_only(self, data: dict[str, Any], **_: Any) -> None:
        if (data["role"] == "driver") != bool(data.get("driver")):
            raise ValidationError("Name a driver for the role `driver`, and only then.", "driver")


class NewToken(Token):
    token = fields.String(required=True, metadata=doc("The secret. It is shown only this once."))
    link = fields.String(required=True, metadata=doc("Opens the app, or the pages, signed in."))
