import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import httpx

from tests.sample import Api, eventually, fixed, pickup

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


def test_every_acknowledged_event_survives_kill_9_exactly_once(server, pytestconfig):
    server.api.add_route("r", {"a": fixed(1)})
    stop, acknowledged, chance = threading.Event(), [], random.Random(1)

    def wait_for_more(count):
        goal = len(acknowledged) + count
        eventually(lambda: len(acknowledged) >= goal)

    with ThreadPoolExecutor(PHONES) as pool:
        phones = [pool.submit(sync_until, stop, server.url, acknowledged) for _ in range(PHONES)]
        try:
            for _ in range(20 if pytestconfig.getoption("thorough") else 2):
                wait_for_more(chance.randrange(40, 120))
                server.kill()
                server.start()
            wait_for_more(40)
        finally:
            stop.set()
    for phone in phones:
        phone.result()

    stored = [event["id"] for event in server.api.run("r")["events"]]
    assert len(stored) == len(set(stored))
    assert set(acknowledged) <= set(stored)
    print(f"{len(acknowledged)} events acknowledged")
