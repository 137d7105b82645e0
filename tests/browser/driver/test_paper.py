"""The printout as Chromium prints it."""

import re

import pytest

from tests.sample import ADMIN_TOKEN, gamma

WORDY = {"name": "The Very Long Name of a Pantry " * 4, "notes": "Ring twice. " * 60}


# The most that each layout holds, and a route with several categories.
@pytest.mark.parametrize(("stops", "categories"), [(10, 1), (22, 1), (44, 1), (100, 1), (11, 4)])
def test_a_route_fits_one_page_of_either_size(new_phone, network, api, stops, categories):
    demand = {f"category-{number}": gamma(200, 60) for number in range(categories)}
    agencies = [f"agency-{number}" for number in range(stops)]
    for agency in agencies:
        api.add_agency(agency, demand, address="1 High Street", **WORDY)
    api.add_route("north", agencies)
    page = new_phone(extra_http_headers={"Authorization": f"Bearer {ADMIN_TOKEN}"}).page
    page.goto(f"{network.url}/route/north/printout")
    for size in ("A4", "Letter"):
        assert re.findall(rb"/Count (\d+)", page.pdf(format=size)) == [b"1"]
