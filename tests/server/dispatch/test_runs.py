from datetime import UTC, date, datetime, time

import pytest
from sqlalchemy import update

from records.storage import schema
from tests.sample import DAY, delivery, event, fixed, pickup

RUN = f"/route/north/run/{DAY}"
ON_PAPER = {
    "pickup..food": 130,
    "demand.a.food": 80,
    "amount.a.food": 75,
    "advised.a.food": 75,
    "skip.b": "on",
    "loss.food": 5,
}

pytestmark = pytest.mark.usefixtures("north")


def food(api):
    cargo = api.run("north")["categories"]["food"]
    return cargo["supply"], cargo["min_fill_rate"]


@pytest.fixture
def since_new_year(bank, north):
    """The routes so far were already in use on the day of these tests."""
    with bank.edit() as db:
        db.execute(update(schema.route_terms).values(since=datetime(2026, 1, 1, tzinfo=UTC)))


@pytest.mark.usefixtures("since_new_year")
def test_a_day_shows_progress_with_flagged_runs_first(desk, api):
    api.add_route("a-finished", ["a"])
    api.add_route("not-due", ["a"], schedule="FREQ=WEEKLY;BYDAY=MO")
    api.add_route("unplanned", ["a", "b"], schedule="FREQ=WEEKLY;BYDAY=MO")
    api.record("a-finished", pickup(50), delivery("a", 100, 50), event("finish"))
    api.record("unplanned", pickup(10), delivery("a", 80, 60), pickup(5))
    assert (
        "Unplanned Missed: B. A: More left the truck than was recorded on it. No driver "
        "Under way 1 missed 1 to check 1 of 2 75% North No driver Not started 0 of 2 – "
        "A-Finished No driver Finished 1 of 1 50% Last night"
    ) in desk.open(f"?date={DAY}")


def test_a_phoned_in_request_reaches_the_advice_and_the_phones_table(desk, api):
    def advice():
        return api.allocate("north", "a", 80, date=DAY)["allocation"]

    def table():
        return api.ok("GET", "/route/north/policy", date=DAY)["categories"]

    api.record("north", pickup(130))
    usual = table()
    page = desk.open(RUN).press("Note it", agency="b", demand=180)
    assert "B will ask for 180 lb of food" in page
    assert advice() == 40  # 130 × 80 / (80 + 180)
    assert table() != usual
    page.press("Withdraw B")
    assert (advice(), table()) == (75, usual)


def test_a_bad_phoned_in_request_is_refused_at_its_field(desk):
    page = desk.open(RUN).press("Note it", agency="b", demand=-4)
    assert (list(page.faults), page.fields("Note it")["agency"]) == (["demand"], ["b"])


@pytest.mark.usefixtures("since_new_year")
def test_a_stand_in_takes_one_date(desk, api):
    api.add_driver("spare")
    page = desk.open(RUN).press("Save the driver", driver="spare")
    assert "North Spare" in desk.open(f"?date={DAY}")
    assert "North No driver" in desk.open("?date=2026-03-11")
    page.press("Save the driver", driver="")
    assert "North No driver" in desk.open(f"?date={DAY}")


def test_a_run_is_typed_in_from_paper(desk, api):
    page = desk.open(RUN).follow("Type in").press("Save the run", ON_PAPER, finished="on")
    run = api.run("north")
    kinds = [each["kind"] for each in run["events"]]
    assert kinds == ["pickup", "delivery", "skip", "loss", "finish"]
    assert (food(api), run["flags"]) == ((50, 75 / 80), [])
    assert "Left over 50 lb" in page


def test_paper_sent_twice_counts_once(desk, api):
    form = desk.open(f"{RUN}/enter")
    form.press("Save the run", ON_PAPER)
    assert "more was recorded on this run" in form.press("Save the run", ON_PAPER)
    assert food(api) == (50, 75 / 80)


def test_paper_completes_what_a_dead_phone_began(desk, api):
    api.record("north", pickup(130), delivery("a", 80, 75))
    form = desk.open(f"{RUN}/enter")
    assert "demand.a.food" not in form.fields("Save the run")
    form.press("Save the run", {"demand.b.food": 60, "amount.b.food": 55})
    assert food(api) == (0, 55 / 60)


@pytest.mark.parametrize(
    ("slip", "field"), [({"amount.a.food": ""}, "amount.a.food"), ({"skip.a": "on"}, "skip.a")]
)
def test_paper_with_one_slip_saves_nothing(desk, api, slip, field):
    page = desk.open(f"{RUN}/enter").press("Save the run", ON_PAPER | slip)
    assert list(page.faults) == [field]
    assert page.fields("Save the run")["pickup..food"] == ["130"]
    assert api.run("north")["events"] == []


def test_a_correction_takes_the_place_of_a_typo_in_a_finished_run(desk, api):
    typo = delivery("a", 800, 75, advised=120)
    api.record("north", pickup(130), typo, delivery("b", 55, 55), event("finish"))
    form = desk.open(f"{RUN}/correct?event={typo['id']}")
    page = form.press("Save the correction", demand=80)
    run = api.run("north")
    assert (food(api), run["flags"]) == ((0, 75 / 80), [])
    assert "advised" not in run["events"][-1]
    assert "1 entry corrected or removed" in page
    assert form.press("Save the correction", demand=90).status == 409


def test_removing_a_corrected_entry_does_not_bring_the_typo_back(desk, api):
    api.record("north", pickup(1300, donor="A passer-by"))
    page = desk.open(RUN).follow("Correct").press("Save the correction", amount=130)
    assert "Picked up 130 lb of food from A passer-by" in page
    assert "Not started" in page.press("Remove")
    assert food(api) == (0, 1)


def test_a_run_outlives_its_route_and_its_stops(desk, api):
    api.add_agency("c", fixed(5))
    api.record("north", pickup(9, category="meat"), delivery("c", 5, 5, category="meat"))
    api.ok("DELETE", "/route/north")
    api.ok("DELETE", "/agency/c")
    page = desk.open(f"?date={DAY}").follow("North")
    assert "Gave C 5 lb of meat" in page
    assert "not on the route" in page


def test_the_paper_sheet_is_a_click_away(desk):
    assert "printout.css" in desk.open(RUN).follow("Print for the driver").html


def test_a_stop_is_listed_only_under_what_it_asks_for(desk, api):
    api.add_agency("b", {"food": fixed(50), "meat": fixed(20)})
    empty = pickup(0), pickup(0, category="meat"), event("skip", agency="a", reason="ran_out")
    api.record("north", *empty)
    meat = desk.open(RUN).text.partition(" Meat ")[2]
    assert "Received Fill rate 2 B " in meat


def test_a_shortfall_is_never_rounded_up_to_everything(desk, api):
    api.record("north", pickup(249), delivery("a", 250, 249))
    assert "A 250 249 99%" in desk.open(RUN)
    assert "Food 250 249 99%" in desk.open(f"/agency/a/statement?from={DAY}&to={DAY}")


def test_nothing_is_to_come_on_a_cancelled_run_or_a_past_day(desk, bank):
    today = desk.open(f"/route/north/run/{bank.today()}")
    assert all(words in today for words in ("To come", "worth phoning"))
    for page in (today.press("Cancel the run"), desk.open(RUN)):
        assert not any(words in page for words in ("To come", "worth phoning"))


def test_an_entrys_time_is_written_as_arrival_times_are(desk, api, bank):
    at = datetime.combine(date.fromisoformat(DAY), time(14, 5), bank.timezone)
    api.record("north", pickup(5, at=at.isoformat()))
    assert "2:05 pm" in desk.open(RUN)
