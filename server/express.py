"""Answers drivers' two commonest requests without Flask, which costs more than the answers do.

It only ever says yes. Whatever is out of the ordinary is tried again by the app, which words every
refusal and logs every fault. That is safe: advice writes nothing, and events are stored once.
"""

import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import orjson
from marshmallow import Schema
from werkzeug.exceptions import Forbidden

from api_spec.advice import Question
from api_spec.runs import Batch
from records.food_bank import FoodBank
from records.network import passes, tokens
from records.network.passes import Pass
from server.api import advice, runs
from server.web import access, parsing
from server.web.middleware import ENDPOINT

_PATH = re.compile(r"/route/([\w-]+)/(?:allocate|run/([\d-]+)/events)", re.ASCII)
_QUESTION, _BATCH = Question(), Batch()
_PATIENCE_SECONDS = 0.005


class Express:
    def __init__(self, app: WSGIApplication, bank: FoodBank, syncs: runs.Syncs) -> None:
        self._app, self._bank, self._syncs = app, bank, syncs
        self._turn = threading.Lock()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ["REQUEST_METHOD"] == "POST" and (path := _PATH.fullmatch(environ["PATH_INFO"])):
            route_id, date = path.groups()
            with suppress(Exception):
                if date is None:
                    return self._advise(environ, start_response, route_id)
                return self._record(environ, start_response, route_id, date)
        return self._app(environ, start_response)

    def _advise(self, environ: WSGIEnvironment, start: StartResponse, route_id: str) -> list[bytes]:
        environ[ENDPOINT] = "advice.allocate"
        with self._in_turn():
            caller, question = self._read(environ, route_id, _QUESTION)
            return _reply(start, advice.answer(self._bank, route_id, caller, question))

    def _record(
        self, environ: WSGIEnvironment, start: StartResponse, route_id: str, date: str
    ) -> list[bytes]:
        environ[ENDPOINT] = "runs.record_events"
        with self._in_turn():
            caller, batch = self._read(environ, route_id, _BATCH)
        day = parsing.read_day(date)
        return _reply(start, runs.record(self._syncs, route_id, day, caller, batch))

    def _read(self, environ: WSGIEnvironment, route_id: str, schema: Schema) -> tuple[Pass, Any]:
        caller = passes.find(self._bank, tokens.digest(access.bearer(environ)), route_id)
        if caller is None or not caller.has_route:
            raise Forbidden
        return caller, schema.load(parsing.read_json(environ))

    @contextmanager
    def _in_turn(self) -> Iterator[None]:
        """On SQLite, wait for the request before, though never for long.

        Threads that overlap swap the interpreter at each call into SQLite, and the swaps cost more
        than the work. On PostgreSQL, one thread's round trip is time for another to work in.
        """
        has_turn = self._bank.is_sqlite and self._turn.acquire(timeout=_PATIENCE_SECONDS)
        try:
            yield
        finally:
            if has_turn:
                self._turn.release()


def _reply(start: StartResponse, answer: object) -> list[bytes]:
    body = orjson.dumps(answer)
    start("200 OK", [("Content-Type", "application/json")])
    return [body]
