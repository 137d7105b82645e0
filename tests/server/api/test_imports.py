import os

import pytest
from click.testing import CliRunner

from server.cli import main
from tests.records.sheets.files import xlsx
from tests.sample import gamma

SHEET = b"Agency,Mean,SD\nOak & Co=1,80,8\n"


@pytest.mark.parametrize(
    "upload",
    [
        {"content": SHEET},
        {"content": SHEET, "headers": {"Content-Type": "application/x-www-form-urlencoded"}},
        {"content": SHEET, "headers": {"Content-Type": "application/json"}},
        {"files": {"file": ("misnamed.xlsx", SHEET)}},
        {"files": {"any": ("a.csv", xlsx([["Agency", "Mean", "SD"], ["Oak & Co=1", 80, 8]]))}},
    ],
    ids=["bare", "as curl sends it", "mislabelled", "multipart", "workbook"],
)
def test_a_file_is_imported_however_it_is_sent(api, upload):
    assert api.post("/import/agencies", **upload).json()["created"] == 1
    assert api.ok("GET", "/agency/oak-co-1")["demand"] == {"food": gamma(80, 8)}


def test_a_preview_follows_the_options_and_stores_nothing(api):
    options = {"column": ["name=Who", "mean=A=B"], "decimal_mark": "comma", "unit": "kg"}
    file = b"Who;A=B;Other\nOak;10,000;x"
    reply = api.post("/import/agencies", content=file, params=options | {"dry_run": True}).json()
    assert reply["columns"] == {"name": "Who", "mean": "A=B"}
    assert reply["headers"] == ["Who", "A=B", "Other"]
    assert (reply["dry_run"], reply["created"], reply["preview"][0]["mean"]) == (True, 1, 22.05)
    assert api.ok("GET", "/agency")["items"] == []


def test_bad_rows_come_back_by_row_and_column_and_nothing_is_stored(api):
    response = api.post("/import/agencies", content=b"Agency,Mean\nA,80\nB,abc\nC,90")
    assert response.status_code == 422
    assert [(each["row"], each["field"]) for each in response.json()["errors"]] == [(3, "Mean")]
    assert api.ok("GET", "/agency")["items"] == []


def test_the_templates_lead_to_a_route_that_gives_advice(api):
    for kind in ("agencies", "routes", "history"):
        download = api.get("/import/template", params={"kind": kind})
        assert download.headers["Content-Disposition"] == f"attachment; filename={kind}.csv"
        assert api.post(f"/import/{kind}", content=download.content).status_code == 200
    assert api.allocate("example-route", "example-shelter", 80, supply=50)["allocation"] == 50


@pytest.mark.parametrize(
    ("request_", "status", "cause"),
    [
        ({}, 422, "empty"),
        ({"files": [("a", ("a.csv", SHEET)), ("b", ("b.csv", SHEET))]}, 422, "one file"),
        ({"content": SHEET, "headers": {"Content-Type": "multipart/form-data"}}, 422, "one file"),
        ({"content": SHEET, "params": {"dryrun": "true"}}, 422, "dryrun"),
        ({"content": SHEET, "params": {"column": "Mean"}}, 422, "mean=Header"),
    ],
)
def test_a_bad_upload_is_refused_with_the_cause(api, request_, status, cause):
    response = api.post("/import/agencies", **request_)
    assert response.status_code == status
    assert cause in response.json()["detail"]


@pytest.mark.parametrize("megabytes", [20, 22])
def test_an_upload_past_the_limit_is_refused_by_name(api, megabytes):
    response = api.post("/import/history", content=b"x" * (megabytes * 2**20 + 1))
    assert response.status_code == 413
    assert "20 MB" in response.json()["detail"]


def test_a_driver_may_not_import(api):
    with api.with_token(api.add_driver("van-a")["token"]) as driver:
        assert driver.post("/import/agencies", content=SHEET).status_code == 403


@pytest.fixture
def fairstop_import(settings):
    environment = {name: None for name in os.environ if name.startswith("FAIRSTOP_")}
    environment["FAIRSTOP_DATABASE_URL"] = settings.resolve_database_url()

    def run(file, *arguments):
        command = ["import", "agencies", "-", *arguments]
        return CliRunner().invoke(main, command, input=file, env=environment)

    return run


def test_the_command_previews_and_then_imports(api, fairstop_import):
    file, mapping = "Who,Mean,SD\nOak,80,8", ["--column", "name=Who"]
    assert (
        "name: Oak | category: food | mean: 80"
        in fairstop_import(file, *mapping, "--dry-run").output
    )
    assert "Imported: 1 new" in fairstop_import(file, *mapping).output
    assert api.ok("GET", "/agency/oak")["name"] == "Oak"


def test_the_command_names_every_bad_row_and_fails(fairstop_import):
    result = fairstop_import("Agency,Mean\n" + "".join(f"a{n},abc\n" for n in range(30)))
    assert result.exit_code == 1
    assert result.stderr.count('"abc" is not a number') == 30
