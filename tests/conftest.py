from contextlib import closing

import hypothesis
import pytest

from records.storage import jobs
from server.app import create_app
from server.settings import Settings
from tests import midnight, sample
from tests.servers import PostgreSQL, Redis
from tests.site import Site
from worker import tasks

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption(
        "--postgresql",
        action="store_true",
        help="Test on PostgreSQL and Redis, which the tests start for themselves.",
    )
    parser.addoption("--thorough", action="store_true", help="Run the long form of fault tests.")


@pytest.fixture(autouse=True)
def _on_one_date():
    midnight.wait_if_near()


@pytest.fixture(scope="session")
def postgresql(pytestconfig):
    """A private cluster with --postgresql, and None without."""
    if not pytestconfig.getoption("postgresql"):
        yield None
        return
    with PostgreSQL(fsync="off") as server:
        yield server


@pytest.fixture
def redis(pytestconfig):
    """A private Redis with --postgresql, and the embedded queue's Valkey without."""
    with Redis(embedded=not pytestconfig.getoption("postgresql")) as server:
        yield server


@pytest.fixture
def settings(tmp_path, postgresql):
    url = postgresql and postgresql.new_database()
    yield Settings(
        data_dir=tmp_path / "data",
        database_url=url,
        admin_token=sample.ADMIN_TOKEN,
        timezone=midnight.TIMEZONE,
    )
    if url:
        postgresql.drop_database(url)


@pytest.fixture
def bank(settings):
    """An empty food bank, in Chicago."""
    with closing(settings.open_bank()) as bank:
        yield bank


@pytest.fixture
def app(settings, bank):
    sample.admit_admin(bank)
    app = create_app(settings, bank)
    app.testing = True
    return app


@pytest.fixture
def api(app):
    """The API in this process, as a dispatcher. `api.with_token(secret)` is someone else."""
    with closing(sample.Api.in_process(app)) as api:
        yield api


@pytest.fixture
def site(settings):
    """`fairstop serve` as real processes, with `.url`, `.api`, `.kill()` and `.start()`."""
    with Site(settings) as site:
        yield site
    print(site.output[-4000:])  # shown when a test fails


@pytest.fixture
def work(bank):
    """Runs every waiting job in this process, as a worker would."""

    def work():
        while True:
            with bank.read() as db:
                waiting = jobs.waiting(db, 1)
            if not waiting:
                return
            tasks.run_part(bank, waiting[0])

    return work
