import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import psycopg
import pytest
from sqlalchemy import text

from records.errors import UnavailableError
from records.network import drivers
from records.storage import database
from records.storage import postgresql as connections
from tests.sample import eventually


@pytest.fixture(autouse=True)
def _on_postgresql(postgresql):
    if postgresql is None:
        pytest.skip("Needs --postgresql.")


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(connections, "SILENCE_SECONDS", 0.1)
    monkeypatch.setattr(database, "LOCK_WAIT_SECONDS", 0.2)


def test_slow_work_on_a_living_server_is_not_cut_off(impatient, bank):
    with bank.write("edit") as db:
        assert db.scalar(text("SELECT 'done' FROM pg_sleep(1)")) == "done"


def test_a_read_gives_up_on_a_table_that_is_locked_even_to_readers(impatient, settings, bank):
    with psycopg.connect(settings.database_url) as outsider:
        outsider.execute("LOCK TABLE drivers")
        with pytest.raises(UnavailableError), bank.read() as db:
            drivers.listing(db)


def test_the_wait_for_a_turn_comes_off_the_wait_for_any_later_lock(bank):
    def milliseconds_left():
        with bank.write("edit", wait=100) as db:
            return int(
                db.scalar(text("SELECT setting FROM pg_settings WHERE name = 'lock_timeout'"))
            )

    with ThreadPoolExecutor(1) as pool:
        with bank.write("edit") as db:
            left = pool.submit(milliseconds_left)
            eventually(lambda: db.scalar(text("SELECT count(*) FROM pg_locks WHERE NOT granted")))
            time.sleep(0.5)
        assert left.result() <= 99_500


def test_a_connection_that_was_closed_while_idle_costs_no_request(settings, api):
    api.add_driver("van")
    with psycopg.connect(settings.database_url) as outsider:
        ended = outsider.execute(
            "SELECT pg_terminate_backend(pid, 30000) FROM pg_stat_activity "
            "WHERE datname = current_database() AND pid <> pg_backend_pid()"
        )
        assert ended.fetchall()
    assert api.get("/driver/van").status_code == 200


def test_a_sql_ascii_database_keeps_any_name(settings, postgresql):
    url = postgresql.new_database("ENCODING SQL_ASCII LOCALE 'C' TEMPLATE template0")
    with closing(replace(settings, database_url=url).open_bank()) as bank, bank.edit() as db:
        drivers.save(db, drivers.Driver("van", "Zoë 李"))
        assert [driver.name for driver in drivers.listing(db)] == ["Zoë 李"]
