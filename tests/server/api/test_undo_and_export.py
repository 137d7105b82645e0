import io

import openpyxl

from tests.sample import fixed

VISIT = b"Agency,Date,Requested\noak,2025-11-03,120"


def post(api, kind, content, **params):
    return api.post(f"/import/{kind}", content=content, params=params).json()


def test_an_import_has_an_id_that_lists_and_undoes_it(api):
    assert post(api, "agencies", b"Agency,Usual\nOak,80", dry_run=True)["id"] is None
    done = post(api, "agencies", b"Agency,Usual\nOak,80", filename="spring.csv")
    [listed] = api.ok("GET", "/import")["items"]
    assert (listed["id"], listed["filename"], listed["undone_at"]) == (
        done["id"],
        "spring.csv",
        None,
    )
    assert api.ok("DELETE", f"/import/{done['id']}")["undone_at"]
    assert api.get("/agency/oak").status_code == 404
    assert api.delete("/import/unknown").status_code == 404


def test_a_later_edit_is_a_conflict_until_the_caller_chooses(api):
    done = post(api, "agencies", b"Agency,Usual\nOak,80")
    api.add_agency("oak", fixed(90))
    refusal = api.delete(f"/import/{done['id']}")
    assert refusal.status_code == 409
    assert '"Oak" was edited since: estimate' in refusal.json()["detail"]
    assert len(api.ok("DELETE", f"/import/{done['id']}", later_edits="keep")["kept"]) == 1
    assert api.ok("GET", "/agency/oak")["demand"]["food"]["mean"] == 90


def test_an_agency_with_no_estimate_can_be_edited_but_no_route_takes_it(api):
    post(api, "agencies", b"Agency,Town\nOak,Exampleton")
    oak = api.ok("PUT", "/agency/oak", api.ok("GET", "/agency/oak") | {"phone": "555-0100"})
    assert (oak["needs_estimate"], oak["demand"]) == (True, {})
    refusal = api.put("/route/north", json={"name": "North", "stops": ["oak"]})
    assert "Oak needs an estimate" in refusal.json()["detail"]
    assert not api.add_agency("oak", fixed(90))["needs_estimate"]
    assert api.put("/agency/oak", json={"name": "Oak", "demand": {}}).status_code == 422


def test_an_amount_per_person_turns_people_into_food(api):
    reply = post(api, "agencies", b"Agency,Households\nOak,40", per_person=12.5)
    assert (reply["counts_people"], reply["preview"][0]["mean"]) == (True, 500)


def test_a_visit_is_removed_and_put_back(api):
    api.add_agency("oak", fixed(80))
    post(api, "history", VISIT)
    api.ok("DELETE", "/agency/oak/history/2025-11-03")
    assert api.ok("GET", "/agency/oak")["learned"] == {}
    visit = {"date": "2025-11-03", "category": "food", "amount": 120, "source": "sheet"}
    assert api.ok("GET", "/agency/oak/history")["items"] == [visit | {"removed": True}]
    api.ok("POST", "/agency/oak/history/2025-11-03/restore", category="food")
    assert api.ok("GET", "/agency/oak")["learned"]["food"]["mean"] == 90.5  # (2.8 × 80 + 120) / 3.8
    assert api.delete("/agency/oak/history/2025-11-04").status_code == 404


def test_an_export_holds_the_dates_that_were_asked_for(api):
    api.add_agency("oak", fixed(80))
    post(api, "history", VISIT + b"\noak,2025-12-01,70")
    file = api.get("/export.xlsx", params={"kind": "history", "to": "2025-11-30"})
    [_, row] = openpyxl.load_workbook(io.BytesIO(file.content)).active.values
    assert (row[1], f"{row[2]:%F}", row[4]) == ("Oak", "2025-11-03", 120)
    backwards = {"kind": "entries", "from": "2025-11-30", "to": "2025-11-01"}
    assert api.get("/export.csv", params=backwards).status_code == 422
