"""A form: what was typed, and what is wrong with it. The limits are the API's own."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from http import HTTPStatus
from typing import Any

from flask import request
from marshmallow import Schema, ValidationError, fields
from sqlalchemy import Connection
from werkzeug.datastructures import MultiDict

from api_spec.fields import Amount, Day, Slug
from records.errors import FairstopError, Fault, InvalidError, StaleError
from records.network import names
from records.storage.register import Register
from server.web.problems import faults_in, status_of

_AMOUNT, _DAY, _SLUG = Amount(), Day(), Slug()


class Form:
    """Reading a bad value notes a fault and gives None, so that one visit shows every fault."""

    def __init__(self, initial: Mapping[str, Any] | None = None) -> None:
        self.submitted = request.method == "POST"
        self.values = request.form if self.submitted else _as_typed(initial or {})
        self.faults: dict[str, str] = {}
        self.status = HTTPStatus.OK
        self.is_stale = False

    def text(self, name: str) -> str:
        return self.values.get(name, "").replace("\r\n", "\n").strip()

    def several(self, name: str) -> list[str]:
        return [value for value in self.values.getlist(name) if value]

    def number(self, name: str, *, required: bool = False) -> float | None:
        if not self.has(name, required=required):
            return None
        try:
            number = float(self.text(name))
        except ValueError:
            self.refuse(name, "Write a number, such as 200, with no unit.")
            return None
        checked: float | None = self.checked(name, _AMOUNT, number)
        return checked

    def day(self, name: str, *, required: bool = False) -> date | None:
        given = self.has(name, required=required)
        return self.checked(name, _DAY, self.text(name)) if given else None

    def days(self, name: str) -> frozenset[date]:
        return frozenset(
            filter(None, (self.checked(name, _DAY, day) for day in self.several(name)))
        )

    def chosen(self, name: str) -> str:
        """The id that was chosen from a menu. It is empty if there is a fault."""
        return (self.has(name, required=True) and self.checked(name, _SLUG, self.text(name))) or ""

    def has(self, name: str, *, required: bool = False) -> bool:
        if required and not self.text(name):
            self.refuse(name, "Fill this in.")
        return bool(self.text(name))

    def checked(self, name: str, field: fields.Field[Any], value: object) -> Any:
        try:
            return field.deserialize(value)
        except ValidationError as error:
            self.refuse(name, next(faults_in(error.messages)).detail)
            return None

    def load(self, schema: Schema, *texts: str, **parsed: object) -> dict[str, Any]:
        """The text fields named and the values given, through a schema. Raises on any fault."""
        for name in texts:
            self.has(name, required=schema.fields[name].required)
        try:
            loaded = schema.load({name: self.text(name) for name in texts} | parsed, partial=True)
        except ValidationError as error:
            raise InvalidError(faults_in(error.messages)) from None
        self.check()
        return dict(loaded)

    def identity(self, db: Connection, register: Register, key: str | None) -> tuple[str, int]:
        """The id to save under, and the revision that the dispatcher means to replace."""
        if key is None:
            key = names.new_id(db, register, self.text("name"))
            archived = register.find(db, key)
            return key, archived.revision if archived else 0
        return key, self.revision

    @property
    def revision(self) -> int:
        field = "overwrite" if "overwrite" in self.values else "revision"
        return self.values.get(field, 0, type=int)

    def refuse(self, name: str, cause: str) -> None:
        self.faults.setdefault(name, cause)

    def refusal(self) -> InvalidError:
        return InvalidError(Fault(*fault) for fault in self.faults.items())

    def check(self) -> None:
        if self.faults:
            raise self.refusal()

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Turn a refusal into faults, so that the page can be shown again as it was typed."""
        try:
            yield
        except FairstopError as error:
            self.status = status_of(error)
            self.is_stale = isinstance(error, StaleError)
            if isinstance(error, InvalidError):
                for fault in error.faults:
                    self.refuse(fault.field, fault.detail)
            elif not self.is_stale:
                self.refuse("", str(error))


def _as_typed(initial: Mapping[str, Any]) -> MultiDict[str, str]:
    return MultiDict(
        (name, f"{value:.15g}" if isinstance(value, float) else str(value))
        for name, given in initial.items()
        for value in (given if isinstance(given, list | tuple) else [given])
        if value is not None and value is not False
    )
