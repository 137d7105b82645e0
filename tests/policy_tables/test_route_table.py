import gzip
import json
import math
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from policy_tables import Demand, RouteTable, solve
from tests.policy_tables.routes import PAPER, document_of, either, listed_route, smooth_route

ROOT = Path(__file__).parents[2]


def places(node):
    """Every (container, key) in a document."""
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def test_the_documented_example_is_what_fairstop_writes():
    page = (ROOT / "docs/table-format.md").read_text(encoding="utf-8")
    example = json.loads(re.search(r"```json(.*?)```", page, re.DOTALL)[1])
    table = RouteTable("north", 1, "lb", 1, ("pantry", "shelter"), {"food": solve(PAPER)})
    assert table.to_dict() == example


@pytest.mark.parametrize("route", [listed_route(3)[0], smooth_route(3, 7)[0]])
def test_a_table_is_the_same_however_often_it_is_solved_or_read(route):
    document = document_of(solve(route))
    assert json.dumps(document_of(solve(route))) == json.dumps(document)
    assert RouteTable.from_dict(document).to_dict() == document
    assert RouteTable.from_dict(document) == RouteTable.from_dict(document)


@pytest.mark.parametrize("cv", [0.2, 0.5, 1, 1.5, 2])
def test_seven_gamma_stops_download_in_five_kilobytes(cv):
    route = [Demand.gamma(mean, mean * cv) for mean in (200.2, 314.6, 79.5, 170.7, 53, 411, 122)]
    assert len(gzip.compress(json.dumps(document_of(solve(route))).encode(), 6)) <= 5000


@pytest.mark.parametrize("cv", [0.2, 0.5, 1])
def test_seven_stops_that_are_sometimes_closed_download_with_a_donor_in_six_kilobytes(cv):
    route = [Demand.gamma(mean, mean * cv, 0.2) for mean in (200.2, 314.6, 79.5, 171, 53, 411, 122)]
    donations = {"food": {"grocer": Demand.gamma(400, 160)}}
    table = RouteTable(
        "north", 1, "lb", 1, tuple("abcdefg"), {"food": solve(route)}, {"grocer": "c"}, donations
    )
    assert len(gzip.compress(json.dumps(table.to_dict()).encode(), 6)) <= 6000


def with_a_donor():
    donations = {"food": {"grocer": Demand.gamma(40, 10, 0.1)}}
    donors = {"grocer": "a", "bakery": "a"}
    return RouteTable("north", 1, "lb", 1, ("a", "b"), {"food": solve(PAPER)}, donors, donations)


def test_donors_and_distributions_are_read_back_as_they_were_written():
    written = with_a_donor()
    read = RouteTable.from_dict(json.loads(json.dumps(written.to_dict())))
    assert list(read.donors.items()) == [("grocer", "a"), ("bakery", "a")]
    assert read.donations == written.donations
    assert list(read.categories["food"].demands) == PAPER


def test_a_table_from_before_distributions_is_read_without_them():
    table = RouteTable.from_dict(json.loads((ROOT / "tests/released/v1/table.json").read_text()))
    assert (table.donors, table.donations, table.categories["food"].demands) == ({}, {}, None)
    assert "distribution" not in json.dumps(table.to_dict())


def test_a_donor_placed_after_a_stranger_is_refused():
    document = with_a_donor().to_dict()
    document["donors"][1]["after"] = "z"
    with pytest.raises(ValueError, match=r"donors\[1\].after must be one of the stops"):
        RouteTable.from_dict(document)


def test_a_long_list_is_shortened_and_keeps_its_mean_spread_and_zeros():
    dice = random.Random(0)
    demand = either(*[0] * 100, *(dice.lognormvariate(4, 1) for _ in range(900)))
    written = document_of(solve([demand]))["categories"]["food"]["stops"][0]["distribution"]
    short = Demand.from_dict(written)
    assert len(short.values) <= 24
    assert short.outcomes[0] == pytest.approx((0, 0.1))
    assert short.mean == pytest.approx(demand.mean, rel=1e-3)
    assert short.sd == pytest.approx(demand.sd, rel=0.01)


def test_reading_and_using_a_table_never_loads_numba():
    script = """
import json, sys
from policy_tables import RouteTable
table = RouteTable.from_dict(json.load(sys.stdin)).categories["food"]
print(table.advise(0, supply=130, min_fill_rate=1, demand=80).allocation, "numba" in sys.modules)
"""
    document = json.dumps(document_of(solve(PAPER)))
    output = subprocess.check_output(
        [sys.executable, "-c", script], input=document, text=True, cwd=ROOT
    )
    assert output.split() == ["75.0", "False"]


def test_a_newer_format_is_refused_and_a_new_field_is_ignored():
    document = document_of(solve(PAPER))
    assert RouteTable.from_dict({**document, "colour": "red"}).version == 3
    with pytest.raises(ValueError, match="has format 2"):
        RouteTable.from_dict({"format": 2})


@pytest.mark.parametrize(
    ("curve", "cause"),
    [
        ({"x": [0, 60, 50], "y": [1, 2, 3]}, r"stops\[0\].reserve.x must never fall"),
        ({"x": [0, math.nan, 50], "y": [1, 2, 3]}, "reserve.x must never fall"),
        ({"x": [5], "y": [1]}, "must start at 0"),
        ({"x": [0, 1], "y": [1]}, "as many x as y"),
        ({"x": [0]}, "reserve.y is missing"),
        ([], "reserve must be an object"),
    ],
)
def test_a_damaged_table_is_refused_with_the_place(curve, cause):
    document = document_of(solve(PAPER))
    document["categories"]["food"]["stops"][0]["reserve"] = curve
    with pytest.raises(ValueError, match=cause):
        RouteTable.from_dict(document)


@given(st.data(), st.sampled_from([None, True, -1, 0, 10**400, math.nan, "x", [], {}, [[]], ...]))
def test_any_damage_is_either_refused_or_harmless(data, junk):
    document = with_a_donor().to_dict()
    container, key = data.draw(st.sampled_from(list(places(document))))
    if junk is ...:
        del container[key]
    else:
        container[key] = junk
    try:
        tables = RouteTable.from_dict(document).categories.values()
    except ValueError:
        return
    for table in tables:
        for policy in ("optimal", "generous", "tnd"):
            advice = table.advise(0, supply=130, min_fill_rate=1, demand=80, policy=policy)
            assert 0 <= advice.allocation <= 80
