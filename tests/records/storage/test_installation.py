import gzip
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from click.testing import CliRunner

from records.errors import ConflictError
from records.storage import backups
from server.app import create_app
from server.cli import main
from tests import released
from tests.sample import Api, everything, fixed
from tests.site import environment


def unit_on_starting(settings, unit):
    with closing(replace(settings, configured_unit=unit).open_bank()) as bank:
        return bank.unit


def run(settings, *arguments, unit=None, answer=None):
    variables = environment(replace(settings, configured_unit=unit))
    return CliRunner().invoke(main, list(map(str, arguments)), env=variables, input=answer)


@pytest.fixture
def in_pounds(api):
    api.add_route("r", {"a": fixed(200)})
    assert api.ok("GET", "/route/r/policy")["unit"] == "lb"


@pytest.fixture
def released_file(tmp_path):
    """Its tables are in lb."""
    packed = Path(released.__file__).with_name("v1") / "fairstop.db.gz"
    (file := tmp_path / "fairstop.db").write_bytes(gzip.decompress(packed.read_bytes()))
    return file


def test_another_unit_is_refused_with_the_cure_and_changes_nothing(settings, bank, in_pounds):
    before, result = everything(bank), run(settings, "token", unit="kg")
    assert result.exit_code == 1
    assert "FAIRSTOP_UNIT is kg, but this database counts in lb" in result.output
    assert "`fairstop relabel kg`" in result.output
    assert everything(bank) == before


@pytest.mark.parametrize("unit", [None, "lb", "lbs", "LBS.", "Pounds"])
def test_no_setting_or_another_spelling_gives_the_stored_unit(settings, in_pounds, unit):
    assert unit_on_starting(settings, unit) == "lb"


def test_an_empty_database_takes_any_unit_and_remembers_it(settings):
    units = [None, "kg", None, "meals", "Meal"]
    assert [unit_on_starting(settings, u) for u in units] == ["lb", "kg", "kg", "meals", "meals"]


def test_a_server_that_missed_a_change_of_unit_saves_nothing(settings, api):
    assert unit_on_starting(settings, "kg") == "kg"
    refusal = api.put("/agency/a", json={"name": "A", "demand": {"food": fixed(200)}})
    assert (refusal.status_code, api.get("/agency/a").status_code) == (409, 404)
    assert "restart Fairstop" in refusal.text


def test_a_released_database_has_the_unit_of_its_tables(settings, released_file):
    settings = replace(settings, data_dir=released_file.parent, database_url=None)
    with pytest.raises(ConflictError, match="counts in lb"):
        unit_on_starting(settings, "kg")
    assert unit_on_starting(settings, None) == "lb"


def test_a_backup_brings_its_unit(settings, released_file, tmp_path):
    refusal = run(settings, "restore", released_file, unit="kg")
    assert (refusal.exit_code, "this backup counts in lb" in refusal.output) == (1, True)
    assert unit_on_starting(settings, "kg") == "kg"  # It is still empty.
    assert run(settings, "restore", released_file).exit_code == 0
    assert unit_on_starting(settings, None) == "lb"

    run(settings, "relabel", "kg", "--yes")
    with closing(settings.open_bank()) as bank:
        backups.back_up(bank, tmp_path / "in-kg.db")
    run(settings, "relabel", "cases", "--yes")
    assert run(settings, "restore", tmp_path / "in-kg.db", "--replace", unit="kg").exit_code == 0
    assert unit_on_starting(settings, None) == "kg"


def test_a_wrong_label_is_corrected_on_purpose_and_no_amount_changes(settings, in_pounds):
    declined = run(settings, "relabel", "kg", unit="kg", answer="n\n")
    assert "200 lb will read 200 kg" in declined.output
    assert unit_on_starting(settings, None) == "lb"

    assert run(settings, "relabel", "kg", unit="kg", answer="y\n").exit_code == 0
    with (
        closing(replace(settings, configured_unit="kg").open_bank()) as bank,
        closing(Api.in_process(create_app(settings, bank))) as api,
    ):
        table = api.ok("GET", "/route/r/policy")
        assert (table["unit"], table["categories"]["food"]["stops"][0]["mean"]) == ("kg", 200)
        assert api.ok("GET", "/route/r/policy", version=1)["unit"] == "lb"
