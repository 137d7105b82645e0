"""A database at schema 0001 is upgraded where it stands, on SQLite and on PostgreSQL."""

import gzip
from contextlib import ExitStack, closing
from pathlib import Path

import pytest
from sqlalchemy import MetaData, func, select, text

from records.storage import migrations
from records.storage.database import Database, sqlite_url
from server.app import create_app
from tests.released.test_formats import assert_is_the_day_driven
from tests.sample import Api, pickup

RELEASED = Path(__file__).parent / "v1" / "fairstop.db.gz"


@pytest.fixture
def upgraded(settings, tmp_path):
    """Gives the API on the released rows, once some statements have altered them."""

    def upgraded(*statements):
        file = tmp_path / "released.db"
        file.write_bytes(gzip.decompress(RELEASED.read_bytes()))
        with (
            closing(Database(sqlite_url(file))) as released,
            closing(Database(settings.resolve_database_url())) as database,
            released.read() as source,
            database.write() as db,
        ):
            migrations.migrate(db, "0001")
            copy(source, db)
            for statement in statements:
                db.execute(text(statement))
        bank = stack.enter_context(closing(settings.open_bank()))
        return stack.enter_context(closing(Api.in_process(create_app(settings, bank))))

    with ExitStack() as stack:
        yield upgraded


def copy(source, target):
    first = MetaData()
    first.reflect(source, only=lambda name, _: name != "alembic_version")
    for table in first.sorted_tables:
        if rows := source.execute(select(table)).mappings().all():
            target.execute(table.insert(), list(map(dict, rows)))
    if target.dialect.name == "postgresql":
        counter = func.pg_get_serial_sequence("events", "sequence")
        target.execute(select(func.setval(counter, func.max(first.tables["events"].c.sequence))))


def test_an_upgraded_database_keeps_its_runs_and_takes_new_ones(upgraded):
    api = upgraded()
    assert_is_the_day_driven(api.run("paper"))
    assert api.record("paper", pickup(5), day="2026-03-24") == ["stored"]
    assert api.allocate("paper", "first", 80, supply=130)["allocation"] == 75


def test_a_run_never_finished_is_not_blamed_for_a_stop_added_since(upgraded):
    api = upgraded(
        "DELETE FROM events WHERE kind = 'finish'",
        "INSERT INTO stops (route_id, agency_id, position) VALUES ('paper', 'third', 2)",
    )
    run = api.run("paper")
    assert (run["stops"], run["unserved"]) == (["first", "second"], {})
    assert run["categories"]["food"]["min_fill_rate"] == pytest.approx(55 / 60)
