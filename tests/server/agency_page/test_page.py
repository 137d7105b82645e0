import re
from datetime import timedelta

import pytest

from records.languages import local_date
from tests import sample
from tests.sample import delivery, event, gamma, pickup

WEEK = timedelta(weeks=1)
SEND = "Send the request"


def test_the_page_shows_the_next_visit_with_the_usual_request_and_no_other_agency(open_page, today):
    page = open_page()
    assert f"Next visit {local_date(today)}" in page
    assert page.fields(SEND)["amount.food"] == ["200"]
    assert "alder" not in page.html.lower()
    assert "<script" not in page.html


def test_opening_the_page_changes_nothing(open_page, link, bank):
    before = sample.everything(bank)
    page = open_page(f"{link}?action=close&done=close")
    assert sample.everything(bank) == before
    assert "Set-Cookie" not in page.response.headers


def test_a_tab_left_open_since_last_week_thanks_nobody_for_this_week(open_page, link):
    assert "We have your request" not in open_page(f"{link}?done=state")


def test_an_answer_is_kept_and_can_be_changed(open_page, roll_call):
    page = open_page().press(SEND, {"amount.food": "260"})
    assert "We have your request" in page
    assert page.fields(SEND)["amount.food"] == ["260"]
    page.press(SEND, {"amount.food": "250,5"})
    assert [each["stated"] for each in roll_call()["answers"]] == [250.5]


def test_an_unusual_figure_is_taken_only_when_it_is_sent_again(open_page, roll_call):
    page = open_page().press(SEND, {"amount.food": "2000"})
    assert "2,000 lb is far from your usual 200" in page
    page = page.press(SEND, {"amount.food": "3000"})
    assert roll_call()["answers"] == []
    page.press(SEND)
    assert roll_call()["answers"][0]["stated"] == 3000


def test_one_bad_figure_stores_none_and_keeps_what_was_typed(api, open_page, roll_call):
    api.add_agency("birch", {"food": gamma(200, 80), "meat": gamma(20, 5)})
    page = open_page().press(SEND, {"amount.food": "210", "amount.meat": "lots"})
    assert page.status == 422
    assert page.fields(SEND)["amount.food"] == ["210"]
    assert roll_call()["answers"] == []


def test_a_closed_day_drops_the_stop_and_can_be_taken_back(api, open_page, today):
    page = open_page().press("We are closed that day")
    assert api.run("north", today)["remaining"] == ["alder"]
    assert f"Next visit {local_date(today + WEEK)}" in page
    assert f"Next visit {local_date(today)}" in page.press("We are open after all")
    assert api.run("north", today)["remaining"] == ["alder", "birch"]


def test_a_dispatchers_closure_cannot_be_taken_back(app, api, link, open_page, today):
    api.ok("POST", "/agency/birch/closure", {"from": str(today), "to": str(today)})
    app.test_client().post(link, data={"action": "reopen", "date": str(today)})
    page = open_page()
    assert "open after all" not in page
    assert f"Next visit {local_date(today + WEEK)}" in page


@pytest.mark.parametrize("button", [SEND, "We are closed that day"])
def test_an_answer_after_the_truck_has_been_is_refused_kindly(api, bank, open_page, today, button):
    page = open_page()
    api.record("north", pickup(300), delivery("birch", 200, 150), day=today)
    before = sample.everything(bank)
    page = page.press(button)
    assert page.status == 409
    assert "Thank you, but the truck has already been" in page
    assert sample.everything(bank) == before


def test_a_moved_run_takes_the_answer_and_the_visit_along(
    api, open_page, roll_call, today, tomorrow
):
    stale = open_page().press(SEND, {"amount.food": "260"})
    api.ok("POST", f"/route/north/run/{today}/move", {"to": str(tomorrow)})
    assert f"Next visit {local_date(tomorrow)}" in open_page()
    assert roll_call(tomorrow)["answers"][0]["stated"] == 260
    assert "no longer planned" in stale.press(SEND)


