"""Each folder holds the paper's example, with made-up details, and one day driven on it."""

import gzip
import json
from contextlib import closing
from pathlib import Path

import pytest

from policy_tables import RouteTable
from records.learning import history
from records.storage import backups, jobs
from server.app import create_app
from tests.sample import DAY, Api, either

RELEASES = sorted(Path(__file__).parent.glob("v*"))


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


def read(file):
    return json.loads(file.read_text())


def assert_is_the_day_driven(run):
    """100 and a pickup corrected to 40, less 10 lost; then 75 of 80, and 55 of 60."""
    food = run["categories"]["food"]
    assert (food["picked_up"], food["lost"], food["supply"]) == (140, 10, 0)
    assert food["min_fill_rate"] == pytest.approx(55 / 60)
    assert (len(run["events"]), run["finished"], run["flags"]) == (9, True, [])


def test_a_released_table_gives_the_papers_advice(release):
    table = RouteTable.from_dict(read(release / "table.json")).categories["food"]
    given = [table.advise(0, supply=130, min_fill_rate=1, demand=d).allocation for d in (80, 120)]
    assert given == [75, 87]


def test_a_released_batch_of_events_is_stored(release, api):
    api.add_route("paper", {"first": either(80, 120), "second": either(40, 60)})
    assert api.record("paper", *read(release / "events.json")["events"]) == ["stored"] * 9
    assert_is_the_day_driven(api.run("paper"))


def test_a_released_database_opens_whole(release, settings):
    """On SQLite it is opened in place, and on PostgreSQL restored."""
    file = settings.data_dir / "fairstop.db"
    file.parent.mkdir()
    file.write_bytes(gzip.decompress((release / "fairstop.db.gz").read_bytes()))
    with closing(settings.open_bank()) as bank:
        if not bank.is_sqlite:
            backups.restore(bank, file)
        with bank.read() as db:
            assert [visit.amount for visit in history.of_agency(db, "third")["food"]] == [90, 120]
            assert len(jobs.waiting(db, 9)) == 1
        with closing(Api.in_process(create_app(settings, bank))) as api:
            route = api.ok("GET", "/route/paper")
            assert (route["driver"], route["donors"]) == ("van", ["market"])
            assert route["schedule"].endswith("INTERVAL=2;BYDAY=TU\nEXDATE:20260407")
            assert api.ok("GET", "/route/paper/policy", version=1) == read(release / "table.json")
            assert api.allocate("paper", "first", 80, supply=130)["allocation"] == 75
            phoned = api.ok("GET", "/route/paper/policy", date="2026-03-24")
            assert phoned["categories"]["food"]["stops"][1]["mean"] == 50
            assert_is_the_day_driven(api.run("paper", DAY))
            resent = api.record("paper", *read(release / "events.json")["events"])
            assert resent == ["duplicate"] * 9
