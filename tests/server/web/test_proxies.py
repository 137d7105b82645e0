import pytest

from records.errors import InvalidError
from server.app import create_app
from server.settings import Settings
from server.web.guesses import MOST_GUESSES

HTTPS = {"FAIRSTOP_PUBLIC_URL": "https://fairstop.example.org"}
NAMED = HTTPS | {"FAIRSTOP_PROXIES": "10.1.0.0/16, 192.0.2.7"}


@pytest.mark.parametrize(
    ("environment", "peer", "is_believed"),
    [
        ({}, "127.0.0.1", False),
        (HTTPS, "127.0.0.1", True),
        (HTTPS, "::ffff:127.0.0.1", True),
        (HTTPS, "10.1.2.3", False),
        (NAMED, "10.1.2.3", True),
        (NAMED, "192.0.2.7", True),
        (NAMED, "192.0.2.8", False),
        (NAMED, "127.0.0.1", False),
    ],
)
def test_only_a_known_proxy_can_say_whose_wrong_token_it_is(bank, environment, peer, is_believed):
    settings = Settings.from_environment(environment | {"FAIRSTOP_TIMEZONE": "UTC"})
    client = create_app(settings, bank).test_client()

    def guess(token, forwarded):
        headers = {"Authorization": f"Bearer {token}", "X-Forwarded-For": forwarded}
        return client.get("/agency", headers=headers, environ_base={"REMOTE_ADDR": peer})

    for number in range(MOST_GUESSES):
        assert guess(number, "203.0.113.1").status_code == 401
    assert guess("again", "203.0.113.9, 203.0.113.1").status_code == 429
    assert guess("another", "203.0.113.2").status_code == (401 if is_believed else 429)


def test_a_proxy_that_is_no_address_is_named():
    with pytest.raises(InvalidError, match=r"FAIRSTOP_PROXIES.*'caddy'"):
        Settings.from_environment({"FAIRSTOP_PROXIES": "caddy", "FAIRSTOP_TIMEZONE": "UTC"})
