import sys

import psutil
import pytest

from tests.sample import DAY, eventually, fixed, pickup

EVENTS = f"/route/r/run/{DAY}/events"


def assert_asks_to_retry(response):
    assert (response.status_code, response.headers["Retry-After"]) == (503, "5")


def assert_recovers(site, unsent):
    eventually(lambda: site.api.post(EVENTS, json={"events": [unsent]}).status_code == 200)
    assert site.api.run("r")["categories"]["food"]["supply"] == 3
    assert site.api.wait_for(site.api.ok("POST", "/route/r/solve")["job"])["status"] == "done"
    assert "Restarting" not in site.output


@pytest.fixture
def busy_site(site):
    site.api.wait_for(site.api.add_route("r", {"a": fixed(10)})["job"])
    site.api.record("r", pickup(1))
    return site


def test_postgresql_restarting_gives_503_and_then_recovery(postgresql, request):
    if postgresql is None:
        pytest.skip("Needs --postgresql.")
    site, unsent = request.getfixturevalue("busy_site"), pickup(2)
    postgresql.stop()
    try:
        for _ in range(2):  # on a pooled connection, and on a new one
            assert_asks_to_retry(site.api.post(EVENTS, json={"events": [unsent]}))
        assert_asks_to_retry(site.api.get("/health"))
    finally:
        postgresql.start()
    assert_recovers(site, unsent)


@pytest.mark.skipif(sys.platform != "linux", reason="Needs prlimit.")
def test_a_full_disk_gives_503_and_then_recovery(postgresql, request):
    """A file size limit of 0 fails writes as a full disk does, and needs no privileges."""
    if postgresql:
        pytest.skip("This fills the disk under SQLite.")
    site, unsent = request.getfixturevalue("busy_site"), pickup(2)

    def limit_files(size):
        for process in site.web_servers():
            process.rlimit(psutil.RLIMIT_FSIZE, (size, psutil.RLIM_INFINITY))

    limit_files(0)
    assert_asks_to_retry(site.api.post(EVENTS, json={"events": [unsent]}))
    assert site.api.allocate("r", "a", 10, date=DAY)["allocation"] == 1
    limit_files(psutil.RLIM_INFINITY)
    assert_recovers(site, unsent)
