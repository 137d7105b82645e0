import pytest

from tests.sample import fixed


@pytest.mark.parametrize("path", ["/route/r/allocate", "/dispatch/sign-in", "/driver", "/nothing"])
def test_every_reply_has_the_security_headers_and_an_id_of_its_own(api, path):
    api.add_route("r", {"a": fixed(1)})
    question = {"agency": "a", "demand": 1, "supply": 1}
    first, second = (api.post(path, json=question).headers for _ in range(2))
    assert first["Content-Security-Policy"].startswith("default-src 'self';")
    assert first["X-Content-Type-Options"] == "nosniff"
    assert first["X-Request-Id"] != second["X-Request-Id"]


def test_a_fault_is_a_problem_document_that_gives_nothing_away(api, app, monkeypatch):
    api.add_route("r", {"a": fixed(1)})
    app.testing = False
    monkeypatch.setattr("records.advice.at_stop.advise", None)
    response = api.post("/route/r/allocate", json={"agency": "a", "demand": 1, "supply": 1})
    assert (response.status_code, response.json()["status"]) == (500, 500)
    assert "NoneType" not in response.text


def test_health_needs_no_token_and_tells_serving_from_well(api):
    del api.headers["Authorization"]
    assert api.ok("GET", "/health") == {"status": "degraded", "queue": "down", "nightly": "missing"}
