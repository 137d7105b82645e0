"""The `fairstop` command, run as real processes."""

import os
import signal
import socket
import subprocess
import sys
from pathlib import Path

import psutil

from tests.sample import Api, eventually
from tests.servers import free_port

FAIRSTOP = str(Path(sys.executable).with_name("fairstop"))


def environment(settings):
    ours = {
        "DATA_DIR": settings.data_dir,
        "DATABASE_URL": settings.database_url,
        "REDIS_URL": settings.redis_url,
        "ADMIN_TOKEN": settings.admin_token,
        "TIMEZONE": settings.timezone,
        "UNIT": settings.configured_unit,
        "PUBLIC_URL": settings.public_url,
        "OSRM_URL": settings.osrm_url,
        "TILE_URL": settings.tile_url,
        "NOTIFY_URL": settings.notify_url,
    }
    return os.environ | {"TZ": "UTC"} | {f"FAIRSTOP_{k}": str(v or "") for k, v in ours.items()}


def fairstop(settings, *arguments, **options):
    """Run a command to its end."""
    command = [FAIRSTOP, *map(str, arguments)]
    return subprocess.run(
        command, env=environment(settings), capture_output=True, text=True, timeout=180, **options
    )


def have_ended(processes):
    def is_running(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return lambda: not any(map(is_running, processes))


class Command:
    """A command that keeps running, with its output in a file."""

    def __init__(self, settings, *arguments):
        self.settings, self.arguments = settings, arguments
        settings.data_dir.parent.mkdir(parents=True, exist_ok=True)
        self._log = settings.data_dir.parent / f"{arguments[0]}-{id(self)}.log"

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop()

    @property
    def output(self):
        return self._log.read_text()

    def start(self):
        with self._log.open("a") as log:
            self.process = subprocess.Popen(
                [FAIRSTOP, *self.arguments], env=environment(self.settings), stdout=log, stderr=log
            )

    def stop(self, sign=signal.SIGINT):
        self.process.send_signal(sign)
        return self.process.wait(60)

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def kill(self):
        self.stop(signal.SIGKILL)


class Site(Command):
    def __init__(self, settings, *options):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.api = Api(self.url)
        super().__init__(settings, "serve", "--port", str(self.port), *options)

    def __exit__(self, *_):
        self.api.close()
        super().__exit__()

    def start(self):
        starts = self.output.count("is serving") if self._log.exists() else 0
        super().start()

        def is_serving():
            assert self.process.poll() is None, self.output
            return self.output.count("is serving") > starts

        eventually(is_serving)

    def stop(self, sign=signal.SIGINT):
        status = super().stop(sign)
        eventually(lambda: not self.is_listening())
        return status

    def web_servers(self):
        children = psutil.Process(self.process.pid).children()
        return [child for child in children if "server.hosting" in child.cmdline()]

    def is_listening(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0
