"""Tables 4 and 5: the CV order against the best order."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from benchmarks.study import paper
from benchmarks.study.comparison import Exhibit, Line
from benchmarks.study.scenarios import routes
from policy_tables import best_order, cv_order, evaluate

SIZES = range(2, 7)
LABELS = {"best": "best order", "cv": "CV order", "optimal": "optimal", "tnd": "TND"}
TIE = 0.02  # in points: what the search cannot tell apart

Gaps = dict[tuple[str, str], float]  # by order and policy, to the best order's optimum, in points


def measure(size: int) -> Iterator[Gaps]:
    for route in routes(size):
        if route.sequence != "rising":
            continue
        for supply in route.supplies:
            best, by_cv = best_order(route.demands, supply), cv_order(route.demands, supply)
            values = {("cv", "optimal"): by_cv.expected_min_fill_rate}
            for name, order in (("best", best), ("cv", by_cv)):
                tnd = evaluate([route.demands[stop] for stop in order.stops], supply, ["tnd"])
                values[name, "tnd"] = tnd["tnd"].expected_min_fill_rate
            yield {key: 100 * (best.expected_min_fill_rate - v) for key, v in values.items()}


def table_4(by_size: Sequence[Sequence[Gaps]]) -> Exhibit:
    gaps = [[result["cv", "optimal"] for result in results] for results in by_size]

    def share(most: float) -> list[float]:
        return [100 * fmean(gap <= most for gap in each) for each in gaps]

    lines = [
        Line("CV order, % best", paper.CV_ORDER_IS_BEST, share(TIE), decimals=0),
        Line("CV order, % within 1", paper.CV_ORDER_WITHIN_A_POINT, share(1), decimals=0),
        Line("CV order, largest gap", paper.CV_ORDER_LARGEST_GAP, list(map(max, gaps)), 0.2),
    ]
    return Exhibit("Table 4: the CV order, by number of stops", SIZES, lines)


def table_5(by_size: Sequence[Sequence[Gaps]]) -> Exhibit:
    lines = []
    for (order, policy), (mean, largest) in paper.COMBINED.items():
        gaps = [[result[order, policy] for result in results] for results in by_size]
        label = f"{LABELS[order]}, {LABELS[policy]}"
        lines += [
            Line(f"{label}, mean", mean, list(map(fmean, gaps))),
            Line(f"{label}, largest", largest, list(map(max, gaps))),
        ]
    return Exhibit("Table 5: order and policy together, by number of stops", SIZES, lines)
