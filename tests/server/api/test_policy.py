import pytest

from policy_tables import RouteTable
from tests.sample import DAY, fixed, gamma


@pytest.fixture
def seven(api):
    api.add_route("r", {f"a{n}": gamma(50 + 25 * n, 20 + 9 * n) for n in range(7)})
    return api


def test_seven_gamma_stops_download_in_at_most_5_kb(seven):
    response = seven.get("/route/r/policy")
    assert response.headers["Content-Encoding"] == "gzip"
    assert int(response.headers["Content-Length"]) <= 5_000
    assert (response.json()["format"], response.json()["version"]) == (1, 1)


def test_a_client_without_gzip_gets_the_same_table(seven):
    plain = seven.get("/route/r/policy", headers={"Accept-Encoding": "identity"})
    assert "Content-Encoding" not in plain.headers
    assert plain.json() == seven.ok("GET", "/route/r/policy")


def test_the_downloaded_table_advises_as_the_server_does(seven):
    table = RouteTable.from_dict(seven.ok("GET", "/route/r/policy")).categories["food"]
    served = seven.allocate("r", "a2", 110, supply=500, min_fill_rate=0.9)
    assert served["exact_allocation"] == table.allocate(2, 500, 0.9, 110)


def test_a_table_is_downloaded_again_only_when_it_changes(seven):
    held = {"If-None-Match": seven.get("/route/r/policy").headers["ETag"]}
    assert seven.get("/route/r/policy", headers=held).status_code == 304
    seven.add_agency("a3", gamma(500, 20))
    assert seven.get("/route/r/policy", headers=held).json()["version"] == 2


def test_old_versions_stay_as_they_were(seven):
    first = seven.ok("GET", "/route/r/policy")
    seven.add_route("r", ["a0", "a1"])
    assert seven.ok("GET", "/route/r/policy")["stops"] == ["a0", "a1"]
    assert seven.ok("GET", "/route/r/policy", version=1) == first


def test_a_call_reaches_that_dates_advice_and_table_and_no_other(api):
    def from_table(**query):
        table = RouteTable.from_dict(api.ok("GET", "/route/r/policy", **query))
        return table.version, table.categories["food"].allocate(0, 100, 1, 100)

    api.add_route("r", {"a": fixed(100), "b": fixed(100)})
    call = f"/route/r/run/{DAY}/call/b"
    assert from_table() == (1, 50)
    assert api.ok("PUT", call, {"demand": 300}) == {"known_demands": {"food": {"b": 300}}}
    api.record("r", {"id": "load", "at": f"{DAY}T08:00Z", "kind": "pickup", "amount": 100})

    assert api.allocate("r", "a", 100, date=DAY)["allocation"] == 25
    assert from_table(date=DAY) == from_table(date=DAY) == (2, 25)
    assert from_table() == from_table(date="2026-03-11") == (1, 50)
    api.ok("DELETE", call)
    assert from_table(date=DAY) == (1, 50)
