import pytest

from benchmarks.generous import outcome, with_a_donor
from policy_tables import Demand
from policy_tables.planning.paths import Paths


def test_waste_is_avoidable_only_if_somebody_asked_for_the_food():
    route = [Demand.fixed(100)] * 4
    paths = Paths.of(route)
    # Of a load of 200, the first three get 50 each, and the 50 kept for the fourth goes home.
    assert outcome("optimal", route, 0.5, paths, closed=3) == pytest.approx((50, 25))
    assert outcome("optimal", route, 2, paths, closed=3) == pytest.approx((100, 0))


def test_ignoring_a_donor_spreads_the_first_load_over_every_stop():
    ignored, counted_on, stated, hindsight = with_a_donor([Demand.fixed(100)] * 7)
    assert ignored == pytest.approx(0.4)
    assert ignored + 0.25 < counted_on < hindsight
    assert stated == pytest.approx(counted_on, abs=0.003)
