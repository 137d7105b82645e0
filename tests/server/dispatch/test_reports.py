import csv
import io
import re
from urllib.parse import urljoin

import openpyxl
import pytest

from tests.sample import DAY, delivery, event, fixed, pickup
from tests.server.dispatch.desk import visit

DATES = f"from={DAY}&to={DAY}"


def test_the_page_and_the_api_give_the_same_report(desk, api, north):
    api.record("north", pickup(130), delivery("a", 80, 75, advised=75), delivery("b", 60, 30))
    page = desk.open(f"/reports?{DATES}")
    assert "B food · 1 visit 50% 50% 30 of 60 A food · 1 visit 94% 94% 75 of 80" in page
    assert "handed over 105 lb to 2 agencies. B did worst, with 50% of its requests" in page
    assert "North food · 1 run 25 130 105 0 1 of 1" in page
    found = api.ok("GET", f"/report?{DATES}")
    assert [total["fill_rate"] for total in found["agencies"]] == [0.5, 75 / 80]
    assert (found["from"], found["runs"], found["replay"]["replayed"]) == (DAY, 1, 1)
    theirs = api.get(f"/report.csv?{DATES}&table=donors")
    assert desk.client.get(f"/dispatch/reports/donors.csv?{DATES}").data == theirs.content
    assert theirs.headers["Content-Disposition"].endswith(f"fairstop-{DAY}-to-{DAY}-donors.csv")


def test_requests_of_nothing_divide_by_nothing(desk, api):
    api.add_route("north", {"a": fixed(0), "b": fixed(0)})
    api.record("north", pickup(0), delivery("a", 0, 0, advised=0), event("skip", agency="b"))
    page = desk.open(f"/reports?{DATES}")
    assert "B 0 visits · skipped on 1 Never served – 0 of 0 A food · 1 visit 100% 100%" in page
    assert "Fairstop's advice 100.0%" in page
    assert api.get(f"/report.xlsx?{DATES}").status_code == 200


def test_a_run_with_only_a_pickup_has_a_report(desk, api, north):
    api.record("north", pickup(10))
    assert "Worst fill rate – Advice followed –" in desk.open(f"/reports?{DATES}")


def test_bad_dates_are_refused_by_name(desk, api):
    backwards = f"from={DAY}&to=2026-01-01"
    assert "before the first" in desk.open(f"/reports?{backwards}").faults["to"]
    assert "YYYY-MM-DD" in desk.open("/reports?from=soon").faults["from"]
    assert api.get(f"/report?{backwards}").json()["errors"][0]["field"] == "to"
    assert api.get(f"/report.csv?to={DAY}").json()["errors"][0]["field"] == "from"
    assert "No runs on these dates" in desk.open("/reports")


@pytest.fixture(params=["=1+1", '<b>x</b>"><b>'])
def name(request, api, bank):
    """A food bank in which everything that can be named has this name."""
    name, place = request.param, {"address": request.param, "notes": request.param}
    api.ok("PUT", "/driver/van", {"name": name})
    api.ok("PUT", "/donor/d", {"name": name, **place})
    api.ok("POST", "/token", {"role": "driver", "driver": "van", "label": name})
    api.ok("POST", "/token", {"role": "dispatcher", "label": name})
    api.add_agency("a", fixed(10), name=name, **place)
    schedule = "FREQ=YEARLY;BYMONTH=1;BYMONTHDAY=1;UNTIL=20200101"
    api.add_route("north", ["a"], name=name, driver="van", donors=["d"], schedule=schedule)
    api.ok("PUT", f"/route/north/run/{bank.today()}/call/a", {"demand": 9})
    day = pickup(5, donor="d"), pickup(5, donor=name), delivery("a", 10, 10) | {"id": name}
    api.record("north", *day, day=bank.today())
    return name


def test_a_name_stays_text_on_every_page(desk, bank, name):
    other_day = re.compile(rf"(?!{bank.today()})\d{{4}}-\d\d-\d\d")
    waiting, pages = ["/dispatch"], {}
    while waiting:
        url = waiting.pop()
        kind = other_day.sub("day", url)  # Pages that link to the next day have no end.
        if kind not in pages and not any(
            part in url for part in ("date=", "xlsx", "/export/", "#")
        ):
            page = pages[kind] = visit(desk.client, url)
            waiting += [urljoin(url, href) for href, _ in page.links]
    sheet = io.BytesIO(f"Agency\tUsual\t{name}\n{name}\t5\t{name}\n".encode())
    pages["preview"] = desk.open("/import").press("Preview", file=(sheet, name))
    pages["code"] = desk.open("/driver/van").press("Show a QR code", label=name)
    pages["saved"] = desk.open("/donor/d").press("Save")
    pages["refused"] = desk.open("/donor/d").press("Archive")

    assert sum(name in page for page in pages.values()) > 20
    assert [url for url, page in pages.items() if page.status not in (200, 409)] == []
    markup = [url for url, page in pages.items() if "<b>x" in page.html and page.is_html]
    assert markup == []


def test_a_name_stays_text_in_every_export(desk, name):
    book = openpyxl.load_workbook(
        io.BytesIO(desk.client.get("/dispatch/reports/workbook.xlsx").data)
    )
    for table in ("agencies", "routes", "donors"):
        cell = book[table.title()]["A2"]
        assert (cell.value, cell.data_type) == (name, "s")
        text = desk.client.get(f"/dispatch/reports/{table}.csv").data.decode("utf-8-sig")
        _, first, *_ = csv.reader(io.StringIO(text))
        assert first[0] == ("'=1+1" if name == "=1+1" else name)
