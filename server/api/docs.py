"""The browsable API reference at /docs, with every asset served from here."""

from pathlib import Path

import flask_swagger_ui
from flask import Blueprint, Response, current_app, jsonify

blueprint = Blueprint(
    "docs",
    __name__,
    static_folder=Path(flask_swagger_ui.__file__).parent / "dist",
    static_url_path="/static/swagger-ui",
)


@blueprint.get("/openapi.json")
def document() -> Response:
    return jsonify(current_app.extensions["openapi"])


@blueprint.get("/docs", strict_slashes=False)
def page() -> Response:
    # The package's own page has an inline script, which the content security policy forbids.
    return current_app.send_static_file("docs/index.html")
