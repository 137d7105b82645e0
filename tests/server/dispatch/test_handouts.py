import pytest

from records.reports import receipt_wording, replay_job
from tests.sample import delivery, event, fixed, pickup

DATES = "from=2026-01-01&to=2099-01-01"


@pytest.fixture
def winter(api):
    """January has 120 + 50 handed over, February nothing, and March 70, which leaves b without."""
    api.ok("PUT", "/food-bank", {"name": "Valley Food Bank", "address": "1 Depot Road"})
    for donor in ("grocer", "farm"):
        api.ok("PUT", f"/donor/{donor}", {"name": donor.title(), "address": "2 Market Street"})
    api.add_route("north", {"a": fixed(100), "b": fixed(100)})
    typo = pickup(1000, donor="grocer")
    load = typo, pickup(100.5, donor="grocer", replaces=typo["id"]), pickup(19.5, donor="farm")
    visits = delivery("a", 100, 60), delivery("b", 100, 60, received_by="Sam")
    meat = pickup(50, donor="grocer", category="meat"), delivery("a", 50, 50, category="meat")
    api.record("north", *load, *visits, *meat, day="2026-01-05")
    api.record("north", pickup(70, donor="grocer"), delivery("a", 100, 70), day="2026-03-02")
    api.record("north", pickup(999, donor="grocer"), delivery("a", 9, 9), day="2062-03-02")


def test_receipts_statements_and_the_boards_page_add_up_to_the_report(api, winter):
    report = api.ok("GET", f"/report?{DATES}")
    receipts = {d: api.ok("GET", f"/donor/{d}/receipt?{DATES}") for d in ("grocer", "farm")}
    assert receipts["grocer"]["by_category"] == {"food": 170.5, "meat": 50}
    for total in report["donors"]:
        assert receipts[total["donor"]]["by_category"][total["category"]] == total["amount"]
    picked_up = sum(total["picked_up"] for total in report["routes"])
    assert sum(gift["amount"] for each in receipts.values() for gift in each["gifts"]) == 240
    assert sum(each["total"] for each in receipts.values()) == picked_up == 240

    for agency, received in (("a", 180), ("b", 60)):
        statement = api.ok("GET", f"/agency/{agency}/statement?{DATES}")
        assert statement["totals"] == [t for t in report["agencies"] if t["agency"] == agency]
        assert sum(line["received"] for line in statement["lines"]) == received

    board = api.ok("GET", f"/report/board?{DATES}")
    assert board["delivered"] == sum(total["delivered"] for total in report["routes"]) == 240
    assert [month["delivered"] for month in board["months"]] == [170, 0, 70]
    assert (board["meals"], board["agencies_served"], board["stops_without"]) == (200, 2, 1)
    assert board["replay"] == report["replay"]


def test_a_receipt_says_who_gave_what_and_when_and_that_nothing_was_returned(desk, api, winter):
    page = desk.open(f"/reports?{DATES}").follow("Grocer")
    assert "Valley Food Bank 1 Depot Road" in page
    assert "Grocer 2 Market Street Thank you for 220.5 lb of food, given on 2 days" in page
    assert "5 Jan 2026 100.5 lb food, 50 lb meat 2 Mar 2026 70 lb food" in page
    assert "no goods or services in return" in page
    assert "220.5 lb" in api.get(f"/donor/grocer/receipt.html?{DATES}").text


def test_the_wording_can_be_rewritten_stays_text_and_can_be_brought_back(desk, api, winter):
    receipt = desk.open("/donor/grocer").follow("Receipt").press("Show", {"from": "2026-01-01"})
    form = receipt.follow("Edit the wording")
    page = form.press("Save", text="<b>Thanks</b> {{ 7 * 7 }}")
    assert "<b>Thanks</b> {{ 7 * 7 }}" in page
    assert "<b>" not in page.html + api.get(f"/donor/grocer/receipt.html?{DATES}").text
    assert "Someone else saved this" in form.press("Save", text="Mine")
    assert api.ok("PUT", "/receipt-wording", {"text": " "})["text"] == receipt_wording.STANDARD


def test_a_statement_owns_up_to_a_stop_without_food_and_names_no_other_agency(desk, api, winter):
    api.add_agency("a", fixed(100), name="Another Pantry")
    api.record("north", pickup(5), event("skip", agency="b", reason="closed"), day="2026-03-09")
    page = desk.open("/agency/b").follow("Statement").press("Show", {"from": "2026-01-01"})
    assert "Food 200* 60 30%" in page
    assert "5 Jan 2026 Food 100 60 60% Received by Sam" in page
    assert "2 Mar 2026 Food 100* 0 0% The truck had run out 9 Mar 2026 Closed" in page
    assert "Another Pantry" not in page


def test_the_boards_page_sets_fairness_beside_first_come_first_served(desk, api, winter):
    page = desk.open(f"/reports?{DATES}").follow("For the board")
    assert "Food handed over 240 lb Meals 200 Agencies served 2" in page
    # The three loads had 60%, 100% and 0%. First come would have had 20%, 100% and 0%.
    assert "got 53% of what it asked for. First come, first served would have given 40%" in page
    assert "got 53%" in api.get(f"/report/board.html?{DATES}").text


@pytest.mark.parametrize(("unit", "meals"), [("kg", 441), ("Pounds", 200), ("cases", None)])
def test_meals_are_counted_only_from_a_weight(desk, api, bank, winter, unit, meals):
    bank.relabel(unit)
    assert api.ok("GET", f"/report/board?{DATES}")["meals"] == meals
    assert ("There is no count of meals" in desk.open(f"/reports/board?{DATES}")) == (not meals)


def test_a_long_replay_shows_its_progress_and_then_its_figures(desk, winter, work, monkeypatch):
    monkeypatch.setattr(replay_job, "QUICK_VISITS", 0)
    page = desk.open(f"/reports?{DATES}")
    assert "B did worst, with 30% of its requests for food met. 1 stop went without." in page
    assert "60 of 200 (100 estimated)" in page
    assert "Waiting for a worker" in page
    assert "Left out, because the date has not come: 1 run." in page
    progress = page.html.partition('data-from="/dispatch')[2].partition('"')[0]
    assert "Waiting for a worker" in desk.open(progress)
    work()
    assert desk.open(progress).text == ""
    assert "What really happened 53.3%" in desk.open(f"/reports?{DATES}")


def test_the_wrong_dates_or_the_wrong_donor_get_a_clear_answer(desk, api, north):
    api.ok("PUT", "/donor/d", {"name": "Grocer"})
    page = desk.open("/donor/d/receipt")
    assert "No pickup from this donor" in page
    assert "needs your food bank's name and address" in page
    assert "before the first" in page.press("Show", to="2001-01-01").faults["to"]
    assert "No run is recorded" in desk.open("/reports/board")
    assert "No stop at this agency" in desk.open("/agency/a/statement")
    assert desk.open("/donor/nobody/receipt").status == 404
    assert api.get(f"/agency/nobody/statement?{DATES}").status_code == 404
