"""Answers drivers' two commonest requests without Flask, which costs more than the answers do.

It only ever says yes. Whatever is out of the ordinary is tried again by the app, which words every
refusal and logs every fault. That is safe: advice writes nothing, and events are stored once.
"""

import re
import threading
from collections.abc import Iterable
from contextlib import suppress
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import orjson
from marshmallow import Schema
from werkzeug.exceptions import Forbidden

from api_spec.advice import Question
from api_spec.runs import Batch
from records import passes, tokens
from records.food_bank import FoodBank
from records.passes import Pass
from server import access, parsing
from server.api import advice, runs
from server.middleware import ENDPOINT

_PATH = re.compile(r"/route/([\w-]+)/(?:allocate|run/([\d-]+)/events)", re.ASCII)
_QUESTION, _BATCH = Question(), Batch()
_PATIENCE_SECONDS = 0.005


class Express:
    def __init__(self, app: WSGIApplication, bank: FoodBank, syncs: runs.Syncs) -> None:
        self._app, self._bank, self._syncs = app, bank, syncs
        self._turn = threading.Lock()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ["REQUEST_METHOD"] == "POST" and (path := _PATH.fullmatch(environ["PATH_INFO"])):
            with suppress(Exception):
                body = orjson.dumps(self._answer(environ, *path.groups()))
                start_response("200 OK", [("Content-Type", "application/json")])
                return [body]
        return self._app(environ, start_response)

    def _answer(self, environ: WSGIEnvironment, route_id: str, date: str | None) -> object:
        if date is None:
            environ[ENDPOINT] = "advice.allocate"
            return advice.answer(self._bank, route_id, *self._read(environ, route_id, _QUESTION))
        environ[ENDPOINT] = "runs.record_events"
        day = parsing.read_day(date)
        return runs.record(self._syncs, route_id, day, *self._read(environ, route_id, _BATCH))

    def _read(self, environ: WSGIEnvironment, route_id: str, schema: Schema) -> tuple[Pass, Any]:
        # Threads that overlap here swap the interpreter at each call into the database, which
        # costs more than the work. So each waits for the one before, though never for long.
        has_turn = self._turn.acquire(timeout=_PATIENCE_SECONDS)
        try:
            caller = passes.find(self._bank, tokens.digest(access.bearer(environ)), route_id)
            if caller is None or not caller.has_route:
                raise Forbidden
            return caller, schema.load(parsing.read_json(environ))
        finally:
            if has_turn:
                self._turn.release()
