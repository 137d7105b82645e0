"""Lets concurrent requests share a transaction, since the commit is most of what one costs."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from typing import Generic, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


class GroupCommit(Generic[Item, Result]):
    """Whichever thread finds no commit under way commits every item that is waiting."""

    def __init__(self, commit_all: Callable[[Sequence[Item]], Sequence[Result]]) -> None:
        self._commit_all = commit_all
        self._changed = threading.Condition()
        self._waiting: dict[Future[Result], Item] = {}
        self._is_committing = False

    def commit(self, item: Item) -> Result:
        """Returns once the item is on disk. If its group fails, each of them raises."""
        outcome: Future[Result] = Future()
        with self._changed:
            self._waiting[outcome] = item
            self._changed.wait_for(lambda: outcome.done() or not self._is_committing)
            if outcome.done():
                return outcome.result()
            group, self._waiting, self._is_committing = self._waiting, {}, True
        try:
            for waiter, result in zip(group, self._commit_all(list(group.values())), strict=True):
                waiter.set_result(result)
        except BaseException as error:
            for waiter in group:
                waiter.set_exception(error)
        with self._changed:
            self._is_committing = False
            self._changed.notify_all()
        return outcome.result()
