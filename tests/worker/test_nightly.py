from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, timedelta

import pytest
from sqlalchemy import select

from records.storage import schema
from tests.sample import delivery, fixed, gamma
from worker import health, nightly


@pytest.fixture
def set_clock(bank, monkeypatch):
    def set_clock(moment):
        monkeypatch.setattr(bank, "now", lambda: moment.astimezone(bank.timezone))

    return set_clock


def nights(bank):
    with bank.read() as db:
        query = select(schema.jobs.c.id).where(schema.jobs.c.kind == "nightly")
        return sorted(db.scalars(query))


@pytest.mark.parametrize(
    ("night", "starts"),
    [
        (date(2026, 6, 1), "07:00"),  # 02:00 CDT
        (date(2026, 3, 8), "08:00"),  # there is no 02:00, so 03:00 CDT
        (date(2026, 11, 1), "08:00"),  # 02:00 CST, after the hour that comes twice
    ],
)
def test_each_night_starts_once_whatever_the_clocks_do(bank, night, starts):
    midnight = datetime(night.year, night.month, night.day, tzinfo=UTC)
    moments = [midnight + timedelta(minutes=10 * step) for step in range(144)]
    seen = [nightly.night_of(moment.astimezone(bank.timezone)) for moment in moments]
    assert seen == sorted(seen)
    assert set(seen) == {night - timedelta(days=1), night}
    assert f"{moments[seen.index(night)]:%H:%M}" == starts


def test_many_workers_schedule_one_job(bank, set_clock):
    set_clock(datetime(2026, 6, 1, 12, tzinfo=UTC))
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(nightly.schedule, [bank] * 6))
    assert nights(bank) == ["nightly-2026-06-01"]


def test_after_days_of_downtime_one_job_catches_up(bank, set_clock):
    for day in (1, 5):
        set_clock(datetime(2026, 6, day, 20, tzinfo=UTC))
        nightly.schedule(bank)
    assert nights(bank) == ["nightly-2026-06-01", "nightly-2026-06-05"]


def test_a_stand_in_or_a_call_makes_a_route_due_off_its_schedule(api, bank, set_clock):
    set_clock(datetime(2026, 6, 1, 12, tzinfo=UTC))
    names = ["covered", "phoned", "phoned-for-later", "caller-left", "quiet"]
    third_tuesday = "FREQ=MONTHLY;BYDAY=3TU"
    for name in names:
        api.add_route(name, {"a": fixed(10), "b": fixed(10)}, schedule=third_tuesday)
    api.add_driver("van")
    api.ok("PUT", "/route/covered/run/2026-06-07/driver", {"driver": "van"})
    for name, day in (("phoned", 1), ("phoned-for-later", 8), ("caller-left", 2)):
        api.ok("PUT", f"/route/{name}/run/2026-06-0{day}/call/a", {"demand": 5})
    api.add_route("caller-left", ["b"], schedule=third_tuesday)
    assert sorted(nightly.prepare(bank, names)) == ["covered", "phoned"]


def test_the_night_refits_and_republishes_the_routes_that_are_due(api, bank, set_clock, work):
    set_clock(datetime(2026, 6, 1, 12, tzinfo=UTC))
    schedules = {"due": "FREQ=MONTHLY;BYDAY=1TU", "later": "FREQ=MONTHLY;BYDAY=3TU"}
    for name, schedule in schedules.items():
        api.add_route(name, {name: gamma(100, 20), "last": fixed(50)}, schedule=schedule)
        for day in range(10, 20):
            api.record(name, delivery(name, 150, 150), day=f"2026-05-{day}")
    work()
    nightly.schedule(bank)
    work()
    assert [api.ok("GET", f"/route/{name}")["policy_version"] for name in schedules] == [2, 1]
    assert 120 < api.ok("GET", "/agency/due")["learned"]["food"]["mean"] < 150


def test_health_tells_a_missing_night_from_one_that_ran(bank, set_clock, work):
    assert health.of_nightly(bank) == "missing"
    nightly.schedule(bank)
    assert health.of_nightly(bank) == "running"
    work()
    assert health.of_nightly(bank) == "ok"
    set_clock(bank.now() + timedelta(hours=28))
    assert health.of_nightly(bank) == "missing"
