"""Child processes that are restarted when they die, and that never outlive their parent."""

import logging
import os
import signal
import subprocess
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import IO, Self

log = logging.getLogger(__name__)

STOP_SECONDS = 8

# The child's standard input is a pipe that only we hold open. However we die, even by SIGKILL,
# the read returns, and the watcher kills the child's whole process group. The braces lend the
# pipe to the watcher as file 3, and then give that number back to any file that was inherited.
_TETHER = """
{ (trap '' INT TERM; read -r _ <&3; kill -KILL 0) >/dev/null 2>&1 & } 3<&0
exec "$@" </dev/null
"""


class Supervisor:
    def __init__(self, environment: Mapping[str, str], output: IO[bytes] | None = None) -> None:
        self._environment, self._output = environment, output
        self._starters: dict[str, Callable[[], subprocess.Popen[bytes]]] = {}
        self._children: dict[str, subprocess.Popen[bytes]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for child in reversed(self._children.values()):
            _stop(child)

    def start(self, name: str, command: Sequence[str], *, inherit: Sequence[int] = ()) -> None:
        """`inherit` lists the open files that the child shares with us."""
        self._starters[name] = lambda: subprocess.Popen(
            ["/bin/sh", "-c", _TETHER, name, *command],
            stdin=subprocess.PIPE,
            stdout=self._output,
            stderr=self._output,
            env=self._environment,
            pass_fds=inherit,
            start_new_session=True,
        )
        self._children[name] = self._starters[name]()

    def dead(self) -> list[str]:
        return [name for name, child in self._children.items() if child.poll() is not None]

    def restart_dead(self) -> None:
        dead = self.dead()
        with self.paused(dead):
            for name in dead:
                status = self._children[name].returncode
                log.error("The %s ended with status %s. Restarting it.", name, status)

    @contextmanager
    def paused(self, names: Sequence[str]) -> Iterator[None]:
        """Stop these children, and start them again after the block."""
        for name in names:
            _stop(self._children[name])
        yield
        for name in names:
            self._children[name] = self._starters[name]()


def _stop(child: subprocess.Popen[bytes]) -> None:
    child.terminate()
    with suppress(subprocess.TimeoutExpired):
        child.wait(STOP_SECONDS)
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(child.pid, signal.SIGKILL)
    child.communicate()
