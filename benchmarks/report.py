"""One way to print a benchmark's figures beside their targets."""

import os
import platform
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple


class Row(NamedTuple):
    """A figure, already worded. One that has no target leaves out the last two fields."""

    measure: str
    figure: str
    target: str = ""
    met: bool | None = None


def report(rows: Sequence[Row]) -> int:
    """Print the rows as a Markdown table. Returns the exit status: 1 if a target was missed."""
    verdicts = {True: "met", False: "MISSED", None: ""}
    cells = [(row.measure, row.figure, row.target, verdicts[row.met]) for row in rows]
    print(markdown_table(("measure", "figure", "target", ""), cells))
    print(f"\n{machine()}")
    return int(any(verdicts[row.met] == "MISSED" for row in rows))


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Padded, so that it reads in a terminal as well as on a page."""
    body = list(rows)
    widths = [max(3, *map(len, column)) for column in zip(header, *body, strict=True)]
    lines = [header, ["-" * width for width in widths], *body]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)


def machine() -> str:
    cpu_info = Path("/proc/cpuinfo")
    lines = cpu_info.read_text().splitlines() if cpu_info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return (
        f"{next(names, platform.machine())}, {os.cpu_count()} cores, "
        f"{platform.system()}, Python {platform.python_version()}"
    )
