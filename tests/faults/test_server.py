import multiprocessing
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import httpx
import pytest

from server.app import create_app
from server.cli import stack
from server.hosting.web_server import serve
from tests.sample import Api, admit_admin, eventually, fixed, pickup

PHONES = 4


def new_batch():
    return [pickup(1, category="food"), pickup(1, category="food")]


def sync_until(stop, url, acknowledged):
    """Send each batch until it is acknowledged, as a phone does."""
    with Api(url) as api:
        batch = new_batch()
        while not stop.is_set():
            with suppress(httpx.TransportError):
                assert set(api.record("r", *batch)) <= {"stored", "duplicate"}
                acknowledged += [event["id"] for event in batch]
                batch = new_batch()
            time.sleep(0.01)


def kill_while_phones_sync(server, kills):
    server.api.add_route("r", {"a": fixed(1)})
    stop, acknowledged, chance = threading.Event(), [], random.Random(1)

    def wait_for_more(count):
        goal = len(acknowledged) + count
        eventually(lambda: len(acknowledged) >= goal or any(phone.done() for phone in phones))

    with ThreadPoolExecutor(PHONES) as pool:
        phones = [pool.submit(sync_until, stop, server.url, acknowledged) for _ in range(PHONES)]
        try:
            for _ in range(kills):
                wait_for_more(chance.randrange(10, 40))
                server.kill()
                server.start()
            wait_for_more(10)
        finally:
            stop.set()
    for phone in phones:
        phone.result()

    with Api(server.url) as api:
        stored = [event["id"] for event in api.run("r")["events"]]
    assert len(stored) == len(set(stored))
    assert set(acknowledged) <= set(stored)
    print(f"{kills} kills, {len(acknowledged)} events acknowledged")


def open_and_serve(settings, listener):
    serve(create_app(settings, settings.open_bank()), listener)


class WebProcess:
    """A web process that starts quickly, as a fork of one that has imported it and nothing more.

    Each life opens the database afresh, and so recovers whatever the last one left.
    """

    def __init__(self, settings, listener):
        self._forks = multiprocessing.get_context("forkserver")
        self._forks.set_forkserver_preload([__name__])
        self._arguments = (settings, listener)
        self.url = stack.local_url(listener)
        self.api = Api(self.url)

    def start(self):
        self._process = self._forks.Process(target=open_and_serve, args=self._arguments)
        self._process.start()

    def kill(self):
        self._process.kill()
        self._process.join()


@pytest.fixture
def web_process(settings):
    with closing(settings.open_bank()) as bank:
        admit_admin(bank)
    with stack.listen("127.0.0.1", 0) as listener:
        process = WebProcess(settings, listener)
        process.start()
        with process.api:
            yield process
        process.kill()


def test_every_acknowledged_event_survives_kill_9_exactly_once(web_process, pytestconfig):
    kill_while_phones_sync(web_process, 100 if pytestconfig.getoption("thorough") else 5)


def test_they_survive_kill_9_of_the_whole_of_serve_too(server, pytestconfig):
    kill_while_phones_sync(server, 3 if pytestconfig.getoption("thorough") else 1)
