"""What a report costs as its range grows: `python -m benchmarks.reports`.

A SQLite food bank holds five years of 30 daily routes. Totals are timed in turn with a bare read of
the same events, in CPU time. No worker runs, so the replay falls to the request that waits for it.
"""

import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path
from statistics import median

from sqlalchemy import select

from benchmarks import past
from benchmarks.report import Row, report
from benchmarks.timing import timed
from records import reports
from records.food_bank import FoodBank
from records.storage import schema
from server.app import create_app
from server.settings import Settings
from tests.sample import Api, admit_admin

MONTH, YEAR, FIVE_YEARS = 30, 365, 1826
ROUNDS = 3
MOST_RATIO = 5
MOST_GROWTH = 2


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(data_dir=Path(folder))
        with closing(settings.open_bank()) as bank:
            past.drive(bank, past.set_up(bank), FIVE_YEARS)
            admit_admin(bank)
            rows = _against_reading(bank, "a year", YEAR, ROUNDS)
            rows += _against_reading(bank, "five years", FIVE_YEARS, 1)
            rows += _memory(bank)
            with closing(Api.in_process(create_app(settings, bank))) as api:
                rows += _replays(bank, api)
    return report(rows)


def _dates(bank: FoodBank, days: int) -> tuple[date, date]:
    return bank.today() - timedelta(days=days - 1), bank.today()


def _cpu_seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def _read(bank: FoodBank, first: date, last: date) -> int:
    """Fetch each event's row, and keep none."""
    with bank.snapshot() as db:
        rows = db.execute(select(schema.events).where(schema.events.c.date.between(first, last)))
        return sum(1 for _ in rows)


def _against_reading(bank: FoodBank, span: str, days: int, rounds: int) -> list[Row]:
    dates = _dates(bank, days)
    events = _read(bank, *dates)
    works = (lambda: _read(bank, *dates), lambda: reports.report(bank, *dates))
    times = [[_cpu_seconds(work) for work in works] for _ in range(rounds)]
    reading, totals = map(median, zip(*times, strict=True))
    ratio = totals / reading
    return [
        Row(f"totals for {span} ({events:,} events)", f"{totals:.2f} s; reading, {reading:.2f} s"),
        Row("totals ÷ reading", f"{ratio:.1f}×", f"at most {MOST_RATIO}×", ratio <= MOST_RATIO),
    ]


def _memory(bank: FoodBank) -> list[Row]:
    """Python's own peak. The list of stops not served is part of the answer, and does grow."""
    peaks = []
    for days in (MONTH, YEAR):
        tracemalloc.start()
        reports.report(bank, *_dates(bank, days))
        peaks.append(tracemalloc.get_traced_memory()[1] / 2**20)
        tracemalloc.stop()
    month, year = peaks
    figure = f"{year / month:.1f}× ({year:.1f} MB and {month:.1f} MB)"
    verdict = f"at most {MOST_GROWTH}×", year / month <= MOST_GROWTH
    return [Row("memory for a year ÷ for a month", figure, *verdict)]


def _replays(bank: FoodBank, api: Api) -> list[Row]:
    first, last = _dates(bank, YEAR)
    path, answers = f"/report?from={first}&to={last}", []
    cases = {
        "a year by API, with the replay as a job": f"{path}&replay=job",
        "waiting for the replay, with no worker": path,
        "the same again, from the job's result": path,
    }
    rows = []
    for name, url in cases.items():
        seconds = timed(lambda: answers.append(api.ok("GET", url)))  # noqa: B023
        rows.append(Row(name, f"{seconds:.1f} s"))
    queued, waited, kept = (answer["replay"] for answer in answers)
    is_whole = queued is None and waited == kept and waited["replayed"] > 0
    return [*rows, Row("loads replayed", f"{waited['replayed']:,}", "with no worker", is_whole)]


if __name__ == "__main__":
    sys.exit(main())
