"""The Flask app."""

from typing import Any

import orjson
from flask import Flask, Response
from flask.json.provider import DefaultJSONProvider

from records.food_bank import FoodBank
from records.limits import MAX_UPLOAD_BYTES
from server import agency_page, api, dispatch, driver_app, logs
from server.settings import Settings
from server.web import language, middleware, problems
from server.web.guesses import Guesses
from worker import queue

_ROOM_FOR_FORM_FIELDS = 2**20


def create_app(settings: Settings, bank: FoodBank) -> Flask:
    app = Flask("server")
    app.json = _Json(app)
    app.config["MAX_CONTENT_LENGTH"] = MAX_UPLOAD_BYTES + _ROOM_FOR_FORM_FIELDS
    app.extensions.update(
        settings=settings,
        bank=bank,
        guesses=Guesses(),
        queue=queue.connect(bank, settings.redis_url, timeout=0.5) if settings.redis_url else None,
    )
    middleware.install(app)
    problems.install(app)
    language.install(app)
    api.install(app)
    dispatch.install(app)
    app.register_blueprint(driver_app.blueprint)
    app.register_blueprint(agency_page.blueprint)
    return app


def from_environment() -> Flask:
    """The app as a WSGI server loads it."""
    logs.configure()
    settings = Settings.from_environment()
    return create_app(settings, settings.open_bank())


class _Json(DefaultJSONProvider):
    """Responses keep their fields' order, and never hold a bare NaN."""

    def response(self, *args: Any, **kwargs: Any) -> Response:
        body = orjson.dumps(
            self._prepare_response_obj(args, kwargs), option=orjson.OPT_NON_STR_KEYS
        )
        return Response(body, content_type=self.mimetype)
