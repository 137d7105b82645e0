from datetime import UTC, datetime, timedelta

import pytest
from sqlalchemy import update

from records.advice import tables
from records.network import plans
from records.storage import jobs, schema
from records.storage.jobs import Part
from tests.sample import fixed, gamma
from worker import queue, tasks


@pytest.fixture
def job(api):
    return api.add_route("r", {"a": gamma(80, 20), "b": gamma(50, 10)})["job"]


def version(api, route_id="r"):
    return api.ok("GET", f"/route/{route_id}")["policy_version"]


def test_a_new_route_is_solved_and_published(api, job, work):
    assert version(api) is None
    work()
    assert api.wait_for(job)["progress"] == {"done": 1, "total": 1}
    assert version(api) == 1


def test_an_unchanged_table_keeps_its_version(api, job, work):
    work()
    again = api.ok("POST", "/route/r/solve")["job"]
    work()
    assert (api.wait_for(again)["status"], version(api)) == ("done", 1)


def test_versions_only_rise_even_when_a_change_is_taken_back(api, job, work):
    for stops in (["a", "b"], ["b", "a"], ["a", "b"]):
        api.add_route("r", stops)
        work()
    assert version(api) == 3


def test_a_slow_old_job_never_replaces_a_newer_table(api, bank, job, work):
    with bank.read() as db:
        slow = tables.Draft.solve(plans.get(db, "r"), "lb")
    api.add_route("r", ["b"])
    work()
    assert tables.publish(bank, [slow]) == {}
    assert (version(api), api.ok("GET", "/route/r/policy")["stops"]) == (1, ["b"])


def test_one_failing_route_shows_its_cause_and_stops_no_other(api, bank, job, work):
    api.add_route("broken", {"c": fixed(1)})
    with bank.write() as db:
        damaged = update(schema.agencies).where(schema.agencies.c.id == "c")
        db.execute(damaged.values(demand={"food": {"kind": "lottery"}}))
        both = jobs.add_for_routes(db, jobs.Kind.SOLVE, ["broken", "r"])
    tasks.run_part(bank, Part(both, 0))

    failed = api.wait_for(both)
    assert (failed["status"], failed["error"][:19]) == ("failed", "broken: demand.food")
    assert api.ok("GET", "/route/broken")["failure"].startswith("demand.food")
    assert version(api) == 1


def test_a_job_in_parts_is_done_when_all_of_them_are(api, bank, job, monkeypatch):
    monkeypatch.setattr(jobs, "ROUTES_PER_PART", 1)
    api.add_route("s", ["a"])
    with bank.write() as db:
        both = jobs.add_for_routes(db, jobs.Kind.SOLVE, ["r", "s"])
    seen = []
    for number in (0, 0, 1):
        tasks.run_part(bank, Part(both, number))
        progress = api.ok("GET", f"/job/{both}")
        seen.append((progress["status"], progress["progress"]["done"]))
    assert seen == [("running", 1), ("running", 1), ("done", 2)]


def test_a_wiped_queue_is_refilled_from_sql(bank, job, redis):
    rq_queue = queue.connect(bank, redis.url)
    with rq_queue.connection:
        for _ in range(2):
            queue.refill(bank, rq_queue)
            queue.refill(bank, rq_queue)
            assert [list(queued.args) for queued in rq_queue.jobs] == [[job, 0]]
            redis.wipe()


def test_a_job_that_keeps_killing_its_worker_ends_as_failed(api, bank, job):
    part, later = Part(job, 0), datetime.now(UTC) + timedelta(minutes=1)
    for _ in range(jobs.MAX_ATTEMPTS):
        with bank.write() as db:
            assert jobs.claim(db, part)
            assert jobs.abandoned(db, datetime.now(UTC)) == []
            assert jobs.abandoned(db, later) == [part]
            jobs.retry(db, part)
    assert "died 3 times" in api.wait_for(job)["error"]
