"""The app on a loopback port, behind a network that a test can spoil."""

import json
import socket
import threading
from contextlib import suppress

from werkzeug.serving import WSGIRequestHandler, make_server
from werkzeug.wrappers import Response


class _Quiet(WSGIRequestHandler):
    def log(self, *_):
        pass


class Network:
    """`fault` is None, or one of the methods below. `seen` has each request's method and path."""

    def __init__(self, app):
        self.app, self.fault, self.seen = app, None, []
        self._closing = threading.Event()
        self._server = make_server("127.0.0.1", 0, self, threaded=True, request_handler=_Quiet)
        self._server.daemon_threads = False  # so that closing waits for requests under way
        self.url = f"http://127.0.0.1:{self._server.port}"

    def __enter__(self):
        self._thread = threading.Thread(target=self._server.serve_forever, args=[0.02])
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._closing.set()
        self._server.shutdown()
        self._thread.join()

    def __call__(self, environ, start_response):
        self.seen.append(f"{environ['REQUEST_METHOD']} {environ['REQUEST_URI']}")
        return (self.fault or self.app)(environ, start_response)

    def rewrite(self, ending, change):
        """From now on, `change` edits the JSON of each path with this ending."""
        app = self.app

        def rewritten(environ, start_response):
            environ.pop("HTTP_ACCEPT_ENCODING", None)
            response = Response.from_app(app, environ)
            if environ["PATH_INFO"].endswith(ending) and response.status_code == 200:
                body = response.get_json()
                change(body)
                response.set_data(json.dumps(body))
            return response(environ, start_response)

        self.app = rewritten

    def cut_all_but_the_shell(self, environ, start_response):
        is_shell = environ["PATH_INFO"].startswith(("/driver", "/static"))
        return (self.app if is_shell else self.cut)(environ, start_response)

    def cut(self, environ, start_response):
        with suppress(OSError):
            environ["werkzeug.socket"].shutdown(socket.SHUT_RDWR)
        start_response("200 OK", [])
        return []

    def lose_replies(self, environ, start_response):
        self.app(environ, lambda *_: None).close()
        return self.cut(environ, start_response)

    def hang(self, environ, start_response):
        self._closing.wait(300)
        return self.cut(environ, start_response)

    def wifi_sign_in(self, _environ, start_response):
        start_response("200 OK", [("Content-Type", "text/html")])
        return [b"<h1>Welcome to the guest network</h1>"]
