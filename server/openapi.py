"""`make openapi` runs this to rewrite api_spec/openapi.json."""

import json
from pathlib import Path

from flask import Flask

import api_spec
from server import api

FILE = Path(api_spec.__file__).with_name("openapi.json")


def render() -> str:
    app = Flask("server")
    api.install(app)
    return json.dumps(app.extensions["openapi"], indent=2) + "\n"


if __name__ == "__main__":
    FILE.write_text(render())
