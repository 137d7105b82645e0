"""No link leads nowhere, whatever has been archived, merged or closed."""

import re
from urllib.parse import urljoin

import pytest

from tests.sample import delivery, event, fixed, pickup
from tests.server.dispatch.desk import visit


@pytest.fixture
def run(api, bank):
    """The path of today's run."""
    api.add_driver("van")
    api.add_agency("yew", fixed(50))
    api.add_route("north", {"ash": fixed(100), "elm": fixed(100)}, driver="van")
    return f"/route/north/run/{bank.today()}"


def dead_links(desk, start, today):
    """Follows every link but those to other dates, which never end."""
    waiting, seen, dead = [f"/dispatch{start}"], set(), []
    while waiting:
        url = waiting.pop()
        if url in seen or set(re.findall(r"\d{4}-\d\d-\d\d", url)) - {str(today)}:
            continue
        seen.add(url)
        with desk.client.get(url, follow_redirects=True) as response:
            is_page = response.mimetype == "text/html"
            dead += [url] if response.status_code >= 400 else []
        links = visit(desk.client, url).links if is_page else []
        found = (urljoin(url, href).partition("#")[0] for href, _ in links)
        waiting += [each for each in found if each.startswith("/dispatch")]
    return dead


@pytest.mark.parametrize("is_begun", [True, False])
def test_after_a_route_and_its_people_are_archived(desk, api, bank, run, is_begun):
    if is_begun:
        api.record("north", pickup(100), delivery("ash", 100, 100), day=bank.today())
    for record in ("/route/north", "/agency/ash", "/driver/van"):
        api.ok("DELETE", record)
    desk.open("/agency/elm/merge").press("Merge", into="yew")
    assert dead_links(desk, run, bank.today()) == []


@pytest.mark.parametrize("is_begun", [True, False])
def test_when_every_stop_is_closed(desk, api, bank, run, is_begun):
    for agency in ("ash", "elm"):
        desk.open("/days-off").press("Close the agency", {"agency": agency, "from": bank.today()})
    if is_begun:
        api.record("north", pickup(100), event("finish"), day=bank.today())
    assert dead_links(desk, run, bank.today()) == []


def test_an_old_address_offers_to_restore_what_is_archived(desk, api, run):
    api.ok("DELETE", "/route/north")
    page = desk.open("/route/north")
    assert (page.status, "North is archived" in page) == (404, True)
    page.press("Restore North")
    assert desk.open("/route/north").status == 200


def test_an_old_address_leads_to_the_agency_that_took_over(desk, run):
    desk.open("/agency/elm/merge").press("Merge", into="yew")
    assert desk.open("/agency/elm").follow("Merged into Yew").url == "/dispatch/agency/yew"
