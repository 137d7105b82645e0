import json
import re
import shutil

import pytest

from server import driver_app


@pytest.fixture
def visitor(api):
    with api.with_token(None) as visitor:
        yield visitor


def shell(visitor):
    return json.loads(re.match(r"const SHELL = (.*);", visitor.get("/driver/sw.js").text)[1])


def test_the_whole_app_needs_no_token_and_is_under_200_kb_uncompressed(visitor):
    responses = [visitor.get(path) for path in [*shell(visitor)["paths"], "/driver/sw.js"]]
    assert {response.status_code for response in responses} == {200}
    assert sum(len(response.content) for response in responses) < 200_000


def test_the_service_worker_keeps_every_file_that_the_page_and_manifest_name(visitor):
    text = visitor.get("/driver").text + visitor.get("/driver/manifest.webmanifest").text
    named = set(re.findall(r'"(/[^"]*)"', text))
    assert "/driver/app/main.js" in named
    assert named <= set(shell(visitor)["paths"])


def test_the_service_worker_may_control_the_page_and_is_always_revalidated(visitor):
    headers = visitor.get("/driver/sw.js").headers
    assert (headers["Service-Worker-Allowed"], headers["Cache-Control"]) == ("/driver", "no-cache")
    again = visitor.get("/driver/sw.js", headers={"If-None-Match": headers["ETag"]})
    assert again.status_code == 304


def test_the_version_follows_the_content_of_the_files(visitor, tmp_path, monkeypatch):
    released = shell(visitor)["version"]
    files = shutil.copytree(driver_app.FILES, tmp_path / "copy", copy_function=shutil.copy)
    monkeypatch.setattr(driver_app, "FILES", files)
    assert shell(visitor)["version"] == released
    (files / "screens" / "request.js").write_text("// changed")
    assert shell(visitor)["version"] != released


def test_the_lookup_module_stands_alone():
    assert not re.search(r"\bimport\b", (driver_app.FILES / "lookup.js").read_text())
