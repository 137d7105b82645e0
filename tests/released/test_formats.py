"""Each folder holds the paper's example, with made-up details, and one day driven on it."""

import gzip
import json
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
from sqlalchemy import select

from policy_tables import RouteTable, solve
from records.learning import history
from records.storage import backups, jobs, schema
from server.app import create_app
from tests.sample import DAY, Api, either

RELEASES = sorted(Path(__file__).parent.glob("v*"))
V2 = Path(__file__).parent / "v2"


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


@contextmanager
def opened(release, settings):
    """On SQLite it is opened in place, and on PostgreSQL restored."""
    file = settings.data_dir / "fairstop.db"
    file.parent.mkdir()
    file.write_bytes(gzip.decompress((release / "fairstop.db.gz").read_bytes()))
    with closing(settings.open_bank()) as bank:
        if not bank.is_sqlite:
            backups.restore(bank, file)
        yield bank


def test_a_released_database_opens_whole(release, settings):
    with opened(release, settings) as bank:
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


def test_a_v2_table_keeps_its_donors_and_distributions():
    """The farm gives 50 between two stops that ask for 100 each, so 100 makes 75 for both."""
    document = read(V2 / "donor_table.json")
    table = RouteTable.from_dict(document)
    assert table.to_dict() == document
    assert table.donors == {"farm": "early"}
    afresh = solve(table.categories["food"].demands, [(0, table.donations["food"]["farm"])])
    assert afresh.advise(0, supply=100, min_fill_rate=1, demand=100).allocation == 75


def test_a_v2_batch_keeps_its_proof_of_delivery_and_its_reason(api):
    api.add_route("paper", {"first": either(80, 120), "second": either(40, 60)})
    sent = read(V2 / "events.json")["events"]
    api.record("paper", *sent)
    for event, stored in zip(sent, api.run("paper")["events"], strict=True):
        assert event.items() <= stored.items()


@pytest.fixture
def v2(settings):
    """The API on the second database, which has a row in every table of its schema."""
    with (
        opened(V2, settings) as bank,
        closing(Api.in_process(create_app(settings, bank))) as api,
    ):
        api.bank = bank
        yield api


def test_a_v2_database_keeps_its_records(v2):
    third, route = v2.ok("GET", "/agency/third"), v2.ok("GET", "/route/donor")
    assert (third["town"], third["stop_minutes"], third["language"]) == ("Exampleton", 15, "es")
    assert (third["hours"], third["reminders"]) == ("Mon–Fri 9 am–5 pm", False)
    assert (route["pickup_after"], route["start"]) == ({"farm": "early"}, "07:30")
    assert v2.ok("GET", f"/truck/{route['truck']}")["capacity"] == 900
    assert v2.ok("GET", "/food-bank")["name"] == "Made-up Food Bank"
    assert v2.ok("GET", "/receipt-wording")["text"] == "Made-up wording."
    assert v2.ok("GET", "/route/donor/policy", version=1) == read(V2 / "donor_table.json")
    with v2.bank.read() as db:
        proposal = db.scalar(select(schema.proposals.c.id))
        for table in schema.reminders, schema.sign_ins, schema.agency_links, schema.changes:
            assert db.execute(select(table)).first(), table.name
    assert v2.ok("GET", f"/proposal/{proposal}")["plans"]


def test_a_v2_database_keeps_its_calendar_and_runs(v2):
    assert v2.run("donor", "2026-12-23")["stops"] == ["early", "third", "late"]
    [answer] = v2.ok("GET", "/route/donor/run/2026-12-23/stated")["answers"]
    assert (answer["agency"], answer["stated"]) == ("third", 110)
    assert v2.ok("GET", "/day/2026-12-23/loading")["routes"][0]["load"] == {"food": 200}
    assert v2.ok("GET", "/holiday")["items"] == [{"date": "2026-12-25", "name": "Made-up holiday"}]
    assert v2.ok("GET", "/agency/third/closure")["items"][0]["to"] == "2026-12-31"
    topped_up = v2.run("donor", "2026-03-11")
    assert topped_up["categories"]["food"]["min_fill_rate"] == pytest.approx((75 + 15) / 100)
    assert [flag["code"] for flag in topped_up["accepted_flags"]] == ["off_route"]


def test_an_import_in_a_v2_database_can_still_be_undone(v2):
    """The second import of history wrote 90 over the 9 of the first, and added a visit."""
    latest = next(each for each in v2.ok("GET", "/import")["items"] if each["can_undo"])
    v2.ok("DELETE", f"/import/{latest['id']}")
    with v2.bank.read() as db:
        assert [visit.amount for visit in history.of_agency(db, "third")["food"]] == [9]
