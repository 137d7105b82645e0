"""The browsable API reference at /docs, with every asset served from here."""

from pathlib import Path

import flask_swagger_ui
from flask import Blueprint, Response, current_app, send_file

import api_spec

DOCUMENT = Path(api_spec.__file__).with_name("openapi.json")

blueprint = Blueprint(
    "docs",
    __name__,
    static_folder=Path(flask_swagger_ui.__file__).parent / "dist",
    static_url_path="/static/swagger-ui",
)


@blueprint.get("/openapi.json")
def document() -> Response:
    return send_file(DOCUMENT)


@blueprint.get("/docs", strict_slashes=False)
def page() -> Response:
    # The package's own page has an inline script, which the content security policy forbids.
    return current_app.send_static_file("docs/index.html")