def test_a_holiday_is_no_visit_and_a_stop_for_one_date_is(api, open_page, today, tomorrow):
    api.ok("PUT", f"/holiday/{today}", {"name": "Feast"})
    api.add_route("south", ["alder"], schedule=f"DTSTART:{tomorrow:%Y%m%d}\nRRULE:FREQ=WEEKLY")
    api.ok("PUT", f"/route/south/run/{tomorrow}/stop/birch", {"after": "alder"})
    page = open_page()
    assert f"Next visit {local_date(tomorrow)}" in page
    assert f"Also coming {local_date(today + WEEK)}" in page
    assert local_date(today) not in page


def test_a_route_with_no_schedule_promises_no_day(api, open_page):
    api.add_route("north", ["alder", "birch"])
    page = open_page()
    assert "This truck has no fixed day" in page
    assert "Next visit" not in page


def test_an_agency_cannot_answer_for_a_run_that_is_not_its_own(api, open_page, today):
    api.add_route("south", ["alder"])
    assert open_page().press(SEND, route="south").status == 409
    assert api.ok("GET", f"/route/south/run/{today}/stated")["answers"] == []


def test_past_deliveries_show_the_share_and_a_day_that_it_went_without(api, open_page, today):
    served = pickup(300), delivery("alder", 77, 77), delivery("birch", 200, 150)
    api.record("north", *served, day=today - 2 * WEEK)
    api.record("north", pickup(90), delivery("alder", 90, 90), event("finish"), day=today - WEEK)
    page = open_page()
    assert f"{local_date(today - WEEK, 'long')} None: the truck had run out. 0%" in page
    assert "150 of 200 lb 75%" in page
    assert "77" not in page


def test_only_the_latest_twelve_visits_are_listed(api, open_page, today):
    for weeks in range(1, 15):
        api.record("north", pickup(99), delivery("birch", 99, weeks), day=today - weeks * WEEK)
    assert re.findall(r"(\d+) of 99", open_page().text) == [str(n) for n in range(1, 13)]


def test_the_time_is_the_timetables_to_a_quarter_of_an_hour(api, open_page):
    here = {"latitude": 42.15, "longitude": -76.83}
    api.ok("PUT", "/food-bank", {"name": "Food Bank", **here})
    api.add_agency("alder", gamma(100, 40), stop_minutes=40, **here)
    api.add_agency("birch", gamma(200, 80), **here)
    assert "Estimated arrival: 8:45 AM" in open_page()  # out at 8:00, and 40 minutes at Alder


def test_a_phoned_in_request_is_shown_in_place_of_the_field(api, open_page, today):
    api.ok("PUT", f"/route/north/run/{today}/call/birch", {"demand": 180})
    page = open_page()
    assert "You told us 180 lb by phone" in page
    assert SEND not in page


def test_the_page_speaks_the_phones_language_and_keeps_a_switch(open_page):
    assert "Próxima visita" in open_page(headers={"Accept-Language": "es-MX"})
    assert "Recibimos su pedido" in open_page().follow("Español").press("Enviar el pedido")


def test_an_opt_out_outlasts_an_edit_that_does_not_name_it(api, desk, open_page):
    api.add_agency("birch", gamma(200, 80), email="birch@example.org", language="es")
    page = open_page().press("Stop the reminders")
    api.add_agency("birch", gamma(210, 80))
    desk.open("/agency/birch/edit").press("Save")
    agency = api.ok("GET", "/agency/birch")
    assert [agency[name] for name in ("email", "language", "reminders")] == [
        "birch@example.org",
        "es",
        False,
    ]
    page.press("Send me reminders")
    assert api.ok("GET", "/agency/birch")["reminders"]


@pytest.mark.parametrize(
    "email", ["a@example.org\n", "a@example.org?cc=b@example.org", "a@example.org, b@example.org"]
)
def test_an_agency_has_one_plain_address(api, email):
    body = {"name": "A", "demand": {"food": gamma(1, 1)}, "email": email}
    assert api.put("/agency/a", json=body).status_code == 422
