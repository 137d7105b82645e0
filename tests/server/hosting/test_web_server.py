import json
import socket
import threading
from contextlib import suppress
from http.client import HTTPResponse

import pytest

from server.hosting import lanes, web_server
from tests.sample import eventually, fixed

SHEET = b"Agency,Mean,SD\n" + b"".join(b"Pantry %d,200,150\n" % number for number in range(100))
STALLED = ("POST /route/r/allocate", "Content-Type: application/json", "Content-Length: 100")


def reply_on(connection):
    with HTTPResponse(connection) as response:
        response.begin()
        return response, response.read()


def is_closed(connection):
    with suppress(ConnectionResetError):
        return connection.recv(1) == b""
    return True


def chunk(data):
    return b"%x\r\n%b\r\n" % (len(data), data)


def test_advice_is_answered_beside_more_stalled_requests_than_there_is_room_for(host):
    stalled = [host.begin(*STALLED, body=b"{") for _ in range(2 * host.MOST_CONNECTIONS)]
    host.api.add_route("r", {"a": fixed(10)})
    assert host.api.allocate("r", "a", 10, supply=7)["allocation"] == 7
    assert is_closed(stalled[0])


@pytest.mark.parametrize(
    ("header", "body"),
    [
        (f"Content-Length: {len(SHEET)}", SHEET[:800]),
        ("Transfer-Encoding: chunked", chunk(SHEET[:800])),
    ],
    ids=["stated length", "chunked"],
)
def test_an_upload_that_is_cut_off_stores_nothing(host, header, body):
    connection = host.begin("POST /import/agencies", header, body=body)
    connection.shutdown(socket.SHUT_WR)
    assert is_closed(connection)
    assert host.api.ok("GET", "/agency")["items"] == []


def test_a_whole_upload_may_come_in_chunks(host):
    assert host.api.post("/import/agencies", content=iter([SHEET[:800], SHEET[800:]])).is_success
    assert len(host.api.ok("GET", "/agency?limit=200")["items"]) == 100


def test_a_long_silence_ends_the_connection(host, monkeypatch):
    connection = host.begin(*STALLED, body=b"{")
    monkeypatch.setattr(web_server, "SILENCE_SECONDS", 0)
    assert is_closed(connection)


def test_unfinished_bodies_cannot_pile_up_and_small_ones_are_spared(host, monkeypatch):
    monkeypatch.setattr(web_server, "MOST_UNFINISHED_BYTES", 50_000)
    small = host.begin(*STALLED, body=b"{")
    large = host.begin("POST /import/agencies", "Content-Length: 999999", body=b"x" * 60_000)
    assert is_closed(large)
    small.sendall(b"}".rjust(99))
    assert reply_on(small)[0].status == 422


@pytest.mark.parametrize("expect", [(), ("Expect: 100-continue",)])
def test_a_body_past_the_limit_is_refused_before_it_is_sent(host, expect):
    request = ("POST /import/agencies", "Content-Length: 9000000000", *expect)
    response, body = reply_on(host.begin(*request))
    assert (response.status, response.headers["Content-Type"]) == (413, "application/problem+json")
    assert "20 MB" in json.loads(body)["detail"]
    assert reply_on(host.begin(*request, token="wrong"))[0].status == 401


@pytest.mark.parametrize("is_chunked", [False, True])
def test_a_client_that_sends_too_much_anyway_can_read_its_refusal(host, is_chunked):
    body = b"x" * (web_server.MOST_BODY_BYTES + 2**23)
    header = "Transfer-Encoding: chunked" if is_chunked else f"Content-Length: {len(body)}"
    connection = host.begin("POST /import/agencies", header)
    connection.sendall(chunk(body) if is_chunked else body)
    assert reply_on(connection)[0].status == 413


def test_json_in_chunks_has_the_same_limit(host):
    headers = {"Content-Type": "application/json"}
    response = host.api.put("/agency/a", content=iter([b" " * 2**20, b"{}"]), headers=headers)
    assert (response.status_code, "1 MB" in response.json()["detail"]) == (413, True)


def test_an_unchanged_reply_keeps_the_connection(host):
    tag = host.api.get("/driver/sw.js").headers["ETag"]
    connection = host.begin("GET /driver/sw.js", f"If-None-Match: {tag}")
    assert reply_on(connection)[0].status == 304
    connection.sendall(b"GET /health HTTP/1.1\r\nHost: here\r\n\r\n")
    assert reply_on(connection)[0].status == 200


def test_nonsense_is_refused_and_does_no_harm(host):
    assert reply_on(host.begin("GET /health", "Content-Length: many"))[0].status == 400
    assert host.api.get("/health").is_success


@pytest.fixture
def held(app):
    """Requests with the header `Hold` keep their thread until this is set."""
    release = threading.Event()
    release.count, answer = [], app.wsgi_app

    def holding(environ, start_response):
        if "HTTP_HOLD" in environ:
            release.count.append(1)
            release.wait(60)
        return answer(environ, start_response)

    app.wsgi_app = holding
    return release


@pytest.mark.parametrize("slow", ["GET /report", "POST /dispatch/import/history", "GET /agency"])
def test_slow_work_cannot_take_the_threads_that_advise(host, held, slow):
    host.api.add_route("r", {"a": fixed(10)})
    try:
        for _ in range(20):
            host.begin(slow, "Hold: on")
        eventually(lambda: len(held.count) == lanes.lane_of(slow.split()[1]).threads)
        assert host.api.allocate("r", "a", 10, supply=7)["allocation"] == 7
        assert len(held.count) < 20
    finally:
        held.set()


def test_reports_cannot_take_the_threads_that_record(host, held):
    try:
        for _ in range(20):
            host.begin("GET /report", "Hold: on")
        host.api.add_route("r", {"a": fixed(10)})
        assert len(held.count) <= lanes.BULK.threads
    finally:
        held.set()


def test_a_request_that_waited_too_long_for_a_thread_is_asked_to_retry(host, monkeypatch):
    monkeypatch.setattr("server.hosting.lanes.monotonic", lambda: -1e9)
    response = host.api.get("/agency")
    assert (response.json()["status"], response.headers["Retry-After"]) == (503, "5")
