import json
import runpy
from pathlib import Path

import pytest
from hypothesis import given, settings

from policy_tables import POLICIES, Demand, analyse, is_quick
from tests.policy_tables.routes import either, smooth_route
from tests.policy_tables.test_properties import amounts, routes


def test_an_analysis_names_its_stops_and_is_plain_json():
    document = analyse([either(80, 120), either(10, 90)], 130).to_dict(["Pantry", "Shelter"])
    assert json.loads(json.dumps(document)) == document
    assert document["expected_min_fill_rate"] == pytest.approx(0.6984, abs=1e-4)
    assert [policy["name"] for policy in document["policies"]] == list(POLICIES)
    assert document["best_order"]["stops"] == document["cv_order"]["stops"] == ["Shelter", "Pantry"]
    assert [call["name"] for call in document["information"]["calls"]] == ["Shelter"]
    assert document["thresholds"][0]["supply_for_mean_request"] == pytest.approx(190)
    assert document["curve"][0]["supply"] == 0
    assert document["curve"][-1]["supply"] > document["supply_for_target"] > 130


@settings(max_examples=25)
@given(routes, amounts)
def test_any_route_within_the_limits_can_be_analysed(route, supply):
    analysis = analyse(route, supply)
    json.dumps(analysis.to_dict(["stop"] * len(route)), allow_nan=False)
    assert analysis.best_order.gain >= 0
    assert all(0 <= policy.expected_min_fill_rate <= 1 for policy in analysis.policies)


@pytest.mark.parametrize("stops", [1, 8, 14])
def test_progress_only_rises_and_ends_complete(stops):
    seen = []
    analyse(*smooth_route(0, stops), progress=lambda done, total: seen.append(done / total))
    assert seen == sorted(set(seen))
    assert seen[-1] == 1


def test_ordinary_routes_are_quick_and_long_ones_are_not():
    assert is_quick([Demand.gamma(80, 20)] * 7)
    assert not is_quick([Demand.gamma(80, 240)] * 7)
    assert not is_quick([Demand.gamma(80, 20)] * 12)


def test_the_library_example_runs(capsys):
    runpy.run_path(str(Path(__file__).parents[3] / "examples/library.py"))
    assert "Best in hindsight: 86.8%" in capsys.readouterr().out  # 230 / 265
