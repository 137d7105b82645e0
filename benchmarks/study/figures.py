"""Figures 3, 4 and 7, and Table 2 as a chart."""

from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

import numpy as np
from matplotlib.figure import Figure

from benchmarks.study import allocation, information, paper
from benchmarks.study.comparison import Exhibit, Line
from benchmarks.study.scenarios import SEQUENCES, SIZES
from policy_tables import Demand, Table, demand_threshold, solve, supply_threshold

REQUESTS = np.linspace(13, 103, 91).tolist()
LOADS = np.linspace(10, 250, 121).tolist()


def two_stops() -> Table:
    return solve([Demand.normal(60, 18)] * 2)


def thresholds() -> Exhibit:
    table = two_stops()
    request, load = demand_threshold(table, 0, 100), supply_threshold(table, 0, 60)
    lines = [
        Line(
            "largest request met in full at a load of 100",
            [paper.DEMAND_THRESHOLD_AT_100],
            [request],
        ),
        Line("least load that meets a request of 60", [paper.SUPPLY_THRESHOLD_AT_60], [load]),
    ]
    return Exhibit("Figure 4: the thresholds", ["two stops"], lines)


def draw(
    folder: Path, gaps: Sequence[allocation.Result], calls: Sequence[information.Result]
) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    figures = {
        "gaps": _gaps(gaps),
        "figure-3": _figure_3(),
        "figure-4": _figure_4(),
        "figure-7": _figure_7(calls),
    }
    for name, figure in figures.items():
        figure.savefig(folder / f"study-{name}.png", dpi=90, metadata={"Software": None})


def _gaps(results: Sequence[allocation.Result]) -> Figure:
    figure = Figure((8, 4.5), layout="constrained")
    axes = figure.subplots()
    for policy, theirs in {**paper.MEAN_GAP, "give_all": paper.GIVE_ALL_GAP}.items():
        ours = allocation.by_size(results, policy, fmean)
        (line,) = axes.plot(SIZES, ours, label=allocation.LABELS[policy])
        axes.plot(SIZES, theirs, "o", color=line.get_color())
    axes.set(xlabel="stops", ylabel="mean gap to the optimum, points", ylim=0)
    axes.set_title("Lines: Fairstop. Dots: the paper.")
    figure.legend(loc="outside right center", frameon=False)
    return figure


def _figure_3() -> Figure:
    table, figure = two_stops(), Figure((7, 5), layout="constrained")
    amounts = [[table.allocate(0, load, 1, request) for request in REQUESTS] for load in LOADS]
    axes = figure.add_subplot(projection="3d", azim=-130, elev=24)
    axes.plot_surface(*np.meshgrid(REQUESTS, LOADS), np.array(amounts), cmap="viridis")
    axes.set(xlabel="request", ylabel="load", zlabel="optimal allocation")
    axes.set_box_aspect(None, zoom=0.9)
    return figure


def _figure_4() -> Figure:
    table, figure = two_stops(), Figure((8, 3.5), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    left.plot(REQUESTS, [table.allocate(0, 100, 1, request) for request in REQUESTS])
    left.axvline(demand_threshold(table, 0, 100), linestyle=":", color="grey")
    left.set(title="At a load of 100", xlabel="request", ylabel="optimal allocation", ylim=(0, 65))
    right.plot(LOADS, [table.allocate(0, load, 1, 60) for load in LOADS])
    right.axvline(supply_threshold(table, 0, 60), linestyle=":", color="grey")
    right.set(title="For a request of 60", xlabel="load")
    return figure


def _figure_7(results: Sequence[information.Result]) -> Figure:
    figure = Figure((8, 4.5), layout="constrained")
    axes, stops = figure.subplots(), range(1, information.SIZE)
    for sequence in SEQUENCES:
        some = [r for r in results if r.route.sequence == sequence and r.route.node_set <= "E"]
        gains = [
            0,
            *(fmean(r.call_gains[stop] for r in some) for stop in stops),
            fmean(r.complete_gain for r in some),
        ]
        labels = ["none", *(f"stop {stop + 1}" for stop in stops), "all"]
        axes.plot(labels, np.add(gains, fmean(r.uninformed for r in some)), "o-", label=sequence)
    axes.set(xlabel="requests known in advance", ylabel="expected lowest fill rate, %")
    figure.legend(loc="outside right center", frameon=False)
    return figure
