"""Section 7 and Table 6: what knowing requests in advance is worth, on six stops."""

from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from benchmarks.study import paper
from benchmarks.study.comparison import Exhibit, Line
from benchmarks.study.scenarios import SEQUENCES, Route
from policy_tables import value_of_information

SIZE = 6
SETS_THAT_VARY = {"mean": "EFGHIJ", "CV": "ABCDIJ"}


class Result(NamedTuple):
    """One scenario, in percentage points."""

    route: Route
    uninformed: float
    complete_gain: float
    call_gains: dict[int, float]

    def share(self, stop: int) -> float:
        return 100 * self.call_gains[stop] / self.complete_gain


def measure(routes: Iterable[Route]) -> Iterator[Result]:
    for route in routes:
        for supply in route.supplies:
            known = value_of_information(route.demands, supply)
            yield Result(
                route,
                100 * (known.expected_min_fill_rate - known.gain),
                100 * known.gain,
                {call.stop: 100 * call.gain for call in known.calls},
            )


def section_7(results: Sequence[Result]) -> Exhibit:
    gains = [result.complete_gain for result in results]
    theirs, last = paper.COMPLETE_INFORMATION, SIZE - 1
    lines = [
        Line("complete information, mean gain", [theirs["mean"]], [fmean(gains)], 0.6),
        Line("complete information, largest gain", [theirs["largest"]], [max(gains)], 0.6),
        Line(
            "calling the last stop, % of that gain",
            [paper.LAST_STOP_SHARE],
            [fmean(result.share(last) for result in results)],
            decimals=0,
        ),
        Line(
            "calling the last stop, largest gain",
            [paper.LAST_STOP_LARGEST_GAIN],
            [max(result.call_gains[last] for result in results)],
        ),
    ]
    return Exhibit("Section 7: the value of information", ["six stops"], lines)


def table_6(results: Sequence[Result]) -> Exhibit:
    lines = []
    for (extreme, trait), theirs in paper.CALL_SHARE.items():
        relevant = [r for r in results if r.route.node_set in SETS_THAT_VARY[trait]]
        ours = [
            fmean(
                r.share(_extreme_stop(r.route, extreme, trait))
                for r in relevant
                if r.route.sequence == sequence
            )
            for sequence in SEQUENCES
        ]
        lines.append(Line(f"{extreme} {trait}", theirs, ours))
    return Exhibit("Table 6: % of complete information's gain from one call", SEQUENCES, lines)


def _extreme_stop(route: Route, extreme: str, trait: str) -> int:
    """The first stop is passed over, since calling it is worth nothing."""
    sizes = [d.mean if trait == "mean" else d.sd / d.mean for d in route.demands]
    return (max if extreme == "highest" else min)(range(1, SIZE), key=sizes.__getitem__)
