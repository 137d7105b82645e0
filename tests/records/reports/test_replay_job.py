from datetime import timedelta

import pytest

from records.errors import UnavailableError
from records.reports import replay, replay_job
from records.storage import jobs
from tests.sample import DAY, delivery, fixed, gamma, pickup
from worker import waiting

DATES = f"from={DAY}&to={DAY}"


@pytest.fixture(autouse=True)
def first_stop(api, monkeypatch):
    """Every replay here counts as long. Returns a delivery that can be corrected."""
    monkeypatch.setattr(replay_job, "QUICK_VISITS", 0)
    monkeypatch.setattr(waiting, "WAIT_FOR_A_WORKER", timedelta(0))
    api.add_route("north", {"a": fixed(100), "b": gamma(100, 0)})
    api.record("north", pickup(100), first := delivery("a", 100, 40), delivery("b", 200, 60))
    return first


def ask(api, how="job"):
    return api.ok("GET", f"/report?{DATES}&replay={how}")


def lowest(found):
    return {each["policy"]: each["min_fill_rate"] for each in found["replay"]["policies"]}


def test_totals_come_at_once_and_the_replay_when_a_worker_has_made_it(api, work):
    found = ask(api)
    assert (found["routes"][0]["delivered"], found["replay"]) == (100, None)
    assert ask(api)["job"] == found["job"]
    work()
    assert api.ok("GET", f"/job/{found['job']}")["progress"] == {"done": 1, "total": 1}
    assert "job" not in ask(api)
    assert (lowest(ask(api))["recorded"], lowest(ask(api))["optimal"]) == pytest.approx((0.3, 0.25))


def test_totals_alone_queue_nothing(api, bank, work):
    work()
    assert ask(api, "none")["replay"] is None
    assert api.get(f"/report.csv?{DATES}&table=routes").status_code == 200
    with bank.read() as db:
        assert jobs.waiting(db, 1) == []


def test_a_correction_is_never_answered_with_the_old_replay(api, first_stop):
    assert lowest(ask(api, "wait"))["recorded"] == 0.3
    api.record("north", delivery("a", 100, 10, replaces=first_stop["id"]))
    assert ask(api)["replay"] is None
    assert lowest(ask(api, "wait"))["recorded"] == 0.1


def test_nor_is_news_of_an_earlier_day(api):
    assert lowest(ask(api, "wait"))["optimal"] == pytest.approx(0.25)
    api.record("north", delivery("b", 200, 0), day="2026-02-01")
    assert lowest(ask(api, "wait"))["optimal"] > 0.26


def test_nor_is_an_import_of_history(api):
    assert lowest(ask(api, "wait"))["optimal"] == pytest.approx(0.25)
    api.post(
        "/import/history", content="Agency,Date,Requested\nB,2026-02-01,200"
    ).raise_for_status()
    assert lowest(ask(api, "wait"))["optimal"] > 0.26


@pytest.mark.parametrize("path", ["/report?", "/report.csv?table=replay&", "/report.xlsx?"])
def test_a_released_program_gets_its_replay_with_no_worker_running(api, path):
    reply = api.get(path + DATES)
    assert reply.status_code == 200
    assert "xlsx" in path or "What really happened" in reply.text
    assert ask(api)["replay"]["replayed"] == 1


def test_a_database_that_takes_no_writes_still_gives_the_replay(api, bank, monkeypatch):
    def refuse(*_):
        raise UnavailableError("The disk is full.")

    monkeypatch.setattr(bank, "write", refuse)
    assert lowest(ask(api, "wait"))["recorded"] == 0.3


def test_a_caller_takes_over_from_a_worker_that_died(api, bank, monkeypatch):
    part = jobs.Part(ask(api)["job"], 0)
    with bank.write() as db:
        jobs.claim(db, part)
    monkeypatch.setattr(jobs, "ABANDONED_AFTER", timedelta(0))
    assert lowest(ask(api, "wait"))["recorded"] == 0.3


def test_a_failure_is_named_and_asking_again_tries_again(api, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(replay, "work_out", lambda *_: 1 / 0)
        reply = api.get(f"/report?{DATES}")
    assert (reply.status_code, "division by zero" in reply.text) == (503, True)
    assert ask(api, "wait")["replay"]["replayed"] == 1
