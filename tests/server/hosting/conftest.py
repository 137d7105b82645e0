import socket
import threading
from contextlib import ExitStack

import pytest
from waitress import wasyncore

from server.hosting.web_server import WebServer
from tests.sample import ADMIN_TOKEN, Api


class Host:
    """The web server in a thread of the test's process, with raw connections to it."""

    MOST_CONNECTIONS = 40

    def __init__(self, app, cleanup):
        self._cleanup = cleanup
        listener = socket.create_server(("127.0.0.1", 0))
        self.address = listener.getsockname()
        self.server = WebServer(app, listener, most_connections=self.MOST_CONNECTIONS)
        loop = threading.Thread(target=self.server.run)
        loop.start()
        cleanup.callback(loop.join)
        cleanup.callback(self._stop)
        self.api = cleanup.enter_context(Api("http://{}:{}".format(*self.address)))

    def begin(self, request, *headers, body=b"", token=ADMIN_TOKEN):
        """Send the start of a request, and leave the connection open."""
        connection = self._cleanup.enter_context(socket.create_connection(self.address, 60))
        lines = [f"{request} HTTP/1.1", "Host: here", f"Authorization: Bearer {token}", *headers]
        connection.sendall("\r\n".join([*lines, "", ""]).encode() + body)
        return connection

    def _stop(self):
        self.server.task_dispatcher.shutdown()
        self.server.trigger.pull_trigger(lambda: wasyncore.close_all(self.server._map))


@pytest.fixture
def host(app):
    with ExitStack() as cleanup:
        yield Host(app, cleanup)
