"""Bad input gets a 4xx that names its cause, and stores nothing."""

import json

import pytest

from api_spec import fields
from records import limits
from tests.sample import DAY, either, everything, fixed, gamma, pickup

ALLOCATE = ("POST", "/route/r/allocate")
AGENCY = ("PUT", "/agency/a")
ROUTE = ("PUT", "/route/r")
EVENTS = ("POST", f"/route/r/run/{DAY}/events")


def question(**changes):
    return {"agency": "a", "demand": 80, "supply": 130} | changes


def agency(demand):
    return {"name": "A", "demand": {"food": demand}}


def route(**changes):
    return {"name": "R", "stops": ["a", "b"]} | changes


REFUSALS = [
    (ALLOCATE, question(demand=-1), 422, "demand: Must be from 0"),
    (ALLOCATE, question(supply=float("nan")), 422, "supply: Send a finite number"),
    (ALLOCATE, question(supply=float("inf")), 422, "supply: Send a finite number"),
    (ALLOCATE, question(demand=4006381333931), 422, "demand: Must be from 0 to 1,000,000"),
    (ALLOCATE, question(demand=10**400), 422, "demand: Must be from 0 to 1,000,000"),
    (ALLOCATE, question(demand="1_000"), 422, "demand: Send a finite number"),
    (ALLOCATE, question(demand=True), 422, "demand: Send a finite number"),
    (ALLOCATE, question(min_fill_rate=80), 422, "min_fill_rate"),
    (ALLOCATE, question(agency="nobody"), 422, "'nobody' is not a stop"),
    (ALLOCATE, question(remaining=["b", "b"]), 422, "remaining: Name each later stop once"),
    (ALLOCATE, question(remaining=["a"]), 422, "remaining"),
    (ALLOCATE, question(known_demands={"z": 1}), 422, "known_demands: 'z'"),
    (ALLOCATE, question(category="meat"), 422, "no category 'meat'"),
    (ALLOCATE, question(policy="best"), 422, "policy"),
    (ALLOCATE, question(date=DAY), 422, "supply: Leave this out"),
    (ALLOCATE, question(suply=1), 422, "suply: There is no such field"),
    (ALLOCATE, {"agency": "a", "demand": 1}, 422, "supply: Give the load"),
    (ALLOCATE, {"\ud800": 1}, 422, "no such field"),
    (ALLOCATE, [], 422, "JSON object"),
    (ALLOCATE, None, 422, "JSON object"),
    (ALLOCATE, b"", 400, "not valid JSON"),
    (ALLOCATE, b'{"agency": ', 400, "not valid JSON"),
    (ALLOCATE, b"\xff\xfe\xfd", 400, "not valid JSON"),
    (ALLOCATE, b"[" * 100_000, 400, "nested too deeply"),
    (ALLOCATE, b'{"demand": ' + b"9" * 5_000 + b"}", 400, "too many digits"),
    (ALLOCATE, b" " * (2**20 + 1), 413, "1 MB"),
    (AGENCY, agency(gamma(-5, 1)), 422, "demand.food.mean"),
    (AGENCY, agency({"kind": "gamma", "mean": 5}), 422, "sd"),
    (AGENCY, agency(either(1, 2) | {"probabilities": [0.5, 0.4]}), 422, "demand.food"),
    (AGENCY, agency(either(*range(1001))), 422, "limit is 1,000"),
    (AGENCY, {"name": "A", "demand": {}}, 422, "1 to 20 categories"),
    (AGENCY, {"name": "A", "demand": {f"c{n}": fixed(1) for n in range(21)}}, 422, "limit is 20"),
    (AGENCY, {"name": "A", "demand": {f"c{n}": fixed(1) for n in range(20)}}, 422, "21 categories"),
    (AGENCY, agency(fixed(1)) | {"name": "a\0b"}, 422, "name"),
    (("PUT", "/agency/no spaces"), agency(fixed(1)), 422, "id: Use up to 80 letters"),
    (ROUTE, route(stops=["a", "nobody"]), 422, "no agency 'nobody'"),
    (ROUTE, route(stops=["a", "b", "a"]), 422, "'a' appears 2 times"),
    (ROUTE, route(stops=[]), 422, "stops"),
    (ROUTE, route(stops=[f"s{n}" for n in range(101)]), 422, "limit is 100"),
    (ROUTE, route(increment=0), 422, "increment"),
    (ROUTE, route(driver="nobody"), 422, "no driver 'nobody'"),
    (ROUTE, route(donors=["nobody"]), 422, "no donor 'nobody'"),
    (ROUTE, route(schedule="FREQ=SECONDLY"), 422, "schedule"),
    (EVENTS, {"events": [pickup(1)] * 501}, 422, "limit is 500"),
    (("POST", "/route/r/run/2026-02-30/events"), {"events": []}, 422, "date"),
    (("POST", "/route/nowhere/allocate"), question(), 404, "no route 'nowhere'"),
    (("POST", f"/route/nowhere/run/{DAY}/events"), {"events": [pickup(1)]}, 404, "no route"),
    (("GET", "/agency/%00"), None, 404, "no such agency"),
    (("GET", "/agency?limit=0"), None, 422, "limit"),
    (("GET", "/route/r/policy?version=7"), None, 404, "version 7"),
    (("GET", "/nothing"), None, 404, "not found"),
    (("PATCH", "/agency/a"), None, 405, "not allowed"),
]


@pytest.mark.parametrize(
    ("endpoint", "body", "status", "cause"), REFUSALS, ids=[case[3] for case in REFUSALS]
)
def test_a_refusal_names_its_cause_and_stores_nothing(api, bank, endpoint, body, status, cause):
    api.add_route("r", {"a": gamma(80, 10), "b": gamma(50, 10)})
    before = everything(bank)
    content = body if isinstance(body, bytes) else json.dumps(body)
    response = api.request(*endpoint, content=content, headers={"Content-Type": "application/json"})
    assert response.status_code == response.json()["status"] == status
    assert response.headers["Content-Type"] == "application/problem+json"
    assert cause in response.json()["detail"]
    assert everything(bank) == before


def test_a_wrong_content_type_is_not_read_as_an_empty_body(api):
    response = api.put("/agency/a", data={"name": "A"})
    assert response.status_code == 415
    assert "Content-Type: application/json" in response.json()["detail"]


def test_each_fault_is_listed_with_its_field(api):
    response = api.put("/agency/a", json={"demand": {"meat": gamma(1, -1)}})
    assert {fault["field"] for fault in response.json()["errors"]} == {"name", "demand.meat.sd"}


@pytest.mark.parametrize("name", ["MAX_STOPS", "MAX_CATEGORIES", "MAX_AMOUNT"])
def test_the_api_publishes_the_limits_that_the_records_keep(name):
    assert getattr(fields, name) == getattr(limits, name)
