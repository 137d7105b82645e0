"""Agencies, and the donors and drivers that routes also name."""

from typing import Any, ClassVar

from marshmallow import fields, pre_dump, validate

from api_spec.fields import (
    MAX_CATEGORIES,
    MAX_POINTS,
    Amount,
    BySlug,
    Editable,
    Flag,
    Name,
    Number,
    Schema,
    Several,
    Text,
    doc,
)
from api_spec.places import Location, Whole


class Distribution(Schema):
    kind = fields.String(
        required=True, validate=validate.OneOf(["gamma", "normal", "discrete", "fixed"])
    )
    mean = Amount(metadata=doc("For gamma and normal. A normal is cut at 0."))
    sd = Amount(metadata=doc("For gamma and normal. 0 is a fixed request."))
    zero_probability = Number(
        0, 1, metadata=doc("The chance of no request; `mean` and `sd` then describe the others.")
    )
    values = Several(Amount(), MAX_POINTS, least=1, metadata=doc("For discrete."))
    probabilities = Several(
        Number(0, 1), MAX_POINTS, least=1, metadata=doc("For discrete. They sum to 1.")
    )
    amount = Amount(metadata=doc("For fixed."))

    @pre_dump
    def as_entered(self, distribution: Any, **_: Any) -> Any:
        return distribution.to_dict()

    def get_attribute(self, obj: Any, attr: str, default: Any) -> Any:
        return obj.get(attr, default)  # or `values` would find the method of that name


class Driver(Editable):
    name = Name(required=True)
    phone = Text(200)


class _Place(Editable):
    KEPT_IF_OMITTED: ClassVar[tuple[str, ...]] = ("town", "hours", "stop_minutes")

    name = Name(required=True)
    address = Text()
    phone = Text(200)
    notes = Text(metadata=doc("Shown to the driver."))
    latitude = Number(-90, 90, allow_none=True)
    longitude = Number(-180, 180, allow_none=True)
    location = fields.Nested(Location, dump_only=True, allow_none=True)
    town = Text(200, metadata=doc("If omitted, it stays as it is."))
    hours = Text(
        500,
        allow_none=True,
        metadata=doc(
            "When it can take a truck, in words. Null is any time. If omitted, it stays as it is.",
            example="Mon-Fri 9-5; Sat 9-noon",
        ),
    )
    stop_minutes = Whole(
        1, 480, allow_none=True, metadata=doc("Null is 20. If omitted, it stays as it is.")
    )


class Donor(_Place):
    KEPT_IF_OMITTED = (*_Place.KEPT_IF_OMITTED, "donation", "latitude", "longitude")

    donation = BySlug(
        fields.Nested(Distribution),
        MAX_CATEGORIES,
        metadata=doc("What it usually gives, by category. If omitted, it stays as it is."),
    )
    learned = BySlug(
        fields.Nested(Distribution),
        MAX_CATEGORIES,
        dump_only=True,
        metadata=doc("Fitted to past pickups, by category."),
    )


class Agency(_Place):
    KEPT_IF_OMITTED = (*_Place.KEPT_IF_OMITTED, "email", "language", "reminders")

    email = fields.String(
        validate=validate.Regexp(
            r"^(?:[\w.+'&-]{1,64}@(?:[\w-]{1,63}\.){1,8}[\w-]{2,63})?$(?!\n)",
            error="Write one address, such as pantry@example.org.",
        ),
        metadata=doc("Where its reminders go. If omitted, it stays as it is."),
    )
    language = Text(
        20, metadata=doc("Of its reminders, such as `es`. If omitted, it stays as it is.")
    )
    reminders = Flag(metadata=doc("False once it has opted out. If omitted, it stays as it is."))
    demand = BySlug(
        fields.Nested(Distribution),
        MAX_CATEGORIES,
        required=True,
        metadata=doc("By category.", example={"food": {"kind": "gamma", "mean": 200, "sd": 45}}),
    )
    needs_estimate = fields.Boolean(
        dump_only=True,
        metadata=doc("A sheet gave it no amounts, so `demand` is empty and no route can take it."),
    )
    pinned = Flag(metadata=doc("Solve with `demand` as entered, and not with `learned`."))
    learned = BySlug(
        fields.Nested(Distribution),
        MAX_CATEGORIES,
        dump_only=True,
        metadata=doc("Fitted to past requests, by category."),
    )
