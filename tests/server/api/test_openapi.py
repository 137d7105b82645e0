import importlib
import os
import re
import subprocess
import sys
from datetime import UTC, date, datetime
from pathlib import Path

import pytest

from server import openapi
from tests.sample import ADMIN_TOKEN, either, pickup

BIN = Path(sys.executable).parent


def test_the_committed_document_is_up_to_date():
    assert openapi.DOCUMENT.read_text() == openapi.render(), "Run `make openapi`."


def test_the_reference_is_served_with_every_asset_from_here(api):
    del api.headers["Authorization"]
    assets = re.findall(r'(?:src|href)="(?!data:)([^"]+)"', api.get("/docs").text)
    assert [(asset[0], api.get(asset).status_code) for asset in assets] == [("/", 200)] * 3
    assert "/route/{route_id}/allocate" in api.ok("GET", "/openapi.json")["paths"]


def test_schemathesis_finds_no_server_error_and_no_mismatch(site, tmp_path, pytestconfig):
    site.api.add_driver("van")
    site.api.add_route("r", {"a": either(80, 120), "b": either(40, 60)}, typical_supply=130)
    site.api.record("r", pickup(130))
    examples = "100" if pytestconfig.getoption("thorough") else "5"
    phases = "examples,coverage,fuzzing" if pytestconfig.getoption("thorough") else "fuzzing"
    config = Path(__file__).with_name("schemathesis.toml")
    run = subprocess.run(
        [
            *(BIN / "schemathesis", "--config-file", config, "run", openapi.DOCUMENT),
            *("--url", site.url, "--header", f"Authorization: Bearer {ADMIN_TOKEN}"),
            *("--max-examples", examples, "--phases", phases),
        ],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout + run.stderr
    assert site.api.get("/token").status_code == 200
    print(run.stdout[-1500:])


@pytest.fixture
def generated(tmp_path, monkeypatch):
    """Imports modules of a client that is generated from the committed document."""
    subprocess.run(
        [
            *(BIN / "openapi-python-client", "generate", "--path", openapi.DOCUMENT),
            *("--meta", "none", "--output-path", tmp_path / "fairstop_client"),
        ],
        env=os.environ | {"PATH": str(BIN)},
        cwd=tmp_path,
        check=True,
    )
    monkeypatch.syspath_prepend(tmp_path)
    return lambda module: importlib.import_module(f"fairstop_client.{module}")


def test_a_generated_client_drives_a_route(api, generated):
    models, day = generated("models"), date(2026, 3, 10)
    client = generated("client").AuthenticatedClient("", ADMIN_TOKEN).set_httpx_client(api)

    def call(operation, *path, body=None):
        arguments = {"body": body} if body else {}
        return generated(f"api.{operation}").sync(*path, client=client, **arguments)

    def record(kind, **fields):
        event = models.Event(id=str(fields), at=datetime.now(UTC), kind=kind, **fields)
        return call("runs.record_events", "r", day, body=models.Batch([event])).results[0].status

    for name, requests in {"a": (80, 120), "b": (40, 60)}.items():
        agency = models.Agency.from_dict({"name": name, "demand": {"food": either(*requests)}})
        call("agencies.put_agency", name, body=agency)
    call("routes.put_route", "r", body=models.Route(name="R", stops=["a", "b"]))
    assert record(models.EventKind.PICKUP, amount=130) == "stored"
    given = []
    for name, demand in {"a": 80, "b": 60}.items():
        advice = call("advice.allocate", "r", body=models.Question(name, demand, date=day))
        record(models.EventKind.DELIVERY, agency=name, demand=demand, amount=advice.allocation)
        given.append(advice.allocation)
    assert (given, call("runs.get_run", "r", day).remaining) == ([75, 55], [])
