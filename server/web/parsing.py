"""Reading a request: its JSON, its query and its path, each refused by name when it is bad."""

import json
from datetime import date
from itertools import islice
from typing import Any, NoReturn

from flask import request
from marshmallow import RAISE, ValidationError
from webargs.flaskparser import FlaskParser
from werkzeug.exceptions import BadRequest, UnsupportedMediaType

from api_spec.fields import MAX_JSON_BYTES, SLUG, SLUG_CURE, Day
from records.errors import InvalidError, NotFoundError, TooLargeError
from server.web.problems import faults_in

_MOST_FAULTS = 100
_DAY = Day()


class Parser(FlaskParser):
    DEFAULT_UNKNOWN_BY_LOCATION = {"json": RAISE, "query": RAISE}  # noqa: RUF012

    def load_json(self, *_: Any) -> Any:
        return read_json()

    def handle_error(self, error: ValidationError, *_: Any, **__: Any) -> NoReturn:
        (messages,) = error.messages_dict.values()  # under the name of the location
        raise InvalidError(islice(faults_in(messages), _MOST_FAULTS))


def has_json() -> bool:
    return request.mimetype == "application/json"


def read_json() -> Any:
    if not has_json():
        raise UnsupportedMediaType("Send JSON, with the header `Content-Type: application/json`.")
    if (request.content_length or 0) > MAX_JSON_BYTES:
        raise TooLargeError("The limit for JSON is 1 MB. Send it in smaller parts.")
    try:
        # This parser lets NaN through, so that the schema can name the field that holds it.
        return json.loads(request.get_data().decode("utf-8-sig"))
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
