"""A database that is locked or frozen, under a real server. A phone gives up after 15 seconds."""

import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import date, timedelta

import psycopg
import pytest

from tests.sample import DAY, eventually, fixed, pickup
from tests.servers import PgBouncer
from tests.site import Site

PHONE_SECONDS = 15
CROWD = 48  # three times a process's threads


def sync(site, number=0):
    day = date.fromisoformat(DAY) - timedelta(days=number % 4)
    return site.api.post(f"/route/r/run/{day}/events", json={"events": [pickup(1)]}).status_code


def timed(call, *arguments):
    started = time.monotonic()
    return call(*arguments), time.monotonic() - started


def assert_all_give_up_in_time(requests):
    statuses, seconds = zip(*(request.result() for request in requests), strict=True)
    assert set(statuses) == {503}
    assert max(seconds) < PHONE_SECONDS


@contextmanager
def serving(settings):
    with Site(settings) as site:
        site.api.wait_for(site.api.add_route("r", {"a": fixed(10)})["job"])
        yield site


@contextmanager
def locked_from_outside(settings):
    if settings.database_url:
        with psycopg.connect(settings.database_url) as connection:
            connection.execute("LOCK TABLE events IN EXCLUSIVE MODE")
            yield
    else:
        with closing(sqlite3.connect(settings.data_dir / "fairstop.db", timeout=60)) as connection:
            connection.execute("BEGIN EXCLUSIVE")
            yield


def test_reads_pass_writers_that_wait_for_a_lock_and_a_burst_then_succeeds(settings):
    with (
        serving(settings) as site,
        closing(site.api.with_token(site.api.add_driver("van")["token"])) as phone,
        ThreadPoolExecutor(CROWD) as phones,
    ):
        site.api.add_route("r", ["a"], driver="van")
        with locked_from_outside(settings):
            syncs = [phones.submit(timed, sync, site, number) for number in range(CROWD)]
            eventually(lambda: any(request.done() for request in syncs))
            assert site.api.allocate("r", "a", 10, supply=4)["allocation"] == 4
            site.api.ok("GET", "/route/r/policy", date=DAY)
            phone.ok("GET", "/phone")
            assert not all(request.done() for request in syncs)
            assert_all_give_up_in_time(syncs)
        assert set(phones.map(sync, [site] * 200, range(200))) == {200}
        assert site.api.run("r")["categories"]["food"]["supply"] == 50


@pytest.fixture(params=["direct", "pgbouncer"])
def on_postgresql(request, postgresql, settings):
    if postgresql is None:
        pytest.skip("Needs --postgresql.")
    if request.param == "direct":
        yield settings
        return
    if not PgBouncer.PROGRAM:
        pytest.skip("Needs pgbouncer.")
    with PgBouncer(postgresql) as pooler:
        yield replace(settings, database_url=pooler.url(settings.database_url))


def test_frozen_postgresql_gives_every_request_503_and_then_recovery(postgresql, on_postgresql):
    with serving(on_postgresql) as site, ThreadPoolExecutor(2 * CROWD) as phones:
        # Far more than the pooler has connections, and often enough to be prepared.
        assert set(phones.map(sync, [site] * 100, range(100))) == {200}
        with postgresql.frozen():
            assert_all_give_up_in_time([phones.submit(timed, sync, site) for _ in range(2 * CROWD)])
        eventually(lambda: sync(site) == 200)
        assert set(phones.map(sync, [site] * 20, range(20))) == {200}
        assert site.api.wait_for(site.api.ok("POST", "/route/r/solve")["job"])["status"] == "done"
        assert "Restarting" not in site.output
