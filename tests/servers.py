"""A PostgreSQL and a Redis that belong to one test run, so that it may stop and wipe them."""

import itertools
import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import psycopg
import redis

from server.cli.stack import listen
from tests.sample import eventually
from worker import embedded

_USER = "postgres" if os.geteuid() == 0 else None  # PostgreSQL and PgBouncer refuse to run as root.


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
    """Only a power cut or a timing can tell `fsync="off"`, which restarts and drops far sooner."""

    def __init__(self, fsync="on"):
        super().__init__()
        self.port, self._fsync = free_port(), fsync
        self._numbers = itertools.count()
        if _USER:
            shutil.chown(self.folder, _USER)
        self._run("initdb", "--no-sync", "--auth=trust", "--username=fairstop", "--encoding=UTF8")

    def url(self, database):
        return f"postgresql://fairstop@127.0.0.1:{self.port}/{database}"

    def new_database(self, options=""):
        name = f"test_{next(self._numbers)}"
        self._execute(f"CREATE DATABASE {name} {options}")
        return self.url(name)

    def drop_database(self, url):
        self._execute(f"DROP DATABASE {url.rpartition('/')[2]} WITH (FORCE)")

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -k {self.folder} -c fsync={self._fsync}"
        self._run("pg_ctl", "start", "--wait", "--log", "log", "-o", options)

    def stop(self):
        """As in a crash: with no checkpoint."""
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate")

    @contextmanager
    def frozen(self):
        """Each of this cluster's processes is stopped by SIGSTOP."""
        pid = (self.folder / "data" / "postmaster.pid").read_text().split()[0]
        stopped = [psutil.Process(int(pid))]
        stopped[0].suspend()
        try:
            for child in stopped[0].children():
                with suppress(psutil.NoSuchProcess):
                    child.suspend()
                    stopped.append(child)
            yield
        finally:
            for process in reversed(stopped):
                process.resume()

    def _execute(self, statement):
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(statement)

    def _run(self, program, *arguments):
        # Debian keeps these programs off the path.
        found = shutil.which(program) or max(Path("/usr/lib/postgresql").glob(f"*/bin/{program}"))
        command = [found, *arguments, "--pgdata", self.folder / "data"]
        subprocess.run(command, user=_USER, cwd=self.folder, check=True, capture_output=True)


class PgBouncer(_Server):
    """In transaction mode, with few connections, which it hands out in rotation."""

    PROGRAM = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")

    def __init__(self, postgresql):
        super().__init__()
        self._postgresql, self._port = postgresql, free_port()
        (self.folder / "pgbouncer.ini").write_text(
            f"[databases]\n* = host=127.0.0.1 port={postgresql.port} user=fairstop\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {self._port}\n"
            "unix_socket_dir =\nauth_type = any\n"
            "pool_mode = transaction\ndefault_pool_size = 4\nserver_round_robin = 1\n"
        )
        if _USER:
            shutil.chown(self.folder, _USER)

    def url(self, direct_url):
        return direct_url.replace(f":{self._postgresql.port}/", f":{self._port}/")

    def start(self):
        command = [self.PROGRAM, "--quiet", "pgbouncer.ini"]
        self._process = subprocess.Popen(command, user=_USER, cwd=self.folder)
        eventually(self._answers)

    def stop(self):
        self._process.kill()
        self._process.wait()

    def _answers(self):
        with suppress(psycopg.OperationalError):
            psycopg.connect(self.url(self._postgresql.url("postgres"))).close()
            return True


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
