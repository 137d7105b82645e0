import pytest

from tests.browser.driver.network import Network
from tests.browser.driver.phone import DEVICE, Phone
from tests.sample import fixed


@pytest.fixture
def network(app):
    with Network(app) as network:
        yield network


@pytest.fixture
def token(api):
    """The token of the driver `van`."""
    return api.add_driver("van")


@pytest.fixture
def north(api, token):
    """Van's route. Requests are fixed, so the fair split is in proportion to them."""
    api.add_route("north", {"a": fixed(100), "b": fixed(100), "c": fixed(200)}, driver="van")


@pytest.fixture
def link(network, token):
    return f"{network.url}/driver#token={token['token']}"


@pytest.fixture
def new_phone(browser, network):
    """Makes phones that are not set up. A script error on any of them fails the test."""
    phones = []

    def new_phone(**options):
        phones.append(Phone(browser.new_context(**DEVICE | options)))
        return phones[-1]

    yield new_phone
    for phone in phones:
        phone.context.close()
    assert [error for phone in phones for error in phone.errors] == []


@pytest.fixture
def phone(new_phone, link, north):
    """Van's phone, showing the stops of North."""
    phone = new_phone().set_up(link)
    phone.open("North")
    return phone


@pytest.fixture
def stored(api, bank):
    """Reads today's run of North from the server."""
    today = bank.today()
    return lambda: api.run("north", today)
