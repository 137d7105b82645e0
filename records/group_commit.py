"""Lets concurrent writers share a commit, since waiting for the disk is most of what one costs."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import AbstractContextManager
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import Connection

from records.errors import FairstopError

Result = TypeVar("Result")


class _Write(NamedTuple):
    lock: str
    work: Callable[[Connection], Any]
    outcome: Future[Any]


class GroupCommit:
    """Whoever finds no commit under way carries out every write that is waiting."""

    def __init__(
        self,
        transaction: Callable[[], AbstractContextManager[Connection]],
        take_lock: Callable[[Connection, str], None],
    ) -> None:
        self._transaction, self._take_lock = transaction, take_lock
        self._changed = threading.Condition()
        self._waiting: list[_Write] = []
        self._is_committing = False

    def run(self, lock: str, work: Callable[[Connection], Result]) -> Result:
        """Returns once the work is on disk. Work that refuses must do so before it writes."""
        outcome: Future[Result] = Future()
        with self._changed:
            self._waiting.append(_Write(lock, work, outcome))
            self._changed.wait_for(lambda: outcome.done() or not self._is_committing)
            if outcome.done():
                return outcome.result()
            group, self._waiting, self._is_committing = self._waiting, [], True
        try:
            self._commit(group)
        finally:
            with self._changed:
                self._is_committing = False
                self._changed.notify_all()
        return outcome.result()

    def _commit(self, group: list[_Write]) -> None:
        # Every process takes its locks in the same order, so none can deadlock another.
        group.sort(key=lambda write: write.lock)
        results: list[Any]
        try:
            with self._transaction() as db:
                results = [self._attempt(db, write) for write in group]
        except Exception as error:
            results = [error] * len(group)
        for write, result in zip(group, results, strict=True):
            if isinstance(result, Exception):
                write.outcome.set_exception(result)
            else:
                write.outcome.set_result(result)

    def _attempt(self, db: Connection, write: _Write) -> Any:
        self._take_lock(db, write.lock)
        try:
            return write.work(db)
        except FairstopError as refusal:
            return refusal
