"""Child processes that are restarted when they die, and that never outlive their parent."""

import logging
import os
import signal
import subprocess
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import IO, Self

log = logging.getLogger(__name__)

STOP_SECONDS = 8
RESTART_SECONDS = 1

# The child's standard input is a pipe that only we hold open. However we die, even by SIGKILL,
# the read returns, and the watcher kills the child's whole process group.
_TETHER = """
exec 3<&0
(trap '' INT TERM; read -r _ <&3; kill -KILL 0) >/dev/null 2>&1 &
exec "$@" 3<&- </dev/null
"""


class Supervisor:
    def __init__(self, environment: Mapping[str, str], output: IO[bytes] | None = None) -> None:
        self._environment, self._output = environment, output
        self._children: dict[str, tuple[Sequence[str], subprocess.Popen[bytes]]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for _command, child in reversed(self._children.values()):
            _stop(child)

    def start(self, name: str, command: Sequence[str]) -> None:
        child = subprocess.Popen(
            ["/bin/sh", "-c", _TETHER, name, *command],
            stdin=subprocess.PIPE,
            stdout=self._output,
            stderr=self._output,
            env=self._environment,
            start_new_session=True,
        )
        self._children[name] = command, child

    def dead(self) -> list[str]:
        return [name for name, (_, child) in self._children.items() if child.poll() is not None]

    def keep_running(self) -> None:
        """Restart whatever dies, until interrupted."""
        while True:
            time.sleep(RESTART_SECONDS)
            for name in self.dead():
                command, child = self._children[name]
                log.error("The %s ended with status %s. Restarting it.", name, child.returncode)
                _stop(child)
                self.start(name, command)


def _stop(child: subprocess.Popen[bytes]) -> None:
    child.terminate()
    with suppress(subprocess.TimeoutExpired):
        child.wait(STOP_SECONDS)
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(child.pid, signal.SIGKILL)
    child.communicate()
