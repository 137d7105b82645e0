import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from policy_tables import Demand
from records.learning.fit import fit, typos

ESTIMATE = Demand.gamma(80, 20)
STEADY = [70, 95, 80, 60, 100, 85, 75, 90, 65, 80]


def test_with_no_visits_the_estimate_stands():
    assert fit([], ESTIMATE) is ESTIMATE


def test_one_visit_moves_the_estimate_only_part_of_the_way():
    # The estimate weighs 3 × 0.933 = 2.799 against the visit's 1.
    # Mean: (2.799 × 80 + 120) / 3.799. Variance: (2.799 × 6,800 + 14,400) / 3.799 − mean².
    assert fit([120], ESTIMATE) == Demand.gamma(90.5, 24.6)


def test_recent_visits_weigh_more():
    rising = [60] * 10 + [120] * 10
    assert fit(rising, ESTIMATE).mean > 95 > 85 > fit(rising[::-1], ESTIMATE).mean


def test_a_long_history_outweighs_a_poor_estimate():
    chance = random.Random(1)
    fits = [fit([chance.gammavariate(16, 12.5) for _ in range(60)], ESTIMATE) for _ in range(200)]
    assert sum(each.mean for each in fits) / 200 == pytest.approx(200, rel=0.02)
    assert sum(each.sd for each in fits) / 200 == pytest.approx(50, rel=0.05)


def test_true_zeros_are_kept_apart_from_the_size_of_a_request():
    fitted = fit([80, 0] * 20, ESTIMATE)
    assert fitted.zero_probability == pytest.approx(0.5, abs=0.02)
    assert fitted.stated_mean == 80


@pytest.mark.parametrize("typo", [800, 8, 1_000_000])
@pytest.mark.parametrize("place", [0, 5, 10])
def test_one_typo_changes_nothing(typo, place):
    requests = [*STEADY[:place], typo, *STEADY[place:]]
    assert typos(requests, ESTIMATE) == {place}
    assert fit(requests, ESTIMATE) == fit(STEADY, ESTIMATE)


def test_a_typo_at_the_very_first_visit_changes_nothing():
    assert fit([800], ESTIMATE) == ESTIMATE


def test_a_jump_that_lasts_is_believed():
    assert typos([*STEADY, 400, 420], ESTIMATE) == {10, 11}
    assert typos([*STEADY, 400, 420, 380], ESTIMATE) == set()


def test_an_agency_that_never_asks_is_fitted_as_nothing():
    assert fit([0, 0], Demand.fixed(0)).mean == 0


@given(
    st.lists(st.floats(0, 1_000_000), max_size=60),
    st.sampled_from(
        [
            ESTIMATE,
            Demand.fixed(0),
            Demand.gamma(5, 1, zero_probability=1),
            Demand.normal(1_000_000, 1_000_000),
            Demand.discrete([0, 50], [0.5, 0.5]),
        ]
    ),
)
def test_a_fit_never_exceeds_all_that_it_was_given(requests, estimate):
    assert 0 <= fit(requests, estimate).mean <= 1.01 * max([estimate.mean, *requests])
