"""The folder for a running Fairstop's queue socket and metrics. Nothing in it needs to last."""

import os
import shutil
import tempfile
from pathlib import Path
from typing import Self


class Scratch:
    """systemd empties /dev/shm when its user logs out, so this can notice a loss and mend it."""

    def __init__(self) -> None:
        # A socket's path ends at about 100 bytes, so this one is short. It is in memory if that
        # is possible, since writing to a mapped file of metrics on a full disk kills a process.
        parent = "/dev/shm" if os.access("/dev/shm", os.W_OK) else "/tmp"
        self.path = Path(tempfile.mkdtemp(prefix="fairstop-", dir=parent))
        self._seen: set[Path] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        shutil.rmtree(self.path, ignore_errors=True)

    def is_whole(self) -> bool:
        """Whether the folder is there, with all that it held when this was last asked."""
        try:
            held = set(self.path.iterdir())
        except FileNotFoundError:
            return False
        seen, self._seen = self._seen, held
        return seen <= held

    def renew(self) -> None:
        """Make it afresh. This fails rather than adopt a folder that is now someone else's."""
        shutil.rmtree(self.path, ignore_errors=True)
        self.path.mkdir(mode=0o700)
        self._seen = set()
