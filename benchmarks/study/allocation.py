"""Tables 2, 3, 7 and 8: each policy against the optimum."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from benchmarks.study import paper
from benchmarks.study.comparison import Exhibit, Line
from benchmarks.study.scenarios import NODE_SETS, SIZES, Route
from policy_tables.planning.evaluation import Comparison
from policy_tables.planning.paths import Paths

LABELS = {
    "tnd": "TND",
    "priority_mean": "priority by mean",
    "priority_median": "priority by median",
    "sharing_mean": "sharing by mean",
    "sharing_median": "sharing by median",
    "proportional": "projected proportional",
    "give_all": "give all",
}
ALLOWED = {
    "tnd": 0.6,
    "priority_mean": 0.6,
    "priority_median": 2.2,
    "sharing_mean": 0.6,
    "sharing_median": 2.2,
}


class Result(NamedTuple):
    """One scenario, in percentage points."""

    size: int
    node_set: str
    gaps: dict[str, float]
    extra_waste: float


def measure(routes: Iterable[Route]) -> Iterator[Result]:
    for seed, route in enumerate(routes):
        paths = Paths.of(route.demands, seed=seed)
        for supply in route.supplies:
            comparison = Comparison(route.demands, supply, paths)
            of = {policy: comparison.evaluate(policy) for policy in ("optimal", *LABELS)}
            gaps = {p: 100 * (comparison.optimum - of[p].expected_min_fill_rate) for p in LABELS}
            extra_waste = of["optimal"].expected_waste - of["give_all"].expected_waste
            yield Result(len(route.demands), route.node_set, gaps, 100 * extra_waste / supply)


def by_size(
    results: Sequence[Result], policy: str, summary: Callable[[list[float]], float]
) -> list[float]:
    return [summary([r.gaps[policy] for r in results if r.size == size]) for size in SIZES]


def table_2(results: Sequence[Result]) -> Exhibit:
    lines = []
    for policy in (*paper.MEAN_GAP, "proportional"):
        mean, largest = by_size(results, policy, fmean), by_size(results, policy, max)
        lines += [
            Line(f"{LABELS[policy]}, mean", paper.MEAN_GAP.get(policy), mean, ALLOWED.get(policy)),
            Line(f"{LABELS[policy]}, largest", paper.LARGEST_GAP.get(policy), largest),
        ]
    return Exhibit("Table 2: gap to the optimum, by number of stops", SIZES, lines)


def tables_3_and_8(results: Sequence[Result]) -> Exhibit:
    """Every size of route counts alike, as in the paper, though two stops have fewer scenarios."""
    sets = [[result for result in results if result.node_set == name] for name in NODE_SETS]
    lines = []
    for policy, (mean, largest, close) in paper.BY_NODE_SET.items():
        means = [fmean(by_size(each, policy, fmean)) for each in sets]
        maxima = [max(by_size(each, policy, max)) for each in sets]
        shares = [fmean(by_size(each, policy, _percent_within_2)) for each in sets]
        lines += [
            Line(f"{LABELS[policy]}, mean", mean, means),
            Line(f"{LABELS[policy]}, largest", largest, maxima),
            Line(f"{LABELS[policy]}, % within 2", close, shares, decimals=0),
        ]
    return Exhibit("Tables 3 and 8: gap to the optimum, by node set", NODE_SETS, lines)


def _percent_within_2(gaps: list[float]) -> float:
    return 100 * fmean(gap <= 2 for gap in gaps)


def table_7(results: Sequence[Result]) -> Exhibit:
    waste = [fmean(r.extra_waste for r in results if r.size == size) for size in SIZES]
    lines = [
        Line("give all, mean gap", paper.GIVE_ALL_GAP, by_size(results, "give_all", fmean), 1.0),
        Line("extra waste of the optimum", paper.EXTRA_WASTE, waste, 0.6),
    ]
    return Exhibit("Table 7: fairness against waste, by number of stops", SIZES, lines)
