import json
import re
import signal
from dataclasses import replace

import pytest

from records.errors import InvalidError
from server.settings import Settings
from tests.sample import either, eventually, pickup
from tests.site import Site, fairstop, have_ended


def test_serve_solves_a_route_with_its_own_queue_and_worker(site):
    route = site.api.add_route("r", {"a": either(80, 120), "b": either(40, 60)})
    assert site.api.wait_for(route["job"])["status"] == "done"
    advice = site.api.allocate("r", "a", 80, supply=130)
    assert (advice["allocation"], advice["source"]) == (75, "table")
    eventually(lambda: site.api.ok("GET", "/health")["status"] == "ok")


@pytest.mark.parametrize("sign", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_however_serve_ends_it_leaves_nothing_running_and_starts_again(site, sign):
    site.api.wait_for(site.api.add_route("r", {"a": either(1, 2)})["job"])
    started = site.descendants()
    assert site.stop(sign) == (-sign if sign == signal.SIGKILL else 0)
    eventually(have_ended(started))
    site.start()
    assert site.api.wait_for(site.api.ok("POST", "/route/r/solve")["job"])["status"] == "done"


def test_a_port_in_use_is_named(settings, site):
    for command in ("serve", "demo"):
        second = fairstop(settings, command, "--port", site.port)
        assert second.returncode == 1
        assert f"Cannot listen on 127.0.0.1:{site.port}" in second.stderr


def test_a_database_that_cannot_be_opened_is_named_and_nothing_starts(settings):
    refused = fairstop(replace(settings, database_url="mysql://x"), "serve", "--port", 0)
    assert (refused.returncode, refused.stdout) == (1, "")
    assert refused.stderr.startswith("Error: database URL")


def test_a_web_process_that_dies_is_replaced_and_requests_wait_for_it(site):
    (process,) = site.web_servers()
    process.kill()
    eventually(have_ended([process]))
    assert site.api.get("/health").status_code == 200


def test_the_admin_token_is_shown_once_and_can_be_replaced(settings, tmp_path):
    settings = replace(settings, admin_token=None, data_dir=tmp_path / ("with spaces " * 12 + "."))
    with Site(settings) as site:
        site.stop()
        site.start()
        (shown,) = re.findall(r"fs_\S+", site.output)
        for secret in (shown, fairstop(settings, "token").stdout.strip()):
            with site.api.with_token(secret) as api:
                assert api.get("/agency").status_code == 200


def test_backing_up_while_serving_and_restoring_elsewhere(settings, site, tmp_path):
    site.api.add_route("r", {"a": either(1, 2)})
    site.api.record("r", pickup(7))
    assert fairstop(settings, "backup", tmp_path / "backup.db").returncode == 0
    elsewhere = replace(settings, data_dir=tmp_path / "elsewhere", database_url=None)
    assert fairstop(elsewhere, "restore", tmp_path / "backup.db").returncode == 0
    with Site(elsewhere) as restored:
        assert restored.api.run("r") == site.api.run("r")


def test_requests_are_logged_as_json_with_their_id_and_no_secret(site):
    secret = site.api.add_driver("van")["token"]
    with site.api.with_token(secret) as phone:
        request_id = phone.get(f"/agenda?token={secret}").headers["X-Request-Id"]
    eventually(lambda: request_id in site.output)
    (line,) = [json.loads(line) for line in site.output.splitlines() if request_id in line]
    assert (line["method"], line["path"], line["status"]) == ("GET", "/agenda", 422)
    assert secret not in site.output
    counted = 'fairstop_request_seconds_count{endpoint="agenda.get_agenda",status="422"} 1.0'
    assert counted in site.api.get("/metrics").text


def test_the_demo_drives_a_route_and_keeps_away_from_the_real_records(settings):
    demo = fairstop(settings, "demo", "--once")
    assert demo.returncode == 0, demo.stderr
    stops = [list(map(int, row)) for row in re.findall(r"(\d+) +(\d+) +\d+% +(\d+)", demo.stdout)]
    assert len(stops) == 6
    assert all(0 < given <= asked for asked, given, _ in stops)
    assert sum(given for _, given, _ in stops) + stops[-1][2] == 800
    assert not settings.data_dir.exists()


def test_a_worker_without_redis_says_what_to_set(settings):
    assert "FAIRSTOP_REDIS_URL" in fairstop(settings, "worker").stderr


@pytest.mark.parametrize(
    ("name", "value"),
    [("FAIRSTOP_TIMEZONE", "Mars/Olympus"), ("FAIRSTOP_PUBLIC_URL", "example.org")],
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(InvalidError, match=name):
        Settings.from_environment({name: value})
