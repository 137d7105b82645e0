import random

import pytest

from policy_tables import Demand
from records.learning.trust import Outcome, counted, learn

USUAL = Demand.gamma(200, 80)
ASKED = [120, 290, 180, 310, 90, 230, 160, 250, 140, 230]


def after(statements, stated, asked=ASKED):
    outcomes = [Outcome(*pair, 200) for pair in zip(statements, asked, strict=False)]
    return counted(stated, USUAL, learn(outcomes))


def test_a_first_statement_is_a_gamma_around_it_with_a_cv_of_a_tenth():
    assert after([], 300).to_dict() == {"kind": "gamma", "mean": 300, "sd": 30}


def test_true_statements_earn_a_narrower_spread_but_are_never_exact():
    assert after(ASKED, 300).mean == pytest.approx(300)
    assert 0 < after(ASKED, 300).sd < 15


def test_three_visits_take_away_most_of_an_overstatement():
    assert after([1.5 * asked for asked in ASKED[:3]], 300).mean == pytest.approx(200, rel=0.08)


def test_an_agency_that_begins_to_overstate_loses_most_of_the_gain_within_four_visits():
    statements = ASKED + [2 * asked for asked in ASKED[:4]]
    assert after(statements, 400, ASKED * 2).mean < 270


def test_statements_that_foretell_nothing_leave_the_usual_request():
    assert after([400 - asked for asked in ASKED], 350) is USUAL


def test_sending_back_the_usual_figure_claims_no_certainty():
    assert after([200] * 10, 200).sd == pytest.approx(75, rel=0.15)


def test_one_slip_does_not_ruin_a_good_record():
    assert after([10 * ASKED[0], *ASKED[1:]], 200).mean == pytest.approx(200, rel=0.1)


def test_any_record_gives_a_distribution():
    dice = random.Random(0)
    figures = [0, 0, 0.01, 1, 200, 1e6]
    for _ in range(300):
        outcomes = [Outcome(*dice.choices(figures, k=3)) for _ in range(dice.randrange(5))]
        trust = learn(outcomes)
        assert 0 <= trust.weight <= 1
        assert counted(dice.choice(figures), Demand.fixed(dice.choice(figures)), trust).mean >= 0


def test_an_agency_that_has_only_sent_back_the_usual_is_believed_when_it_says_more():
    assert after([200] * 10, 350, [asked + 15 for asked in ASKED]).mean == pytest.approx(350)
