import os
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path

import httpx
import pytest

from tests.sample import eventually
from tests.servers import free_port

CADDYFILE = Path(__file__).parents[2] / "Caddyfile"
SECRET = "fsa_0123456789abcdef"


@pytest.mark.skipif(not shutil.which("caddy"), reason="Caddy is not installed.")
def test_the_proxy_logs_a_failed_request_without_the_agencys_secret(tmp_path):
    url, log = f"http://127.0.0.1:{free_port()}", tmp_path / "log"
    config = CADDYFILE.read_text().replace("server:8000", f"127.0.0.1:{free_port()}")
    config = config.replace("admin off", "admin off\n\tdefault_bind 127.0.0.1")
    (tmp_path / "Caddyfile").write_text(config)
    environment = {"PATH": os.environ["PATH"], "HOME": str(tmp_path), "FAIRSTOP_DOMAIN": url}

    def fails():
        with suppress(httpx.ConnectError):
            return httpx.get(f"{url}/my/{SECRET}?lang=es", trust_env=False).status_code == 502

    with (
        log.open("w") as stderr,
        subprocess.Popen(["caddy", "run"], cwd=tmp_path, env=environment, stderr=stderr) as caddy,
    ):
        try:
            eventually(fails)
            eventually(lambda: "/my/" in log.read_text())
        finally:
            caddy.terminate()
    assert SECRET not in log.read_text()
