"""Where the app's advice comes from, in Chromium."""

import pytest

from policy_tables import Demand
from tests.browser.driver.test_replan import fixed, table_of

ASK = """async ([table, questions]) => {
    const { adviceFor } = await import("/static/driver/adviser.js");
    return Promise.all(questions.map((question) => adviceFor(table, question).catch(String)));
}"""
QUESTION = {"agency": "a", "demand": 100, "supply": 200, "policy": "generous"}
BACKWARDS = {"remaining": ["c", "b"]}


@pytest.fixture
def page(new_phone, network):
    page = new_phone(service_workers="block").page
    page.goto(f"{network.url}/driver")
    return page


def ask(page, table, *changes):
    return page.evaluate(ASK, [table, [QUESTION | change for change in changes]])


def sources(answers):
    return [(answer["source"], answer["allocation"]) for answer in answers]


def test_the_table_answers_until_the_day_departs_from_it(page):
    table = table_of(fixed(100, 100, 200), [(0, Demand.fixed(100))])
    no_donor = {"remaining_donors": []}
    unchanged = [{}, {"known_demands": {"c": 200, "gone": 5}}, {"remaining_donors": ["unknown"]}]
    answers = ask(page, table, *(no_donor | change for change in unchanged))
    assert (sources(answers), page.workers) == ([("table", 50)] * 3, [])

    answers = ask(page, table, {}, no_donor | BACKWARDS, no_donor | {"known_demands": {"c": 600}})
    assert sources(answers) == [("phone", 75), ("phone", 50), ("phone", 25)]
    assert len(page.workers) == 1
    assert answers[0]["outlook"] == pytest.approx(
        {"stops": 2, "need": 300, "donors": 1, "donations": 100, "share": 0.75}
    )


def test_only_a_table_without_distributions_falls_back_on_tnd(page):
    table = table_of(fixed(100, 100, 200))
    for stop in table["categories"]["food"]["stops"]:
        del stop["distribution"]
    planned, backwards = ask(page, table, {}, BACKWARDS)
    assert sources([planned, backwards]) == [("table", 50), ("tnd", 50)]
    assert backwards["outlook"]["share"] is None


@pytest.mark.parametrize(
    "browser_lacks",
    [
        "delete window.Worker",
        "window.Worker = class extends Worker { constructor(url) { super(url); } }",
    ],
    ids=["workers", "module workers"],
)
def test_an_older_browser_solves_on_its_own_thread(page, browser_lacks):
    page.evaluate(f"() => {{ {browser_lacks}; }}")
    answers = ask(page, table_of(fixed(100, 100, 200)), BACKWARDS, {"remaining": ["c"]})
    assert sources(answers) == [("phone", 50), ("phone", 67)]


def test_a_bad_question_is_refused_and_the_next_is_answered(page):
    error, answer = ask(page, table_of(fixed(100, 100, 200)), {"remaining": ["z"]}, BACKWARDS)
    assert error == "RangeError: 'z' is not a stop in this table."
    assert sources([answer]) == [("phone", 50)]
