import subprocess
import sys
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

from records.errors import ConflictError, InvalidError
from records.food_bank import FoodBank
from records.network import drivers
from records.storage import schema
from records.storage.database import Database, sqlite_url
from tests.site import FAIRSTOP, environment


def test_the_migrations_build_the_schema_that_the_code_uses(bank):
    with bank.read() as db:
        assert compare_metadata(MigrationContext.configure(db), schema.metadata) == []


def test_sqlite_commits_are_durable(tmp_path):
    with closing(FoodBank(sqlite_url(tmp_path / "a b?c%20.db"))) as bank, bank.read() as db:
        assert db.scalar(text("PRAGMA journal_mode")) == "wal"
        assert db.scalar(text("PRAGMA synchronous")) == 2  # FULL
    assert (tmp_path / "a b?c%20.db").exists()


def test_a_write_that_raises_leaves_nothing(bank):
    def save_and_fail():
        with bank.edit() as db:
            drivers.save(db, drivers.Driver("van", "Van driver"))
            raise KeyError

    with pytest.raises(KeyError):
        save_and_fail()
    with bank.read() as db:
        assert drivers.listing(db) == []


def test_opening_a_current_sqlite_database_loads_neither_alembic_nor_psycopg(tmp_path):
    url = sqlite_url(tmp_path / "current.db")
    FoodBank(url).close()
    program = f"import sys, records.food_bank as f; f.FoodBank({url!r}); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", program], text=True).split())
    assert loaded & {"alembic", "psycopg", "sqlalchemy"} == {"sqlalchemy"}


def test_several_processes_may_migrate_at_the_same_moment(settings):
    start = {"env": environment(settings), "stdout": subprocess.PIPE, "text": True}
    processes = [subprocess.Popen([FAIRSTOP, "token"], **start) for _ in range(4)]
    secrets = {process.communicate()[0] for process in processes}
    assert [process.returncode for process in processes] == [0] * 4
    assert len(secrets) == 4


def test_a_database_from_a_newer_version_is_refused_untouched(tmp_path):
    file = tmp_path / "newer.db"
    with closing(Database(sqlite_url(file))) as newer, newer.write() as db:
        db.execute(text("CREATE TABLE alembic_version AS SELECT '9999' AS version_num"))
    before = file.read_bytes()
    with pytest.raises(ConflictError, match="newer Fairstop"):
        FoodBank(sqlite_url(file))
    assert file.read_bytes() == before


@pytest.mark.parametrize("url", ["mysql://host/name", "not a url", "sqlite://"])
def test_a_database_that_is_not_supported_is_refused(url):
    with pytest.raises(InvalidError, match="postgresql://"):
        Database(url)
