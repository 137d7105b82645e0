"""JavaScript and Python give the same bits: in Chromium, and in the Node that Playwright ships."""

import json
from collections import Counter

import pytest

from benchmarks import node
from policy_tables import Demand, RouteTable, solve
from tests.browser.driver import vectors

ANSWER = """async ([folder, text]) => {
    const { advise } = await import(`${folder}/lookup.js`);
    const { fold } = await import(`${folder}/fold.js`);
    const { tables, advice, runs } = JSON.parse(text);
    const ask = ({ table, question }) => {
        try { return advise(tables[table], question); } catch (error) { return String(error); }
    };
    const totals = (cargo) => ({
        supply: cargo.supply, picked_up: cargo.pickedUp, delivered: cargo.delivered,
        lost: cargo.lost, min_fill_rate: cargo.minFillRate, advice_fill_rate: cargo.adviceFillRate,
        went_without: [...cargo.wentWithout],
    });
    const state = ({ stops, events, donors, asks_for }) => {
        const { standing, categories, remaining, remainingDonors, finished } =
            fold(stops, events, donors, asks_for && ((stop) => asks_for[stop]));
        return {
            standing: standing.map((event) => event.id),
            remaining, remaining_donors: remainingDonors, finished,
            categories: Object.fromEntries([...categories].map(([name, of]) => [name, totals(of)])),
        };
    };
    return JSON.stringify({ advice: advice.map(ask), runs: runs.map(state) });
}"""


def in_node(cases):
    return node.in_node(ANSWER, cases)


@pytest.fixture
def in_chromium(new_phone, network):
    page = new_phone().page
    page.goto(f"{network.url}/driver")
    return lambda cases: json.loads(page.evaluate(ANSWER, ["/static/driver", json.dumps(cases)]))


@pytest.fixture(scope="module")
def seeded():
    return vectors.generate(2, tables=60, questions=10_000, runs=1_000)


def disagreements(cases, answers):
    return [
        (case, answer)
        for part in ("advice", "runs")
        for case, answer in zip(cases[part], answers[part], strict=True)
        if answer != case["expected"]
    ][:3]


def test_node_agrees_on_ten_thousand_questions_and_a_thousand_runs(seeded):
    assert disagreements(seeded, in_node(seeded)) == []


def test_chromium_agrees_on_ten_thousand_questions_and_a_thousand_runs(in_chromium, seeded):
    assert disagreements(seeded, in_chromium(seeded)) == []


def test_the_seeded_questions_round_both_ways_under_each_policy(seeded):
    answers = [case["expected"] for case in seeded["advice"]]
    ways = Counter(
        (answer["policy"], answer["allocation"] > answer["exact_allocation"])
        for answer in answers
        if answer["allocation"] != answer["exact_allocation"]
    )
    assert len(ways) == 6
    assert min(ways.values()) > 200


def test_the_seeded_questions_often_leave_room_to_be_generous(seeded):
    generous = [case for case in seeded["advice"] if case["expected"]["policy"] == "generous"]
    asked = [case | {"question": case["question"] | {"policy": "optimal"}} for case in generous]
    optimal = vectors.answered(seeded | {"advice": asked, "runs": []})["advice"]
    more = [
        a["expected"]["allocation"] > b["expected"]["allocation"]
        for a, b in zip(generous, optimal, strict=True)
    ]
    assert sum(more) > 100


def test_in_many_seeded_runs_someone_goes_without_and_in_many_nobody_does(seeded):
    cargoes = [cargo for run in seeded["runs"] for cargo in run["expected"]["categories"].values()]
    counts = Counter(bool(cargo["went_without"]) for cargo in cargoes)
    assert min(counts[True], counts[False]) > 100


def test_given_only_stops_and_events_the_fold_counts_a_starved_stop_as_nothing():
    delivery = {"kind": "delivery", "category": "food", "demand": 100, "amount": 100}
    day = [
        {"id": "1", "kind": "pickup", "category": "food", "amount": 200},
        {"id": "2", "agency": "a"} | delivery,
        {"id": "3", "agency": "b"} | delivery,
    ]
    skip = {"id": "4", "kind": "skip", "agency": "c"}
    endings = [[], [skip | {"reason": "closed"}], [skip], [{"id": "4", "kind": "finish"}]]
    runs = [{"stops": ["a", "b", "c"], "events": day + ending} for ending in endings]
    folded = [run["categories"]["food"] for run in in_node({"advice": [], "runs": runs})["runs"]]
    assert [cargo["min_fill_rate"] for cargo in folded] == [1, 1, 0, 0]
    assert [cargo["advice_fill_rate"] for cargo in folded] == [1, 1, 1, 1]


def test_the_published_vectors_hold_in_both_languages():
    published = json.loads(vectors.PUBLISHED.read_text())
    assert vectors.answered(published) == published
    assert disagreements(published, in_node(published)) == []


@pytest.fixture(scope="module")
def figure_2():
    table = solve([Demand.discrete([80, 120], [0.5, 0.5]), Demand.discrete([40, 60], [0.5, 0.5])])
    return RouteTable("north", 1, "lb", 1, ("a", "b"), {"food": table}).to_dict()


def answers(table, *changes):
    questions = [{"agency": "a", "demand": 80, "supply": 130} | change for change in changes]
    advice = [{"table": 0, "question": question} for question in questions]
    return in_node({"tables": [table], "advice": advice, "runs": []})["advice"]


def test_the_lookup_gives_the_papers_amounts(figure_2):
    assert [found["allocation"] for found in answers(figure_2, {}, {"demand": 120})] == [75, 87]


def test_the_lookup_names_what_it_cannot_answer(figure_2):
    mistakes = {
        "demand must": {"demand": "80"},
        "supply must": {"supply": -1},
        "min_fill_rate must": {"min_fill_rate": 1.5},
        "policy must": {"policy": "best"},
        "category must": {"category": "meat"},
        "'z' is not a stop": {"remaining": ["z"]},
    }
    for words, error in zip(mistakes, answers(figure_2, *mistakes.values()), strict=True):
        assert error.startswith(f"RangeError: {words}")
    assert answers(figure_2 | {"format": 2}, {}) == ["RangeError: The table has format 2, not 1."]
