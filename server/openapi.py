"""Makes api_spec/openapi.json from the API's blueprints. `make openapi` runs this."""

import json
import re
from http import HTTPStatus
from importlib.metadata import version
from typing import Any

import flask_smorest
from flask import Flask

from api_spec.common import Problem
from api_spec.fields import SLUG
from server.api import PARTS
from server.api.docs import DOCUMENT
from server.web import problems

_DESCRIPTION = """\
Tells a food bank's driver how much to hand over, so that the worst-served agency does as well
as possible. A dispatcher's token may do everything. A driver's only reads, allocates and records
on their own routes. Errors are RFC 9457 problem documents.
"""


def render() -> str:
    app = Flask("server")
    app.config.update(
        API_TITLE="Fairstop", API_VERSION=version("fairstop"), OPENAPI_VERSION="3.1.0"
    )
    api = _Api(
        app, spec_kwargs={"info": {"description": _DESCRIPTION}, "security": [{"bearer": []}]}
    )
    api.spec.components.security_scheme("bearer", {"type": "http", "scheme": "bearer"})
    for part in PARTS:
        api.register_blueprint(part.blueprint)
    return json.dumps(_completed(api.spec.to_dict(), app), indent=2) + "\n"


class _Api(flask_smorest.Api):  # type: ignore[misc]
    ERROR_SCHEMA = Problem


def _completed(document: dict[str, Any], app: Flask) -> dict[str, Any]:
    """Add what flask-smorest cannot work out: operation ids, path formats, the errors' type."""
    responses = document["components"]["responses"]
    for response in responses.values():
        response["content"] = {problems.CONTENT_TYPE: response["content"]["application/json"]}
    # Python 3.13 renamed this status, and the document must not depend on who made it.
    invalid = responses.pop(HTTPStatus.UNPROCESSABLE_ENTITY.name)
    responses["INVALID"] = invalid | {"description": "A value is invalid. `errors` names it."}
    for rule in app.url_map.iter_rules():
        path = document["paths"].get(re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", rule.rule), {})
        for method in path.keys() & {method.lower() for method in rule.methods or ()}:
            path[method]["operationId"] = rule.endpoint.rpartition(".")[2]
            if "422" in path[method]["responses"]:
                path[method]["responses"]["422"] = {"$ref": "#/components/responses/INVALID"}
        for parameter in path.get("parameters", []):
            if parameter["name"] == "date":
                parameter["schema"] = {"type": "string", "format": "date"}
            elif parameter["name"].endswith("_id"):
                parameter["schema"] = {"type": "string", "pattern": SLUG.pattern}
    return document


if __name__ == "__main__":
    DOCUMENT.write_text(render())
