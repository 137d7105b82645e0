import math

import pytest
from scipy import stats

from policy_tables import Demand
from tests.policy_tables.routes import either


@pytest.mark.parametrize(
    "document",
    [
        {"kind": "gamma", "mean": 80, "sd": 20},
        {"kind": "normal", "mean": 10, "sd": 20, "zero_probability": 0.25},
        {"kind": "discrete", "values": [60, 0, 40], "probabilities": [0.5, 0.2, 0.3]},
        {"kind": "fixed", "amount": 12.5},
    ],
)
def test_a_distribution_comes_back_as_it_was_stated(document):
    demand = Demand.from_dict(document)
    assert demand.to_dict() == document
    assert {demand} == {Demand.from_dict(demand.to_dict())}


@pytest.mark.parametrize(
    ("demand", "reference"),
    [
        (Demand.gamma(80, 120), stats.gamma(4 / 9, scale=180)),
        (Demand.normal(10, 20), stats.truncnorm(-0.5, math.inf, 10, 20)),
        (Demand.normal(0, 5), stats.halfnorm(scale=5)),
    ],
)
def test_mean_sd_and_median_are_those_of_the_actual_distribution(demand, reference):
    expected = (reference.mean(), reference.std(), reference.median())
    assert (demand.mean, demand.sd, demand.median) == pytest.approx(expected)


def test_days_without_a_request_count_in_the_figures():
    # An exponential with mean 100, asked on three days in four: E[D²] = 0.75 × 20,000.
    demand = Demand.gamma(100, 100, zero_probability=0.25)
    expected = (75, math.sqrt(15_000 - 75**2), 100 * math.log(1.5))
    assert (demand.mean, demand.sd, demand.median) == pytest.approx(expected)
    assert Demand.gamma(100, 10, zero_probability=0.6).median == 0


def test_the_median_of_an_even_split_lies_midway():
    assert either(40, 60).median == 50
    assert either(90, 10, 20).median == 20


def test_an_sd_of_zero_is_a_fixed_request():
    assert Demand.gamma(30, 0).outcomes == Demand.normal(30, 0).outcomes == ((30, 1),)


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ({"kind": "gamma", "mean": -1, "sd": 1}, "mean cannot be negative"),
        ({"kind": "gamma", "mean": math.nan, "sd": 1}, "mean must be a number"),
        ({"kind": "gamma", "mean": "80", "sd": 1}, "mean must be a number"),
        ({"kind": "gamma", "mean": True, "sd": 1}, "mean must be a number"),
        ({"kind": "gamma", "mean": 0, "sd": 1}, "mean of 0 cannot vary"),
        ({"kind": "gamma", "mean": 80}, "needs a mean and an sd"),
        ({"kind": "normal", "mean": 5, "sd": math.inf}, "sd must be at most 1,000,000"),
        ({"kind": "normal", "mean": 5, "sd": 1, "zero_probability": 2}, "at most 1"),
        ({"kind": "fixed", "amount": 10**400}, "amount must be at most"),
        ({"kind": "discrete", "values": [1, 2], "probabilities": [0.5, 0.4]}, "sum to 0.9"),
        ({"kind": "discrete", "values": [1, 2], "probabilities": [1]}, "2 values but 1"),
        ({"kind": "discrete", "values": [], "probabilities": []}, "1 to 1,000 numbers"),
        ({"kind": "discrete", "values": [1] * 1001, "probabilities": [1]}, "not 1,001"),
        ({"kind": "discrete", "values": 5, "probabilities": [1]}, "must be a list"),
        ({"kind": "poisson", "mean": 5}, "needs a kind"),
        (None, "needs a kind"),
    ],
)
def test_a_bad_distribution_is_refused_with_its_cause(document, cause):
    with pytest.raises(ValueError, match=cause):
        Demand.from_dict(document)


@pytest.mark.parametrize("zero_probability", [0, 0.3, 1])
@pytest.mark.parametrize("sd", [0, 1, 40, 300])
def test_figures_that_need_no_quantile_are_those_of_the_table(sd, zero_probability):
    demand = Demand.gamma(80, sd, zero_probability)
    assert (demand.mean, demand.sd) == (demand.profile.mean, demand.profile.sd)
    for request in (0, 1, 19.9, 20, 80, 160, 160.1, 800):
        assert demand.is_unusual(request) == demand.profile.is_unusual(request)
