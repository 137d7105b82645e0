from contextlib import closing
from dataclasses import replace

import pytest

from records.errors import ConflictError, InvalidError
from records.storage import backups
from server.app import create_app
from tests.sample import Api, delivery, everything, gamma, pickup


@pytest.fixture
def backup(api, bank, tmp_path):
    api.add_driver("van")
    api.add_route("r", {"a": gamma(80, 20), "b": gamma(50, 9)}, driver="van", typical_supply=100)
    api.ok("GET", "/route/r/policy")
    api.record("r", pickup(100), delivery("a", 80, 60))
    backups.back_up(bank, tmp_path / "backup.db")
    return tmp_path / "backup.db"


def test_a_restored_food_bank_is_the_same_and_carries_on(settings, bank, backup, postgresql):
    """With --postgresql this goes from PostgreSQL to SQLite, and from SQLite to PostgreSQL."""
    elsewhere = replace(
        settings,
        data_dir=backup.parent / "elsewhere",
        database_url=postgresql and postgresql.new_database(),
    )
    before = backup.read_bytes()
    with closing(elsewhere.open_bank()) as restored:
        backups.restore(restored, backup)
        assert everything(restored) == everything(bank)
        with closing(Api.in_process(create_app(elsewhere, restored))) as api:
            assert api.record("r", pickup(5)) == ["stored"]
            assert api.run("r")["categories"]["food"]["supply"] == 45
    assert backup.read_bytes() == before


def test_records_are_discarded_only_when_that_is_asked_for(api, bank, backup):
    api.record("r", pickup(5))
    with pytest.raises(ConflictError, match="--replace"):
        backups.restore(bank, backup)
    assert len(api.run("r")["events"]) == 3
    backups.restore(bank, backup, replace=True)
    assert len(api.run("r")["events"]) == 2


def test_a_backup_never_overwrites_a_file(bank, backup):
    with pytest.raises(ConflictError, match="exists already"):
        backups.back_up(bank, backup)


@pytest.mark.parametrize("kept", [0, 50, 20_000])
def test_a_cut_off_backup_is_refused_and_nothing_is_lost(bank, backup, kept):
    before = everything(bank)
    backup.write_bytes(backup.read_bytes()[:kept])
    with pytest.raises(InvalidError, match="damaged, or is not a Fairstop backup"):
        backups.restore(bank, backup, replace=True)
    assert everything(bank) == before
