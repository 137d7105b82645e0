"""A PostgreSQL and a Redis that belong to one test run, so that it may stop and wipe them."""

import itertools
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import psycopg
import redis

from server.cli.stack import listen
from tests.sample import eventually
from worker import embedded


def free_port():
    with listen("127.0.0.1", 0) as listener:
        return listener.getsockname()[1]


class _Server:
    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="fairstop-test-", dir="/tmp"))

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)


class PostgreSQL(_Server):
    def __init__(self):
        super().__init__()
        self.port = free_port()
        self._numbers = itertools.count()
        self._user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
        if self._user:
            shutil.chown(self.folder, self._user)
        self._run("initdb", "--no-sync", "--auth=trust", "--username=fairstop", "--encoding=UTF8")

    def url(self, database):
        return f"postgresql://fairstop@127.0.0.1:{self.port}/{database}"

    def new_database(self):
        name = f"test_{next(self._numbers)}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -k {self.folder}"
        self._run("pg_ctl", "start", "--wait", "--log", "log", "-o", options)

    def stop(self):
        """As in a crash: with no checkpoint."""
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate")

    def _run(self, program, *arguments):
        # Debian keeps these programs off the path.
        found = shutil.which(program) or max(Path("/usr/lib/postgresql").glob(f"*/bin/{program}"))
        command = [found, *arguments, "--pgdata", self.folder / "data"]
        subprocess.run(command, user=self._user, cwd=self.folder, check=True, capture_output=True)


class Redis(_Server):
    def __init__(self, *, embedded):
        super().__init__()
        self._port = None if embedded else free_port()

    @property
    def url(self):
        return f"redis://127.0.0.1:{self._port}/0" if self._port else embedded.url(self.folder)

    def start(self):
        command = (
            ["redis-server", "--bind", "127.0.0.1", "--port", str(self._port), "--save", ""]
            if self._port
            else embedded.command(self.folder)
        )
        self._process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL)
        eventually(self._answers)

    def stop(self):
        self._process.kill()
        self._process.wait()

    def wipe(self):
        with redis.Redis.from_url(self.url) as connection:
            connection.flushall()

    def _answers(self):
        try:
            with redis.Redis.from_url(self.url, retry=None) as connection:
                return connection.ping()
        except redis.ConnectionError:
            return False
