"""What `generous` and counting on a donor are worth: `python -m benchmarks.generous [SHEET]`.

The sites are made up, unless a sheet of agencies is given. They form routes of seven in row order,
with loads of 0.6, 0.8 and 1 times the mean demand, and also one long route at 0.8. All policies are
driven through the same seeded days, unrounded. A closed stop asks for nothing, with no warning.
Avoidable waste is what is left beyond the load less all the requests.
"""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import numpy as np

from benchmarks.report import Row, report
from policy_tables import Demand, solve
from policy_tables.planning.driving import drive, fill_rates, hindsight_fill_rate
from policy_tables.planning.paths import Paths
from policy_tables.planning.policies import make_policy
from records.limits import MAX_STOPS
from records.sheets import read_agencies

STOPS = 7
LOADS = (0.6, 0.8, 1.0)
CLOSED = 3  # the fourth stop
BEFORE_DONOR = 2  # the third

Route = Sequence[Demand]


class Outcome(NamedTuple):
    """In percent: the waste is of the load."""

    lowest: float
    waste: float


def made_up_sites() -> list[Demand]:
    dice = np.random.default_rng(0)
    means, cvs = dice.uniform(20, 300, 70).tolist(), dice.uniform(0.1, 0.45, 70).tolist()
    return [Demand.gamma(mean, mean * cv) for mean, cv in zip(means, cvs, strict=True)]


def sites_in(sheet: Path) -> list[Demand]:
    """Each agency's demand in the first of its categories."""
    agencies = read_agencies(sheet.read_bytes())
    return [agency.demand[min(agency.demand)] for agency in agencies if agency.demand]


def outcome(policy: str, route: Route, load: float, paths: Paths, closed: int | None) -> Outcome:
    supply, requests = load * sum(demand.mean for demand in route), paths.requests.copy()
    if closed is not None:
        requests[closed] = 0
    amounts = drive(make_policy(policy, route, supply), supply, requests)
    waste = np.minimum(supply, requests.sum(axis=0)) - amounts.sum(axis=0)
    lowest = fill_rates(amounts, requests).min(axis=0)
    return Outcome(100 * paths.mean(lowest), 100 * paths.mean(waste) / supply)


def compare(
    title: str,
    routes: Sequence[Route],
    loads: Sequence[float],
    least_cut: float,
    closed: int | None = None,
) -> list[Row]:
    days = [(route, Paths.of(route, seed=seed)) for seed, route in enumerate(routes)]

    def mean(policy: str) -> Outcome:
        outcomes = [outcome(policy, r, load, paths, closed) for r, paths in days for load in loads]
        return Outcome(*map(fmean, zip(*outcomes, strict=True)))

    optimal, generous = mean("optimal"), mean("generous")
    cut = 1 - generous.waste / optimal.waste if optimal.waste > 0 else 0.0
    return [
        Row(
            f"{title}: lowest fill rate",
            f"{optimal.lowest:.2f}% to {generous.lowest:.2f}%",
            "≤ 0.1 points less",
            optimal.lowest - generous.lowest <= 0.1,
        ),
        Row(
            f"{title}: avoidable waste",
            f"{optimal.waste:.2f}% to {generous.waste:.2f}%, {cut:.0%} less",
            f"≥ {least_cut:.0%} less",
            cut >= least_cut,
        ),
    ]


def with_a_donor(route: Route) -> tuple[float, float, float, float]:
    """Lowest fill rates when half of a load of 0.8 comes from a donor with a CV of 0.4."""
    half = 0.4 * sum(demand.mean for demand in route)
    donations = [(BEFORE_DONOR, Demand.gamma(half, 0.4 * half))]
    paths = Paths.of(route, donations=donations)

    def earned(policy: str, *, counting: bool) -> float:
        made = make_policy(policy, route, half, donations if counting else ())
        amounts = drive(made, half, paths.requests, paths.pickups)
        return paths.mean(fill_rates(amounts, paths.requests).min(axis=0))

    return (
        earned("optimal", counting=False),
        earned("generous", counting=True),
        solve(route, donations).expected_min_fill_rate(half),
        paths.mean(hindsight_fill_rate(half, paths.requests, paths.pickups)),
    )


def donor_rows(routes: Sequence[Route]) -> list[Row]:
    measures = ("ignored", "counted on, generous", "as the solver states it", "in hindsight")
    figures = map(fmean, zip(*map(with_a_donor, routes), strict=True))
    return [
        Row(f"a donor {measure}: lowest fill rate", f"{figure:.1%}")
        for measure, figure in zip(measures, figures, strict=True)
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sheet", nargs="?", type=Path)
    sheet = parser.parse_args().sheet
    if sheet and not sheet.is_file():
        parser.error(f"There is no file {sheet}.")
    sites = sites_in(sheet) if sheet else made_up_sites()
    if len(sites) < STOPS:
        parser.error(f"The sheet needs at least {STOPS} agencies with an estimate.")
    routes = [sites[start : start + STOPS] for start in range(0, len(sites) - STOPS + 1, STOPS)]
    longest = sites[:MAX_STOPS]
    return report(
        [
            *compare(f"routes of {STOPS}", routes, LOADS, 0.2),
            *compare("fourth stop closed", routes, LOADS, 0.4, CLOSED),
            *compare(f"one route of {len(longest)}", [longest], [0.8], 0.2),
            *donor_rows(routes),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
