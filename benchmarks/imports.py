"""Importing history: time grows in step with the rows, and memory stays bounded.

    python -m benchmarks.imports

Each import runs in a fresh process on a fresh SQLite database, so the peak memory is its own.
The made-up file has 500 weekly visits for each agency, in date order, as a dispatcher keeps it.
"""

import multiprocessing
import random
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from sqlalchemy import Connection

from benchmarks.report import Row, report
from benchmarks.timing import timed
from records.food_bank import FoodBank
from records.imports import import_sheet, undo_import
from records.learning import refit

SMALL, LARGE = 50_000, 500_000
VISITS = 500
REPEATS = 3


class Figures(NamedTuple):
    seconds: float
    longest_lock: float
    megabytes: float
    seconds_again: float
    seconds_to_refit: float
    seconds_to_undo: float


class _TimedBank(FoodBank):
    longest_lock = 0.0

    @contextmanager
    def write(self, *locks: str, **options: Any) -> Iterator[Connection]:
        started = time.perf_counter()
        with super().write(*locks, **options) as db:
            yield db
        self.longest_lock = max(self.longest_lock, time.perf_counter() - started)


def write_history(path: Path, rows: int) -> None:
    chance = random.Random(rows)
    last = datetime.now(UTC).date()
    with path.open("w") as file:
        file.write("Date,Agency,Requested (lb)\n")
        for weeks_ago in range(VISITS, 0, -1):
            day = last - timedelta(weeks=weeks_ago)
            for number in range(rows // VISITS):
                amount = chance.gammavariate(16, 5 + number % 20)
                file.write(f"{day:%m/%d/%Y},Example Pantry {number},{amount:.1f}\n")


def measure(history: Path, rows: int) -> Figures:
    numbers = range(rows // VISITS)
    agencies = "Agency,Mean,SD\n" + "".join(f"Example Pantry {n},200,50\n" for n in numbers)
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(_TimedBank(f"sqlite:///{folder}/bank.db")) as bank,
    ):
        import_sheet(bank, "agencies", agencies.encode())
        bank.longest_lock = 0

        done = []

        def take() -> None:
            done.append(import_sheet(bank, "history", history.read_bytes()))
            assert done[-1].created + done[-1].unchanged == rows

        seconds, seconds_again = timed(take), timed(take)
        to_refit = timed(lambda: refit.refit(bank, [f"example-pantry-{n}" for n in numbers]))
        longest_lock = bank.longest_lock
        to_undo = timed(lambda: undo_import(bank, str(done[0].id)))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Figures(seconds, longest_lock, megabytes, seconds_again, to_refit, to_undo)


def main() -> int:
    runs: dict[int, list[Figures]] = {SMALL: [], LARGE: []}
    fresh = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1)
    with tempfile.TemporaryDirectory() as folder, fresh:
        for rows in runs:
            write_history(Path(folder, f"{rows}.csv"), rows)
        for rows in [*runs] * REPEATS:
            runs[rows].append(fresh.submit(measure, Path(folder, f"{rows}.csv"), rows).result())
    small, large = (Figures(*map(median, zip(*each, strict=True))) for each in runs.values())
    ratio = large.seconds / small.seconds
    peak = max(each.megabytes for each in runs[LARGE])
    return report(
        [
            Row(f"import of {SMALL:,} rows", f"{small.seconds:.2f} s"),
            Row(f"import of {LARGE:,} rows", f"{large.seconds:.2f} s"),
            Row("ratio", f"{ratio:.1f}×", "at most 12×", ratio <= 12),
            Row("peak memory of the process", f"{peak:.0f} MB", "at most 500 MB", peak <= 500),
            Row("longest write transaction", f"{large.longest_lock:.2f} s"),
            Row("the same file again", f"{large.seconds_again:.2f} s"),
            Row("undoing it", f"{large.seconds_to_undo:.2f} s"),
            Row(
                f"refit of {LARGE // VISITS:,} agencies, nothing new",
                f"{large.seconds_to_refit:.2f} s",
            ),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
