"""What each command and process loads. benchmarks/start_up.py has the times and the memory."""

import subprocess
import sys

import pytest

from server.cli import COMMANDS, main
from tests.site import environment

LIBRARIES = {"alembic", "flask", "numba", "numpy", "psycopg", "redis", "scipy", "sqlalchemy"}


def loaded_by(code, settings):
    script = f"import sys; {code}; print(*sys.modules)"
    output = subprocess.check_output([sys.executable, "-c", script], env=environment(settings))
    return LIBRARIES.intersection(output.decode().split())


@pytest.mark.parametrize("name", COMMANDS)
def test_every_listed_command_exists(name):
    assert main.get_command(None, name).name == name


def test_help_loads_no_large_library(settings):
    asking = "from server.cli import main; main(['--help'], standalone_mode=False)"
    assert loaded_by(asking, settings) == set()


def test_the_supervisor_loads_no_large_library(settings):
    serving = "from server.cli import serve; serve.Settings.from_environment()"
    assert loaded_by(serving, settings) == set()


def test_an_idle_web_process_loads_no_solver_and_no_other_database(settings, bank):
    loaded = loaded_by("from server import app; app.from_environment()", settings)
    assert "numba" not in loaded
    assert ("psycopg" in loaded) != bank.is_sqlite
