"""A limit on wrong tokens. It is asked only after a token has failed, so it locks nobody out."""

import threading
import time
from collections import defaultdict

MOST_GUESSES = 20
WINDOW_SECONDS = 60
_MOST_ADDRESSES = 10_000


class Guesses:
    """Counts different tokens: a revoked phone that keeps trying its own is not guessing."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._since = time.monotonic()
        self._tried: dict[str | None, set[str]] = defaultdict(set)

    def is_too_many(self, address: str | None, digest: str) -> bool:
        with self._lock:
            now = time.monotonic()
            if now - self._since > WINDOW_SECONDS or len(self._tried) > _MOST_ADDRESSES:
                self._since = now
                self._tried.clear()
            tried = self._tried[address]
            if len(tried) < MOST_GUESSES:
                tried.add(digest)
            return digest not in tried
