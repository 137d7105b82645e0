"""Everything a dispatcher asks about one route and load, in one call."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from policy_tables.demand import Demand
from policy_tables.donations import Donations, giving
from policy_tables.planning import Progress
from policy_tables.planning.evaluation import Comparison, Evaluation
from policy_tables.planning.information import Information, information_from
from policy_tables.planning.order import Order, best_order, cv_order
from policy_tables.planning.policies import POLICIES
from policy_tables.planning.rules import NO_RULES, OrderRules
from policy_tables.planning.thresholds import demand_threshold, supply_for_target, supply_threshold
from policy_tables.table import Table

CHART_POINTS = 41
MOST_QUICK = 7
MOST_QUICK_WITH_DONORS = 3
UNEVEN = 1.6  # as a mean CV


@dataclass(frozen=True)
class Threshold:
    """When a stop is served in full, provided that all before it were."""

    expected_supply: float  # the load on arrival, on average
    largest_full_request: float  # with that load
    supply_for_mean_request: float  # the load on arrival that meets the mean request


@dataclass(frozen=True)
class Analysis:
    demands: tuple[Demand, ...]
    supply: float
    expected_min_fill_rate: float
    policies: tuple[Evaluation, ...]
    cv_order: Order
    best_order: Order
    information: Information
    thresholds: tuple[Threshold, ...]
    target: float
    supply_for_target: float
    curve: tuple[tuple[float, float], ...]  # (load, expected lowest fill rate)
    donations: Donations = ()

    @property
    def advice(self) -> Evaluation:
        """The results of the policy that Fairstop advises drivers by."""
        return next(each for each in self.policies if each.name == "generous")

    def to_dict(self, names: Sequence[str]) -> dict[str, Any]:
        """Plain JSON, with each stop under its name. docs/model.md lists the fields."""
        if len(names) != len(self.demands):
            raise ValueError(f"There are {len(self.demands)} stops but {len(names)} names.")
        return {
            "supply": self.supply,
            "expected_min_fill_rate": self.expected_min_fill_rate,
            "stops": [
                {"name": name, "mean": demand.mean, "sd": demand.sd}
                for name, demand in zip(names, self.demands, strict=True)
            ],
            "policies": [_policy(evaluation) for evaluation in self.policies],
            "cv_order": _order(self.cv_order, names),
            "best_order": _order(self.best_order, names),
            "information": _information(self.information, names),
            "thresholds": [
                {"name": name, **asdict(threshold)}
                for name, threshold in zip(names, self.thresholds, strict=True)
            ],
            "target": self.target,
            "supply_for_target": self.supply_for_target,
            "curve": [{"supply": s, "expected_min_fill_rate": value} for s, value in self.curve],
        }


def analyse(
    demands: Sequence[Demand],
    supply: float,
    *,
    rules: OrderRules = NO_RULES,
    target: float = 0.9,
    progress: Progress | None = None,
    donations: Donations = (),
) -> Analysis:
    """Compare the policies, find the best order, and rank the phone calls.

    `progress` is called with (done, 100) whenever `done` rises. Bad input, impossible rules
    included, raises ValueError before any long work starts.
    """
    by_cv = cv_order(demands, supply, rules=rules, donations=donations)
    comparison = Comparison(demands, supply, donations=donations)
    table = comparison.table
    needed = supply_for_target(table, target)
    meter = _Meter(progress)
    evaluations = {}
    for name in POLICIES:
        evaluations[name] = comparison.evaluate(name)
        meter.part(0, 15)(len(evaluations), len(POLICIES))
    information = information_from(comparison, meter.part(15, 30))
    best = best_order(
        demands, supply, rules=rules, progress=meter.part(30, 99), donations=donations
    )
    meter.reach(100)
    return Analysis(
        demands=tuple(demands),
        supply=float(supply),
        expected_min_fill_rate=comparison.optimum,
        policies=tuple(evaluations.values()),
        cv_order=by_cv,
        best_order=best,
        information=information,
        thresholds=_thresholds(comparison, evaluations["optimal"].expected_allocations),
        target=float(target),
        supply_for_target=needed,
        curve=_chart(table, 1.1 * max(supply, needed, supply_for_target(table, 0.99))),
        donations=tuple(donations),
    )


def is_quick(demands: Sequence[Demand], *, donations: Donations = ()) -> bool:
    """Whether `analyse` takes under about half a second, whatever the load and rules."""
    if giving(donations, len(demands)):
        return len(demands) <= MOST_QUICK_WITH_DONORS
    # Wildly uneven requests make long curves and many near ties, which cost as much as a stop more.
    variability = sum(demand.sd / demand.mean for demand in demands if demand.mean)
    return len(demands) + (variability > UNEVEN * len(demands)) <= MOST_QUICK


class _Meter:
    """Joins the progress of several searches into one rising percentage."""

    def __init__(self, progress: Progress | None) -> None:
        self._progress = progress
        self._done = 0

    def part(self, start: int, end: int) -> Progress:
        return lambda done, total: self.reach(start + (end - start) * done // total)

    def reach(self, done: int) -> None:
        if self._progress and done > self._done:
            self._done = done
            self._progress(done, 100)


def _thresholds(comparison: Comparison, amounts: Sequence[float]) -> tuple[Threshold, ...]:
    def load_on_arriving(stop: int) -> float:
        given = sum(donation.mean for place, donation in comparison.donations if place < stop)
        return max(0.0, float(comparison.supply) + given - sum(amounts[:stop]))

    table, loads = comparison.table, map(load_on_arriving, range(len(amounts)))
    return tuple(
        Threshold(
            load,
            demand_threshold(table, stop, load),
            supply_threshold(table, stop, table.stops[stop].profile.mean),
        )
        for stop, load in enumerate(loads)
    )


def _chart(table: Table, most: float) -> tuple[tuple[float, float], ...]:
    loads = np.linspace(0, most or 1, CHART_POINTS).tolist()
    return tuple((load, table.expected_min_fill_rate(load)) for load in loads)


def _policy(evaluation: Evaluation) -> dict[str, Any]:
    fields = asdict(evaluation).items()
    return {name: list(value) if isinstance(value, tuple) else value for name, value in fields}


def _order(order: Order, names: Sequence[str]) -> dict[str, Any]:
    return {**asdict(order), "stops": [names[stop] for stop in order.stops], "exact": order.exact}


def _information(information: Information, names: Sequence[str]) -> dict[str, Any]:
    complete = asdict(information)
    calls = [{"name": names[call.pop("stop")], **call} for call in complete.pop("calls")]
    return {"complete": complete, "calls": calls}
