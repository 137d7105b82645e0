"""docker-compose.yml without Docker: its own commands and settings, run as plain processes."""

import json
import os
import re
import shutil
import ssl
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import httpx
import psycopg
import pytest

from server.cli.supervisor import Supervisor
from server.web.guesses import MOST_GUESSES
from tests.sample import ADMIN_TOKEN, Api, either, eventually
from tests.servers import free_port

ROOT = Path(__file__).parents[2]
BIN = Path(sys.executable).parent
DOT_ENV = {
    "FAIRSTOP_DOMAIN": "localhost:443",
    "FAIRSTOP_ADMIN_TOKEN": ADMIN_TOKEN,
    "FAIRSTOP_TIMEZONE": "America/Chicago",
    "POSTGRES_PASSWORD": "for-tests-only",
}


def compose_config(dot_env):
    command = [BIN / "docker-compose", "--env-file", os.devnull, "config", "--format", "json"]
    return subprocess.run(command, cwd=ROOT, env=dot_env, capture_output=True, text=True)


def test_the_file_is_valid_and_every_service_has_a_health_check():
    services = json.loads(compose_config(DOT_ENV).stdout)["services"]
    checked = {name for name, service in services.items() if service["healthcheck"]["test"]}
    assert checked == {"server", "worker", "postgres", "redis", "caddy"}


@pytest.mark.parametrize("missing", ["FAIRSTOP_ADMIN_TOKEN", "POSTGRES_PASSWORD"])
def test_there_is_no_default_secret(missing):
    refused = compose_config(DOT_ENV | {missing: ""})
    assert (refused.returncode, missing in refused.stderr) == (1, True)


def test_the_image_keeps_its_records_in_a_volume():
    dockerfile = (ROOT / "Dockerfile").read_text()
    (folder,) = re.findall(r"FAIRSTOP_DATA_DIR=(\S+)", dockerfile)
    assert f"VOLUME {folder}" in dockerfile.splitlines()


def on_loopback(text, ports):
    """Every container's name becomes loopback, and every port a free one."""
    text = re.sub(r"\b(postgres|redis|server)(?=:\d)|0\.0\.0\.0", "127.0.0.1", text)
    return re.sub(r"\b(5432|6379|8000|443)\b", lambda port: str(ports[port[0]]), text)


def test_its_commands_solve_and_serve_a_route_over_https(postgresql, tmp_path):
    if not (postgresql and shutil.which("caddy")):
        pytest.skip("Needs --postgresql, and Caddy.")
    with psycopg.connect(postgresql.url("postgres"), autocommit=True) as connection:
        connection.execute("CREATE DATABASE fairstop")  # as the image does for POSTGRES_USER
    ports = {"5432": postgresql.port} | {port: free_port() for port in ("6379", "8000", "443")}
    caddyfile = tmp_path / "Caddyfile"
    unprivileged = f"admin off\n\thttp_port {free_port()}\n\tdefault_bind 127.0.0.1"
    original = (ROOT / "Caddyfile").read_text()
    caddyfile.write_text(on_loopback(original, ports).replace("admin off", unprivileged))
    config = on_loopback(compose_config(DOT_ENV).stdout, ports).replace("$$", "$")
    services = json.loads(config.replace("/etc/caddy/Caddyfile", str(caddyfile)))["services"]

    def environment(name):
        path = f"{BIN}{os.pathsep}{os.environ['PATH']}"
        given = services[name].get("environment", {})
        passed = {key: value for key, value in given.items() if value is not None}
        return {"PATH": path, "HOME": str(tmp_path)} | passed

    def is_healthy(name):
        form, *check = services[name]["healthcheck"]["test"]
        command = ["sh", "-c", *check] if form == "CMD-SHELL" else check
        return subprocess.run(command, env=environment(name), capture_output=True).returncode == 0

    with Supervisor({}) as processes:
        for name in ("redis", "server", "worker", "caddy"):
            settings = [f"{key}={value}" for key, value in environment(name).items()]
            processes.start(name, ["env", "-C", tmp_path, *settings, *services[name]["command"]])
        for name in services:
            eventually(lambda name=name: is_healthy(name))
        url = services["server"]["environment"]["FAIRSTOP_PUBLIC_URL"]
        authority = eventually(lambda: next(tmp_path.rglob("root.crt"), None))
        trust = ssl.create_default_context(cafile=authority)
        with Api(url, transport=httpx.HTTPTransport(verify=trust)) as api:
            headers = eventually(lambda: health_over_https(api)).headers
            route = api.add_route("r", {"a": either(80, 120), "b": either(40, 60)})
            assert api.wait_for(route["job"])["status"] == "done"
            assert api.allocate("r", "a", 120, supply=130)["allocation"] == 87
            assert api.add_driver("van")["link"].startswith(f"{url}/driver#")

        def guess(number, address):
            transport = httpx.HTTPTransport(verify=trust, local_address=address)
            with Api(url, transport=transport) as client:
                forged = {"Authorization": f"Bearer {number}", "X-Forwarded-For": f"::{number}"}
                return client.get("/agency", headers=forged).status_code

        # Each of the two web processes counts for itself.
        assert 429 in {guess(number, "127.0.0.2") for number in range(2 * MOST_GUESSES + 1)}
        assert {guess(number, "127.0.0.3") for number in range(100, 110)} == {401}
    assert headers["Strict-Transport-Security"] == "max-age=31536000"


def health_over_https(api):
    with suppress(httpx.ConnectError):  # until Caddy has its certificate
        return api.get("/health")
