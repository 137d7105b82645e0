"""One client's connection: where Fairstop's differs from Waitress's own."""

import io
import math
import socket
import time
from contextlib import suppress
from typing import Any, NoReturn

from waitress import utilities
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.task import WSGITask
from werkzeug.exceptions import RequestEntityTooLarge

from server.web.middleware import OVERDUE

_ORDINARY_REQUEST_BYTES = 2**14


class _BodyTooLarge(io.RawIOBase):
    def readinto(self, buffer: Any) -> NoReturn:
        raise RequestEntityTooLarge


class _Request(HTTPRequestParser):  # type: ignore[misc]
    """A request that is too large goes to the app without its body, for the app to refuse."""

    error: utilities.Error | None
    is_too_large = False
    start_by = math.inf  # on the monotonic clock

    def received(self, data: bytes) -> int:
        consumed: int = super().received(data)
        if not isinstance(self.error, utilities.RequestEntityTooLarge):
            return consumed
        self.error, self.is_too_large, self.expect_continue = None, True, False
        length = max(self.content_length, self.body_bytes_received)
        self.headers.update(CONTENT_LENGTH=str(length), CONNECTION="close")
        return len(data)

    def get_body_stream(self) -> Any:
        return _BodyTooLarge() if self.is_too_large else super().get_body_stream()


class _Task(WSGITask):  # type: ignore[misc]
    request: _Request

    def get_environment(self) -> Any:
        return {**super().get_environment(), OVERDUE: time.monotonic() > self.request.start_by}

    def execute(self) -> None:
        self.channel.has_refused_body = self.request.is_too_large
        super().execute()

    def set_close_on_finish(self) -> None:
        """Waitress closes after any reply of no stated length, even a 304, which can have none."""
        asked_to_close = self.request.headers.get("CONNECTION", "").lower() == "close"
        if self.has_body or asked_to_close or self.version == "1.0":
            super().set_close_on_finish()


class Connection(HTTPChannel):  # type: ignore[misc]
    parser_class = _Request
    task_class = _Task

    requests: list[_Request]
    has_refused_body = False
    _is_draining = False

    @property
    def waits_for_client(self) -> bool:
        """Whether it is for the client to send more or to read more, and not for us to answer."""
        return not self.will_close and (not self.requests or self.total_outbufs_len > 0)

    @property
    def unfinished_bytes(self) -> int:
        request = self.request
        return request.header_bytes_received + request.body_bytes_received if request else 0

    @property
    def is_sending_a_lot(self) -> bool:
        return self.unfinished_bytes > _ORDINARY_REQUEST_BYTES

    def hang_up(self) -> None:
        """The shutdown wakes the loop, which otherwise waits until it can write to the client."""
        self.will_close = True
        with suppress(OSError):
            self.socket.shutdown(socket.SHUT_RDWR)

    def writable(self) -> bool:
        """Not while a thread is sending, or the loop would spin and keep it from the GIL."""
        has_work = self.total_outbufs_len or self.will_close or self.close_when_flushed
        if not has_work or not self.outbuf_lock.acquire(blocking=False):
            return False
        self.outbuf_lock.release()
        return True

    def received(self, data: bytes) -> bool:
        return not self._is_draining and super().received(data)

    def handle_close(self) -> None:
        """After refusing a body, read it to its end: closing now would reset the refusal away."""
        if self.has_refused_body and not self._is_draining:
            with suppress(OSError):
                self.socket.shutdown(socket.SHUT_WR)
                self._is_draining, self.will_close = True, False
                return
        if self.request:
            self.request.close()  # Its body may be in a temporary file.
        super().handle_close()
