import pytest

from tests.sample import either, fixed, gamma, pickup

BODIES = {
    "agency": {"name": "=1+1 <b>Café</b>", "demand": {"food": either(1, 2)}, "notes": "Dock\n2"},
    "donor": {"name": "Market", "address": "1 Main St"},
    "driver": {"name": "Van driver"},
    "route": {"name": "North", "stops": ["stop"], "schedule": "RRULE:FREQ=WEEKLY;BYDAY=MO"},
}


@pytest.fixture(params=BODIES)
def path_and_body(request, api):
    api.add_agency("stop", fixed(10))
    return f"/{request.param}/x", BODIES[request.param]


def test_put_is_safe_to_repeat(api, path_and_body):
    path, body = path_and_body
    first, second = api.put(path, json=body), api.put(path, json=body)
    assert (first.status_code, second.status_code) == (201, 200)
    assert first.json() == second.json() == api.ok("GET", path)
    assert first.json()["name"] == body["name"]


def test_a_record_can_be_sent_back_as_it_was_read(api, path_and_body):
    read = api.ok("PUT", *path_and_body)
    assert api.ok("PUT", path_and_body[0], read) == read


def test_two_dispatchers_do_not_silently_overwrite_each_other(api, path_and_body):
    path, body = path_and_body
    both_read = {"If-Match": api.put(path, json=body).headers["ETag"]}
    assert api.put(path, json=body | {"name": "First"}, headers=both_read).status_code == 200
    assert api.put(path, json=body | {"name": "Second"}, headers=both_read).status_code == 412
    assert api.ok("GET", path)["name"] == "First"


def test_deleting_archives_and_saving_restores(api, path_and_body):
    path, body = path_and_body
    api.ok("PUT", path, body)
    assert [api.delete(path).status_code for _ in range(2)] == [204, 204]
    assert "archived" in api.get(path).json()["detail"]
    api.ok("PUT", path, body)
    assert api.get(path).status_code == 200


def test_lists_are_paged(api):
    for number in range(5):
        api.add_agency(f"a{number}", fixed(1))
    api.ok("DELETE", "/agency/a3")
    first = api.ok("GET", "/agency", limit=3)
    second = api.ok("GET", "/agency", limit=3, after=first["next"])
    assert [item["id"] for item in first["items"] + second["items"]] == ["a0", "a1", "a2", "a4"]
    assert second["next"] is None


def test_an_agency_or_donor_in_use_is_not_archived(api):
    api.ok("PUT", "/donor/market", {"name": "Market"})
    api.add_route("north", {"a": fixed(1)}, donors=["market"])
    for path in ("/agency/a", "/donor/market"):
        refused = api.delete(path)
        assert (refused.status_code, "North" in refused.json()["detail"]) == (409, True)


def test_an_archived_route_keeps_its_runs_and_tables(api):
    api.add_route("r", {"a": gamma(80, 10)})
    table = api.ok("GET", "/route/r/policy")
    api.ok("DELETE", "/route/r")
    assert api.record("r", pickup(5)) == ["stored"]
    assert api.run("r")["categories"]["food"]["supply"] == 5
    assert api.ok("GET", "/route/r/policy", version=1) == table
    question = {"agency": "a", "demand": 1, "supply": 1}
    assert api.post("/route/r/allocate", json=question).status_code == 404


def test_only_changes_that_affect_the_table_queue_a_solve(api):
    def job():
        return api.ok("GET", "/route/r")["job"]

    jobs = [api.add_route("r", {"a": fixed(1), "b": fixed(2)})["job"]]
    api.add_route("r", ["a", "b"], name="Renamed", typical_supply={"food": 3})
    api.add_agency("a", fixed(1), notes="Ring twice")
    assert job() == jobs[0]
    jobs.append(api.add_route("r", ["b", "a"])["job"])
    jobs.append(api.add_route("r", ["b", "a"], increment=5)["job"])
    api.add_agency("a", fixed(9))
    assert len({*jobs, job()}) == 4
    assert api.ok("GET", f"/job/{job()}")["status"] == "queued"


def test_solving_all_covers_the_scheduled_routes(api):
    api.add_route("weekly", {"a": fixed(1)}, schedule="FREQ=WEEKLY;BYDAY=MO")
    api.add_route("unscheduled", ["a"])
    response = api.post("/solve")
    assert response.status_code == 202
    assert api.ok("GET", response.headers["Location"])["progress"] == {"done": 0, "total": 1}
