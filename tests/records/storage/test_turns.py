import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from records.storage import turns
from records.storage.turns import NoTurnError, Turns
from tests.sample import eventually


def pass_through(queue, seconds=600):
    try:
        with queue.take(deadline=turns.time.monotonic() + seconds):
            return "passed"
    except NoTurnError:
        return "sent away"


def test_a_queue_that_moves_sends_nobody_away_however_long_it_takes(monkeypatch):
    clock = SimpleNamespace(now=0)
    monkeypatch.setattr(turns, "time", SimpleNamespace(monotonic=lambda: clock.now))
    queue = Turns(at_once=1, room=2)

    def take_half_a_second(_):
        with queue.take(deadline=600):
            time.sleep(0.005)  # Others pile up meanwhile.
            clock.now += 0.5

    with ThreadPoolExecutor(16) as threads:
        list(threads.map(take_half_a_second, range(40)))
    assert clock.now == 20


def test_a_stuck_queue_keeps_only_those_it_has_room_for(monkeypatch):
    monkeypatch.setattr(turns, "STUCK_AFTER_SECONDS", 0.01)
    queue = Turns(at_once=1, room=3)
    with ThreadPoolExecutor(8) as threads, ExitStack() as stuck:
        stuck.enter_context(queue.take(deadline=0))
        waiting = [threads.submit(pass_through, queue) for _ in range(8)]
        eventually(lambda: sum(each.done() for each in waiting) == 6)
    assert sorted(each.result() for each in waiting) == ["passed"] * 2 + ["sent away"] * 6


def test_a_wait_ends_at_its_deadline_and_a_failed_turn_frees_the_queue():
    queue = Turns(at_once=1, room=3)

    def fail_while_another_waits():
        with queue.take(deadline=0):
            raise KeyError(pass_through(queue, seconds=0.01))

    with pytest.raises(KeyError, match="sent away"):
        fail_while_another_waits()
    assert pass_through(queue, seconds=0) == "passed"
