"""Rerun the paper's study, and print its figures beside ours."""

import argparse
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.report import Row, report
from benchmarks.study import allocation, figures, information, sequencing
from benchmarks.study.scenarios import SIZES, routes

MOST_SECONDS = 120


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.study", description=__doc__)
    parser.add_argument(
        "--plots",
        type=Path,
        metavar="FOLDER",
        help="where to draw the figures (default: a new temporary folder)",
    )
    folder = parser.parse_args().plots or Path(tempfile.mkdtemp(prefix="fairstop-study-"))
    start = time.perf_counter()

    print("Comparing policies, orders and calls. This takes about a minute.", file=sys.stderr)
    gaps = list(allocation.measure(route for size in SIZES for route in routes(size)))
    orders = [list(sequencing.measure(size)) for size in sequencing.SIZES]
    calls = list(information.measure(routes(information.SIZE)))
    figures.draw(folder, gaps, calls)
    exhibits = [
        allocation.table_2(gaps),
        allocation.tables_3_and_8(gaps),
        sequencing.table_4(orders),
        sequencing.table_5(orders),
        information.section_7(calls),
        information.table_6(calls),
        allocation.table_7(gaps),
        figures.thresholds(),
    ]
    for exhibit in exhibits:
        print(exhibit.markdown(), end="\n\n")
    print(f"Figures 3, 4 and 7 are drawn in {folder}.\n")

    seconds = time.perf_counter() - start
    measure = f"all {len(gaps):,} scenarios"
    figure = f"{seconds:.0f} s ({time.process_time():.0f} s of CPU)"
    duration = Row(measure, figure, f"≤ {MOST_SECONDS} s", seconds <= MOST_SECONDS)
    return report([*(row for exhibit in exhibits for row in exhibit.checks()), duration])


if __name__ == "__main__":
    sys.exit(main())
