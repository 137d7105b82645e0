from datetime import timedelta
from urllib.parse import urlsplit

import pytest

from tests.sample import gamma
from tests.server.dispatch.conftest import app, compiled_templates, desk
from tests.server.dispatch.desk import visit

__all__ = ["app", "compiled_templates", "desk"]


@pytest.fixture
def today(bank):
    return bank.today()


@pytest.fixture
def tomorrow(today):
    return today + timedelta(days=1)


@pytest.fixture
def north(api, today):
    """A weekly route that goes out today, to Alder and then to Birch."""
    stops = {"alder": gamma(100, 40), "birch": gamma(200, 80)}
    api.add_route("north", stops, schedule=f"DTSTART:{today:%Y%m%d}\nRRULE:FREQ=WEEKLY")


@pytest.fixture
def link(api, north):
    """The path of Birch's page."""
    return urlsplit(api.ok("POST", "/agency/birch/link")["link"]).path


@pytest.fixture
def open_page(app, link):
    return lambda path=link, **options: visit(app.test_client(), path, **options)


@pytest.fixture
def roll_call(api, today):
    return lambda day=today: api.ok("GET", f"/route/north/run/{day}/stated")
