"""A phone that has not upgraded yet runs released/lookup.js, a copy of the one first released."""

import json
import random
from pathlib import Path

import pytest

from benchmarks.node import in_node
from tests.browser.driver import vectors

RELEASED = Path(__file__).parent / "released"
ADVISE = """async ([folder, text]) => {
    const { advise } = await import(`${folder}/lookup.js`);
    const { tables, advice } = JSON.parse(text);
    return JSON.stringify(advice.map(({ table, question }) => advise(tables[table], question)));
}"""


@pytest.fixture(scope="module")
def cases():
    """Questions that the released module took, about tables of today."""
    seeded = vectors.generate(3, tables=20, questions=3_000, runs=0)
    older = [case for case in seeded["advice"] if case["question"]["policy"] != "generous"]
    return seeded | {"advice": older}


def test_the_released_lookup_reads_todays_tables_and_agrees_with_the_server(cases):
    assert any(table["donors"] for table in cases["tables"])
    assert in_node(ADVISE, cases, RELEASED) == [case["expected"] for case in cases["advice"]]


def test_todays_lookup_keeps_the_released_answers_on_a_released_table():
    table = json.loads((Path(__file__).parents[2] / "released/v1/table.json").read_text())
    dice = random.Random(4)
    questions = [vectors.question(dice, table) for _ in range(1_000)]
    advice = [{"table": 0, "question": q} for q in questions if q["policy"] != "generous"]
    cases = {"tables": [table], "advice": advice}
    assert in_node(ADVISE, cases) == in_node(ADVISE, cases, RELEASED)
