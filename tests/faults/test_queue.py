import shutil
from pathlib import Path

import pytest
from rq import Worker
from sqlalchemy import select

from policy_tables import Demand
from records.advice import tables
from records.network import agencies, routes
from records.storage import schema
from tests.sample import DAY, eventually, fixed, pickup
from tests.site import Command, Site, have_ended
from worker import queue

ROUTES, STOPS = 200, 100


def add_long_routes(bank):
    stops = [f"a{number}" for number in range(STOPS)]
    with bank.edit() as db:
        for number, stop in enumerate(stops):
            agencies.save(db, agencies.Agency(stop, stop, {"food": Demand.gamma(50 + number, 30)}))
        for number in range(ROUTES):
            routes.save(db, routes.Route(f"r{number}", "Long", stops))


def published(bank):
    with bank.read() as db:
        keys = db.execute(select(schema.tables.c.route_id, schema.tables.c.version)).all()
        return [tables.get(db, *key) for key in keys]


def test_a_job_outlives_its_worker_and_no_partial_table_is_published(shared, server, bank):
    add_long_routes(bank)
    job = server.api.ok("GET", "/route/r0")["job"]
    with Command(shared, "worker") as worker:
        eventually(lambda: server.api.ok("GET", "/route/r0")["policy_version"])
        forked = worker.descendants()
        worker.kill()
        eventually(have_ended(forked))
        assert server.api.ok("GET", f"/job/{job}")["status"] == "running"
        worker.start()
        assert server.api.wait_for(job)["status"] == "done"  # which allows 90 seconds
    whole = [(table.version, len(table.read().stops)) for table in published(bank)]
    assert whole == [(1, STOPS)] * ROUTES


def test_drivers_do_not_notice_redis_stopping_or_being_wiped(shared, server, redis):
    api = server.api

    def queue_is(state):
        return lambda: api.ok("GET", "/health")["queue"] == state

    assert queue_is("no_worker")()
    with Command(shared, "worker"):
        eventually(queue_is("ok"))
        redis.stop()
        job = api.add_route("r", {"a": fixed(100), "b": fixed(100)})["job"]
        assert api.record("r", pickup(120)) == ["stored"]
        assert api.allocate("r", "a", 100, date=DAY)["allocation"] == 60
        assert api.ok("GET", "/route/r/policy")["stops"] == ["a", "b"]
        assert queue_is("down")()
        assert api.ok("GET", f"/job/{job}")["status"] == "queued"

        redis.start()
        assert api.wait_for(job)["status"] == "done"
        eventually(queue_is("ok"))

        job = api.ok("POST", "/route/r/solve")["job"]
        redis.wipe()
        assert api.wait_for(job)["status"] == "done"
        eventually(queue_is("ok"))


def test_a_running_job_dies_with_serve(settings, bank):
    add_long_routes(bank)
    with Site(settings) as site:
        eventually(lambda: site.api.ok("GET", "/route/r0")["policy_version"])
        started = site.descendants()
        site.kill()
        eventually(have_ended(started))
    assert len(published(bank)) < ROUTES


def test_a_worker_gives_its_host_again_after_redis_is_wiped(shared, bank, redis):
    """Compose's health check looks for it."""
    jobs = queue.connect(bank, redis.url)

    def hosts():
        return [worker.hostname for worker in Worker.all(queue=jobs) if worker.hostname]

    with Command(shared, "worker"), jobs.connection:
        before = eventually(hosts)
        redis.wipe()
        assert eventually(hosts) == before


@pytest.mark.parametrize("processes", ["1", "2"])
def test_jobs_and_metrics_carry_on_when_the_scratch_folder_is_removed(settings, processes):
    with Site(settings, "--processes", processes) as site:
        site.api.headers["Connection"] = "close"  # Two web processes restart with the folder.
        site.api.wait_for(site.api.add_route("r", {"a": fixed(1)})["job"])
        url = site.web_servers()[0].environ()["FAIRSTOP_REDIS_URL"]
        socket = Path(url.removeprefix("unix://"))
        shutil.rmtree(socket.parent)
        eventually(socket.exists)
        assert site.api.wait_for(site.api.ok("POST", "/route/r/solve")["job"])["status"] == "done"
        assert 'solve_route",status="202"' in site.api.get("/metrics").text
    assert not socket.parent.exists()
