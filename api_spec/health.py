"""The health report."""

from marshmallow import fields, validate

from api_spec.fields import Schema, doc


def _one_of(*states: str, description: str) -> fields.String:
    return fields.String(required=True, validate=validate.OneOf(states), metadata=doc(description))


class Health(Schema):
    status = _one_of("ok", "degraded", description="Drivers are served in both states.")
    queue = _one_of("ok", "no_worker", "down", description="Whether queued jobs will run.")
    nightly = _one_of("ok", "running", "failed", "missing", description="Last night's job.")
