"""The HTTP API, and the OpenAPI document that is made from it."""

from importlib.metadata import version
from typing import Any

import flask_smorest
from flask import Flask

from api_spec.common import Problem
from api_spec.fields import SLUG
from server import problems
from server.api import (
    advice,
    agencies,
    agenda,
    analysis,
    docs,
    donors,
    drivers,
    health,
    imports,
    metrics,
    printout,
    reports,
    routes,
    runs,
    tables,
    tokens,
)

_PARTS = [
    advice,
    runs,
    tables,
    analysis,
    printout,
    agenda,
    agencies,
    routes,
    donors,
    drivers,
    imports,
    reports,
    tokens,
    health,
    metrics,
]

_DESCRIPTION = """\
Tells a food bank's driver how much to hand over, so that the worst-served agency does as well
as possible. A dispatcher's token may do everything. A driver's only reads, allocates and records
on their own routes. Errors are RFC 9457 problem documents.
"""


def install(app: Flask) -> None:
    app.config.update(
        API_TITLE="Fairstop", API_VERSION=version("fairstop"), OPENAPI_VERSION="3.1.0"
    )
    api = _Api(
        app, spec_kwargs={"info": {"description": _DESCRIPTION}, "security": [{"bearer": []}]}
    )
    api.spec.components.security_scheme("bearer", {"type": "http", "scheme": "bearer"})
    for part in _PARTS:
        api.register_blueprint(part.blueprint)
    app.extensions["openapi"] = _completed(api.spec.to_dict(), app)
    app.register_blueprint(docs.blueprint)


class _Api(flask_smorest.Api):  # type: ignore[misc]
    ERROR_SCHEMA = Problem

    def _register_error_handlers(self) -> None:
        """`server.problems` handles errors."""


def _completed(document: dict[str, Any], app: Flask) -> dict[str, Any]:
    """Add what flask-smorest cannot work out: operation ids, path formats, the errors' type."""
    for response in document["components"]["responses"].values():
        response["content"] = {problems.CONTENT_TYPE: response["content"]["application/json"]}
    for rule in app.url_map.iter_rules():
        path = document["paths"].get(rule.rule.replace("<", "{").replace(">", "}"), {})
        for method in path.keys() & {method.lower() for method in rule.methods or ()}:
            path[method]["operationId"] = rule.endpoint.rpartition(".")[2]
        for parameter in path.get("parameters", []):
            if parameter["name"] == "date":
                parameter["schema"] = {"type": "string", "format": "date"}
            elif parameter["name"].endswith("_id"):
                parameter["schema"] = {"type": "string", "pattern": SLUG.pattern}
    return document
