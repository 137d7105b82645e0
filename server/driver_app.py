"""Serving the driver app: static files on top of the public API, none of them secret."""

import hashlib
import json
from functools import cache
from pathlib import Path

from babel import Locale
from flask import Blueprint, Response, request, send_file, send_from_directory

from records import languages

FILES = Path(__file__).parent / "static" / "driver"
IN_THE_APP = "In the driver app."  # marks its messages in a language's file
_SCOPE = "/driver"
_LANGUAGES = f"{_SCOPE}/languages.json"
_PAGE, _WORKER, _MANIFEST = "index.html", "sw.js", "manifest.webmanifest"

blueprint = Blueprint("driver_app", __name__)


@blueprint.get(_SCOPE, strict_slashes=False)
def shell() -> Response:
    return send_file(FILES / _PAGE)


@blueprint.get(f"{_SCOPE}/{_MANIFEST}")
def manifest() -> Response:
    return send_file(FILES / _MANIFEST, mimetype="application/manifest+json")


@blueprint.get(f"{_SCOPE}/app/<path:name>")
def file(name: str) -> Response:
    """The app loads its files from here: a web worker opens offline only from inside the scope."""
    return send_from_directory(FILES, name)


@blueprint.get(_LANGUAGES)
def messages() -> Response:
    return Response(_messages(), mimetype="application/json", headers={"Cache-Control": "no-cache"})


@blueprint.get(f"{_SCOPE}/{_WORKER}")
def service_worker() -> Response:
    """Headed by the files to keep and their digest, so that a change to any is an update."""
    files = sorted(path for path in FILES.rglob("*.*") if not path.name.startswith("."))
    contents = [_messages(), *(path.read_bytes() for path in files)]
    version = hashlib.sha256(b"\0".join(contents)).hexdigest()[:16]
    paths = [_LANGUAGES, *(_url(path) for path in files if path.name != _WORKER)]
    shell = {"version": version, "paths": paths}
    script = f"const SHELL = {json.dumps(shell)};\n\n{(FILES / _WORKER).read_text('utf-8')}"
    headers = {"Service-Worker-Allowed": _SCOPE, "Cache-Control": "no-cache"}
    response = Response(script, mimetype="text/javascript", headers=headers)
    response.set_etag(version)
    response.make_conditional(request)
    return response


def _url(path: Path) -> str:
    name = path.relative_to(FILES).as_posix()
    return {_PAGE: _SCOPE, _MANIFEST: f"{_SCOPE}/{_MANIFEST}"}.get(name, f"{_SCOPE}/app/{name}")


@cache
def _messages() -> bytes:
    """The app's share of every language, so that the switch works without signal."""
    shares = {
        code: {"name": name, "messages": {} if code == languages.ENGLISH else _share(code)}
        for code, name in languages.names().items()
    }
    return json.dumps(shares, ensure_ascii=False, separators=(",", ":")).encode()


def _share(language: str) -> dict[str, str | dict[str, str]]:
    """A message with a count has a text for each plural form, named as browsers name them."""
    form_of = Locale(language).plural_form
    with languages.speaking(language):
        translations = languages.translations()
    share: dict[str, str | dict[str, str]] = {}
    for message in languages.catalogue(language):
        if IN_THE_APP not in message.auto_comments:
            continue
        if isinstance(message.id, str):
            share[message.id] = translations.gettext(message.id)
        else:
            one, many = message.id
            share[one] = {form_of(n): translations.ngettext(one, many, n) for n in range(200)}
    return share
