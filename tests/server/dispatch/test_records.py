"""Agencies, donors and drivers."""

import re
from dataclasses import replace

import pytest
import segno

from policy_tables import Demand
from records.learning import refit
from records.network import agencies
from server.app import create_app
from tests.sample import delivery, either, gamma
from tests.server.dispatch.desk import Desk


def add_agency(desk, name, **figures):
    typed = {f"{figure}.+0": value for figure, value in (figures or {"usual": 100}).items()}
    return desk.open("/agencies/new").press("Save", typed, name=name)


def test_usually_200_between_120_and_300_is_enough(desk, api):
    page = add_agency(desk, "Mill Pantry", usual=200, low=120, high=300)
    # Nine visits in ten span 3.29 standard deviations: 180 / 3.29 = 54.7.
    assert "usually 200 lb, give or take 55" in page
    assert api.ok("GET", "/agency/mill-pantry")["demand"] == {"food": gamma(200, 54.72)}


@pytest.mark.parametrize(
    ("figures", "field", "cause"),
    [
        ({"usual": 500, "low": 120, "high": 300}, "usual", "not between 120 and 300"),
        ({"usual": 200, "low": 120}, "high", "Fill this in"),
        ({"usual": "lots"}, "usual", "Write a number"),
        ({"usual": "nan"}, "usual", "finite number"),
        ({"usual": -1}, "usual", "from 0 to 1,000,000"),
        ({"usual": ""}, "usual", "how much the agency usually asks"),
        ({"usual": 5, "category": ""}, "category", "short name"),
    ],
)
def test_a_refused_form_keeps_what_was_typed_and_shows_the_cause_by_its_field(
    desk, api, figures, field, cause
):
    page = add_agency(desk, "Mill Pantry", **figures)
    assert page.status == 422
    assert cause in page.faults[f"{field}.+0"]
    assert page.fields("Save")["name"] == ["Mill Pantry"]
    assert page.fields("Save")["usual.+0"] == [str(figures["usual"])]
    assert api.ok("GET", "/agency")["items"] == []


def test_editing_an_agency_keeps_what_the_form_cannot_say(desk, api):
    api.add_agency("a", {"food": either(80, 120), "meat": gamma(9, 1)}, latitude=41.5)
    added = {"category.+0": "Dry goods", "usual.+0": 40}
    desk.open("/agency/a/edit").press("Save", added, phone="555", dropped="meat")
    saved = api.ok("GET", "/agency/a")
    assert (saved["phone"], saved["latitude"]) == ("555", 41.5)
    assert saved["demand"]["food"]["values"] == [80, 120]
    assert list(saved["demand"]) == ["food", "dry-goods"]


def test_adding_a_record_never_replaces_another(desk, api):
    add_agency(desk, "St Mary")
    assert "has this name" in add_agency(desk, "st mary").faults["name"]
    add_agency(desk, "St. Mary")
    names = {each["id"]: each["name"] for each in api.ok("GET", "/agency")["items"]}
    assert names == {"st-mary": "St Mary", "st-mary-2": "St. Mary"}


def test_an_archived_agency_comes_back_under_its_name(desk, api):
    api.add_agency("a17", gamma(5, 1), name="Mill Pantry")
    assert "No agencies yet" in desk.open("/agency/a17").press("Archive")
    assert add_agency(desk, "Mill Pantry").url == "/dispatch/agency/a17"


def test_an_agency_on_a_route_is_not_archived(desk, north):
    page = desk.open("/agency/a").press("Archive")
    assert (page.status, "A is on 1 route" in page) == (409, True)


def test_the_fit_is_shown_over_the_history_and_can_be_pinned(desk, api, bank):
    api.add_route("north", {"a": gamma(100, 20)})
    for day, asked in enumerate([150, 150, 1500, 150, 150, 150], start=1):
        api.record("north", delivery("a", asked, 0), day=f"2026-03-0{day}")
    refit.refit(bank, ["a"])

    page = desk.open("/agency/a")
    assert re.findall('<circle class="(\\w+)"', page.html) == [*["dot"] * 2, "typo", *["dot"] * 3]
    assert re.search(r"Learned usually 13\d lb, give or take \d+ In use", page.text)
    assert "give or take 20 In use" in page.press("Pin my estimate")
    assert api.ok("GET", "/agency/a")["pinned"] is True
    desk.open("/agency/a").press("Go by past requests")
    assert api.ok("GET", "/agency/a")["pinned"] is False


def test_a_long_list_is_paged_and_searched(desk, bank):
    with bank.edit() as db:
        for n in range(120):
            agencies.save(db, agencies.Agency(f"a{n}", f"Église {n:03}", {"food": Demand.fixed(1)}))

    def numbers(page):
        return [int(number) for number in re.findall(r"Église (\d+)", page.text)]

    first = desk.open("/agencies")
    assert numbers(first) == list(range(50))
    assert numbers(first.follow("Next").follow("Next")) == list(range(100, 120))
    assert numbers(first.press("Search", search="église 11")) == list(range(110, 120))
    assert numbers(first.press("Search", search="église 0").follow("Next")) == list(range(50, 100))
    assert numbers(desk.open("/agencies?page=99")) == list(range(100, 120))


def test_a_donor_is_added_changed_and_archived(desk, api):
    page = desk.open("/donors/new").press("Save", name="Grocer", notes="Dock 2\r\nRing")
    page.follow("Grocer").press("Save", phone="555")
    saved = api.ok("GET", "/donor/grocer")
    assert (saved["notes"], saved["phone"]) == ("Dock 2\nRing", "555")
    assert "No donors yet" in desk.open("/donor/grocer").press("Archive")


def test_a_phone_is_set_up_by_a_qr_code_and_signed_out_again(desk, api):
    page = (
        desk.open("/drivers/new").press("Save", name="Van A").press("Show a QR code", label="Own")
    )
    link = re.search(r'id="link" value="([^"]+)"', page.html)[1]
    assert segno.make_qr(link, error="m").svg_data_uri(scale=6, light="white") in page.images
    assert page.response.cache_control.no_store
    with api.with_token(link.removeprefix("http://localhost/driver#token=")) as phone:
        assert phone.get("/agenda").status_code == 200
        desk.open("/driver/van-a").press("Sign out Own")
        assert phone.get("/agenda").status_code == 401


@pytest.mark.parametrize(
    ("public_url", "unreachable", "insecure"),
    [
        (None, True, True),
        ("http://[::1]:8000", True, True),
        ("http://0.0.0.0:8000", True, True),
        ("http://192.168.1.20:8000", False, True),
        ("https://food.example.org", False, False),
    ],
)
def test_set_up_says_when_a_phone_could_not_use_the_address(
    settings, bank, api, public_url, unreachable, insecure
):
    api.add_driver("van")
    desk = Desk(create_app(replace(settings, public_url=public_url), bank))
    desk.sign_in()
    page = desk.open("/driver/van").press("Show a QR code")
    assert ("A phone cannot reach" in page, "not HTTPS" in page) == (unreachable, insecure)
