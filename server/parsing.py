"""Reading a request: its JSON, its query and its path, each refused by name when it is bad."""

import json
from collections.abc import Callable
from datetime import date
from functools import wraps
from itertools import islice
from typing import Any
from wsgiref.types import WSGIEnvironment

from flask import request
from marshmallow import Schema, ValidationError
from webargs.multidictproxy import MultiDictProxy
from werkzeug.exceptions import BadRequest, UnsupportedMediaType

from api_spec.fields import MAX_JSON_BYTES, SLUG, SLUG_CURE, Day
from records.errors import InvalidError, NotFoundError, TooLargeError
from server.problems import faults_in

_MOST_FAULTS = 100
_DAY = Day()
_BODY = "fairstop.body"


class Parser:
    """As much of a webargs parser as flask-smorest needs, at a third of the cost."""

    DEFAULT_VALIDATION_STATUS = 422

    def use_args(self, schema: Schema | type[Schema], location: str) -> Callable[..., Any]:
        loader = schema() if isinstance(schema, type) else schema

        def decorate(view: Callable[..., Any]) -> Callable[..., Any]:
            @wraps(view)
            def with_arguments(*earlier: Any, **path: Any) -> Any:
                sent = read_json() if location == "json" else MultiDictProxy(request.args, loader)
                try:
                    arguments = loader.load(sent)
                except ValidationError as error:
                    raise InvalidError(islice(faults_in(error.messages), _MOST_FAULTS)) from None
                return view(*earlier, arguments, **path)

            return with_arguments

        return decorate


def has_json(environ: WSGIEnvironment) -> bool:
    content_type: str = environ.get("CONTENT_TYPE", "")
    return content_type.partition(";")[0].strip().lower() == "application/json"


def read_json() -> Any:
    environ = request.environ
    if not has_json(environ):
        raise UnsupportedMediaType("Send JSON, with the header `Content-Type: application/json`.")
    if _BODY not in environ:
        environ[_BODY] = _read_body(environ)
    try:
        # This parser lets NaN through, so that the schema can name the field that holds it.
        return json.loads(environ[_BODY].decode("utf-8-sig"))
    except RecursionError:
        raise BadRequest("The JSON is nested too deeply.") from None
    except (json.JSONDecodeError, UnicodeDecodeError) as error:
        raise BadRequest(f"The body is not valid JSON: {error}.") from None
    except ValueError:
        raise BadRequest("The JSON holds a number with too many digits.") from None


def read_day(text: Any) -> date:
    try:
        day: date = _DAY.deserialize(text)
    except ValidationError as error:
        raise InvalidError(faults_in(error.messages, "date")) from None
    return day


def read_path(arguments: dict[str, Any]) -> None:
    """Check the ids in a path, and turn its `date` into one."""
    for name, text in arguments.items():
        if name == "date":
            arguments[name] = read_day(text)
        elif name.endswith("_id") and not SLUG.fullmatch(text):
            if request.method == "PUT":
                raise InvalidError.at("id", SLUG_CURE)
            raise NotFoundError(f"There is no such {name.removesuffix('_id')}.")


def _read_body(environ: WSGIEnvironment) -> bytes:
    # One byte past the limit shows whether a body of no stated length is too long.
    stated = int(environ.get("CONTENT_LENGTH") or MAX_JSON_BYTES + 1)
    body: bytes = environ["wsgi.input"].read(min(stated, MAX_JSON_BYTES + 1))
    if len(body) > MAX_JSON_BYTES:
        raise TooLargeError("The limit for JSON is 1 MB. Send it in smaller parts.")
    return body
