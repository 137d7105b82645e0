"""The web server. One loop reads each request whole, and only then does a thread take it.

So a phone that loses signal costs a socket and no thread, and a body that is cut off never reaches
the app. This module keeps such sockets from piling up.
"""

import gc
import logging
import resource
import signal
import socket
from typing import Any
from wsgiref.types import WSGIApplication

from waitress.server import TcpWSGIServer

from records.limits import MAX_UPLOAD_BYTES
from server.hosting.connection import Connection
from server.hosting.lanes import Lanes

SILENCE_SECONDS = 75  # An open app refreshes each minute, and so keeps its connection.
MOST_CONNECTIONS = 2_000
MOST_BODY_BYTES = 3 * MAX_UPLOAD_BYTES  # An import's preview sends its file back, encoded.
MOST_UNFINISHED_BYTES = 4 * MOST_BODY_BYTES

_FILES_PER_CONNECTION = 3  # Its socket, and a temporary file each for a large request and reply.
_OTHER_FILES = 100
_ACCEPTS_PER_TURN = 32


def serve(app: WSGIApplication, listener: socket.socket) -> None:
    """Serve until SIGTERM or Ctrl-C, and then give the requests under way a moment to end."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # It warns of every short wait.
    gc.freeze()  # What was loaded at the start is never garbage, so the collector can skip it.
    WebServer(app, listener, most_connections=_make_room_for(MOST_CONNECTIONS)).run()


class WebServer(TcpWSGIServer):  # type: ignore[misc]
    channel_class = Connection
    active_channels: dict[int, Connection]

    def __init__(
        self, app: WSGIApplication, listener: socket.socket, *, most_connections: int
    ) -> None:
        self._most_connections = most_connections
        options: dict[str, Any] = {
            "_sock": listener,
            "sockinfo": (listener.family, listener.type, listener.proto, listener.getsockname()),
            "bind_socket": False,
            "dispatcher": Lanes(),
            "asyncore_use_poll": True,  # select() fails at the 1,024th file.
            # This is reached only when we owe every client an answer.
            "connection_limit": most_connections + 2 * _ACCEPTS_PER_TURN,
            "cleanup_interval": 0.25,
            "max_request_body_size": MOST_BODY_BYTES,
            "recv_bytes": 2**16,
            "clear_untrusted_proxy_headers": False,  # `server.web.proxies` decides.
        }
        super().__init__(app, **options)

    def handle_accept(self) -> None:
        """Take several at a time: a turn of the loop looks at every connection that is open."""
        for _ in range(_ACCEPTS_PER_TURN):
            count = len(self.active_channels)
            super().handle_accept()
            if len(self.active_channels) == count:
                break
        # When full, hang up on the longest silences rather than turn a driver away.
        if (excess := len(self.active_channels) - self._most_connections) > 0:
            for connection in self._silent()[:excess]:
                connection.hang_up()

    def maintenance(self, now: float) -> None:
        """Hang up on long silences, and on more if unfinished requests take too much room.

        A body is stored before its token is checked, so without this anyone could fill the disk.
        """
        silent = self._silent()
        unfinished = sum(connection.unfinished_bytes for connection in silent)
        for connection in silent:
            is_in_the_way = unfinished > MOST_UNFINISHED_BYTES and connection.is_sending_a_lot
            if is_in_the_way or now - connection.last_activity > SILENCE_SECONDS:
                unfinished -= connection.unfinished_bytes
                connection.hang_up()

    def _silent(self) -> list[Connection]:
        """The connections that wait for their client, the longest wait first."""
        waiting = [each for each in self.active_channels.values() if each.waits_for_client]
        return sorted(waiting, key=lambda connection: connection.last_activity)


def _make_room_for(connections: int) -> int:
    """Raise the limit on open files, which is often 1,024. Returns how many connections fit."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = connections * _FILES_PER_CONNECTION + _OTHER_FILES
    allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    if 0 <= soft < allowed:
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
    # Few connections need more than their socket, so a low limit is not divided by three.
    return min(connections, allowed * 3 // 4)
