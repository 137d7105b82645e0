import io
import random

import pytest

from records.limits import MAX_UPLOAD_BYTES
from server.app import create_app
from tests.sample import everything, fixed

AGENCIES = b"Agency,Usual request\nMill Pantry,200 (120-300)\nOak Shelter,80\n"


def attached(content):
    return io.BytesIO(content), "sheet.csv"


def preview(desk, kind, content):
    return desk.open(f"/import/{kind}").press("Preview", file=attached(content))


def means(api):
    return {
        each["id"]: each["demand"]["food"]["mean"] for each in api.get("/agency").json()["items"]
    }


def test_a_file_is_previewed_and_only_then_saved(desk, api, bank):
    before = everything(bank)
    page = preview(desk, "agencies", AGENCIES)
    assert "Mill Pantry food 200 54.72" in page
    assert everything(bank) == before
    assert "Imported agencies: 2 new" in page.press("Import")
    assert means(api) == {"mill-pantry": 200, "oak-shelter": 80}
    assert "0 new, 0 changed, 2 already up to date" in page.press("Import")


def test_another_server_can_save_what_this_one_previewed(desk, api, settings, bank):
    page = preview(desk, "agencies", AGENCIES)
    desk.client.application = create_app(settings, bank)
    page.press("Import")
    assert len(means(api)) == 2


def test_a_bad_row_is_named_and_a_corrected_file_takes_its_place(desk, api):
    page = preview(desk, "agencies", b"Agency,Weight\nA,10\nB,abc\nC,30\n")
    assert '3 Weight "abc" is not a number' in page
    assert (page.status, means(api)) == (422, {})
    page.press("Preview again", file=attached(AGENCIES)).press("Import")
    assert len(means(api)) == 2


def test_unknown_headers_are_mapped_by_hand(desk, api):
    page = preview(desk, "agencies", b"Who,Wants,Notes\nA,10,private\nB,20,private\n")
    assert "cannot be imported as it is" in page
    mapping = {"column.name": "=Who", "column.mean": "=Wants", "column.notes": "=", "unit": "kg"}
    page.press("Preview again", mapping).press("Import")
    assert means(api) == pytest.approx({"a": 22.05, "b": 44.09}, abs=0.005)
    assert api.ok("GET", "/agency/a")["notes"] == ""


def test_a_choice_changed_after_the_preview_is_previewed_before_it_is_saved(desk, api):
    page = preview(desk, "agencies", AGENCIES).press("Import", unit="kg")
    assert ("converted to lb" in page, means(api)) == (True, {})


def test_an_ambiguous_date_is_settled_on_the_page_and_deliveries_are_warned_of(desk, api):
    api.add_agency("a", fixed(10))
    page = preview(desk, "history", b"Date,Agency,Delivered\n03/04/2025,a,12\n")
    assert page.status == 422
    page = page.press("Preview again", date_order="day-first")
    assert "2025-04-03" in page
    assert "understate" in page
    page.press("Import")
    assert "may understate need" in desk.open("/agency/a")


def test_each_template_imports_as_it_is(desk):
    for kind in ("agencies", "routes", "history"):
        template = desk.open(f"/import/{kind}").follow("Download a template").response.data
        assert f"Imported {kind}" in preview(desk, kind, template).press("Import")
    assert "Example Route 2 Every Monday and Thursday Driver 1" in desk.open("/routes")


def test_a_file_too_large_for_an_ordinary_form_field_is_carried_whole(desk, api):
    noise = random.Random(1)
    rows = (f"Agency {n},10,{noise.randbytes(20_000).hex()}\n" for n in range(40))
    preview(desk, "agencies", f"Agency,Usual,Extra\n{''.join(rows)}".encode()).press("Import")
    assert len(means(api)) == 40


def test_a_missing_oversized_or_damaged_file_is_refused_by_name(desk):
    assert "Choose a file" in desk.open("/import").press("Preview").faults["file"]
    assert "20 MB" in preview(desk, "agencies", bytes(MAX_UPLOAD_BYTES + 1)).faults["file"]
    assert "damaged" in preview(desk, "agencies", AGENCIES).press("Import", previewed="AAAA")
    assert preview(desk, "agencies", b"").status == 422


def test_the_preview_asks_what_a_person_gets_where_a_sheet_counts_people(desk, api):
    page = preview(desk, "agencies", b"Figures are numbers of households\nAgency,Usual\nOak,40\n")
    assert "How much food does one person get?" in page
    page.press("Use this amount", per_person="12.5").press("Import")
    assert means(api) == {"oak": 500}


def test_an_agency_with_no_amounts_is_marked_until_it_has_an_estimate(desk, api):
    assert "Needs an estimate" in preview(desk, "agencies", b"Agency,Town\nOak,Bath").press(
        "Import"
    )
    assert "cannot go on a route yet" in desk.open("/agency/oak")
    preview(desk, "history", b"Agency,Date,Requested\nOak,2025-11-03,80").press("Import")
    assert "Needs an estimate" not in desk.open("/agencies")


def test_an_import_is_undone_from_the_list_once_later_edits_are_settled(desk, api):
    preview(desk, "agencies", AGENCIES).press("Import")
    api.add_agency("oak-shelter", fixed(90), name="Oak Shelter")
    page = desk.open("/import").follow("Past imports").press("Undo")
    assert '"Oak Shelter" was edited since: estimate' in page
    assert "Undone" in page.press("Keep these, undo the rest")
    assert means(api) == {"oak-shelter": 90}


def test_a_visit_is_removed_on_the_agencys_page_and_put_back(desk, api):
    api.add_agency("oak", fixed(80))
    preview(desk, "history", b"Agency,Date,Requested\nOak,2025-11-03,120").press("Import")
    page = desk.open("/agency/oak").press("Remove food on Mon 3 Nov 2025")
    assert api.ok("GET", "/agency/oak")["learned"] == {}
    page.follow("All past requests").press("Put back food on Mon 3 Nov 2025")
    assert api.ok("GET", "/agency/oak")["learned"]


def test_what_is_exported_from_the_page_is_already_up_to_date(desk, api):
    api.add_agency("oak", fixed(80))
    page = desk.open("/export")
    file = page.follow("CSV").response.data
    assert "0 new, 0 changed, 1 already up to date" in preview(desk, "agencies", file)
    assert "before the first" in page.press("CSV", {"from": "2025-11-30", "to": "2025-11-01"})


def test_the_preview_says_what_it_takes_the_file_for(desk):
    routes = io.BytesIO(b"Route,Agency\nNorth,Mill\n"), "routes.csv"
    assert "It is read as agencies." in desk.open("/import").press("Preview", file=routes)
