from dataclasses import replace

import pytest

from tests.site import Site


@pytest.fixture
def shared(settings, redis):
    """Settings for a server and workers that share an outside Redis."""
    return replace(settings, redis_url=redis.url)


@pytest.fixture
def server(shared):
    """`fairstop serve` with no worker of its own."""
    with Site(shared) as site:
        yield site
