from statistics import fmean

import pytest

from benchmarks.study import allocation, paper, sequencing
from benchmarks.study.comparison import Exhibit, Line
from benchmarks.study.scenarios import SEQUENCES, SIZES, ranks, routes


def test_the_study_has_the_papers_1350_scenarios():
    assert sum(len(route.supplies) for size in SIZES for route in routes(size)) == 1350


def test_the_five_sequences_have_the_shapes_that_the_paper_describes():
    assert [ranks(sequence, 5) for sequence in SEQUENCES] == [
        [0, 1, 2, 3, 4],
        [4, 3, 2, 1, 0],
        [1, 3, 4, 2, 0],
        [3, 1, 0, 2, 4],
        [0, 4, 1, 3, 2],
    ]


def test_two_stops_reproduce_the_first_row_of_tables_2_4_and_7():
    results = list(allocation.measure(routes(2)))
    for policy, allowed in allocation.ALLOWED.items():
        gap = fmean(result.gaps[policy] for result in results)
        assert gap == pytest.approx(paper.MEAN_GAP[policy][0], abs=allowed)
    waste = fmean(result.extra_waste for result in results)
    assert waste == pytest.approx(paper.EXTRA_WASTE[0], abs=0.6)
    largest = max(gaps["cv", "optimal"] for gaps in sequencing.measure(2))
    assert largest == pytest.approx(paper.CV_ORDER_LARGEST_GAP[0], abs=0.2)


def test_one_figure_too_far_from_the_paper_misses_the_whole_row():
    exhibit = Exhibit("Table", [2, 3], [Line("TND", (0.6, 0.7), (0.6, 1.4), allowed=0.6)])
    assert "0.7 / 1.4" in exhibit.markdown()
    assert [row.met for row in exhibit.checks()] == [False]
