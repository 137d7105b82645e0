"""Serving the driver app: static files on top of the public API, none of them secret."""

import hashlib
import json
from pathlib import Path

from flask import Blueprint, Response, request, send_file

FILES = Path(__file__).parent / "static" / "driver"
_SCOPE = "/driver"
_PAGE, _WORKER, _MANIFEST = "index.html", "sw.js", "manifest.webmanifest"

blueprint = Blueprint("driver_app", __name__)


@blueprint.get(_SCOPE, strict_slashes=False)
def shell() -> Response:
    return send_file(FILES / _PAGE)


@blueprint.get(f"{_SCOPE}/{_MANIFEST}")
def manifest() -> Response:
    return send_file(FILES / _MANIFEST, mimetype="application/manifest+json")


@blueprint.get(f"{_SCOPE}/{_WORKER}")
def service_worker() -> Response:
    """Headed by the files to keep and their digest, so that a change to any is an update."""
    files = sorted(path for path in FILES.rglob("*.*") if not path.name.startswith("."))
    version = hashlib.sha256(b"\0".join(path.read_bytes() for path in files)).hexdigest()[:16]
    shell = {"version": version, "paths": [_url(path) for path in files if path.name != _WORKER]}
    script = f"const SHELL = {json.dumps(shell)};\n\n{(FILES / _WORKER).read_text('utf-8')}"
    headers = {"Service-Worker-Allowed": _SCOPE, "Cache-Control": "no-cache"}
    response = Response(script, mimetype="text/javascript", headers=headers)
    response.set_etag(version)
    response.make_conditional(request)
    return response


def _url(path: Path) -> str:
    name = path.relative_to(FILES).as_posix()
    return {_PAGE: _SCOPE, _MANIFEST: f"{_SCOPE}/{_MANIFEST}"}.get(name, f"/static/driver/{name}")
