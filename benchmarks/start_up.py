"""How soon the command answers, and what an idle food bank holds in memory.

    python -m benchmarks.start_up

Linux only. Memory is the proportional set size (PSS) of `fairstop serve` and all that it starts, as
if nothing else ran: the kernel's own figure falls when other programs use the same libraries.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Any
from urllib.request import Request, urlopen

import psutil

from benchmarks.report import Row, report
from benchmarks.timing import timed

FAIRSTOP = str(Path(sys.executable).with_name("fairstop"))
TOKEN = "for-this-benchmark-only"
ROUNDS = 15
MOST_MEGABYTES = 340


def time_help() -> list[Row]:
    def seconds(*command: str) -> float:
        return timed(lambda: subprocess.check_output(command))

    turns = [
        (seconds(FAIRSTOP, "--help"), seconds(sys.executable, "-c", "import flask"))
        for _ in range(ROUNDS)
    ]
    ours, flask = map(median, zip(*turns, strict=True))
    return [
        Row("`fairstop --help`", f"{ours * 1000:.0f} ms"),
        Row('`python -c "import flask"`', f"{flask * 1000:.0f} ms"),
        Row("ratio", f"{ours / flask:.2f}×", "≤ 1×", ours <= flask),
    ]


class Site:
    def __init__(self, process: psutil.Popen) -> None:
        self._process = process
        announcement = next(line for line in process.stdout if "is serving at" in line)
        self._url = announcement.split()[4].rstrip(".")

    def call(self, method: str, path: str, body: object = None) -> Any:
        headers = {"Authorization": f"Bearer {TOKEN}", "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body).encode()
        with urlopen(Request(self._url + path, data, headers, method=method), timeout=60) as reply:
            return json.load(reply)

    def megabytes(self) -> float:
        time.sleep(2)  # The last job's process ends a moment after its job.
        family = [self._process, *self._process.children(recursive=True)]
        own, files = 0, dict[str, int]()
        for mapped in (mapped for each in family for mapped in each.memory_maps()):
            own += mapped.anonymous
            files[mapped.path] = max(files.get(mapped.path, 0), mapped.rss - mapped.anonymous)
        return (own + sum(files.values())) / 1e6


@contextmanager
def serving() -> Iterator[Site]:
    with tempfile.TemporaryDirectory() as folder:
        environment = {k: v for k, v in os.environ.items() if not k.startswith("FAIRSTOP_")}
        environment |= {
            "FAIRSTOP_DATA_DIR": folder,
            "FAIRSTOP_ADMIN_TOKEN": TOKEN,
            "FAIRSTOP_TIMEZONE": "UTC",
        }
        command = [FAIRSTOP, "serve", "--port", "0"]
        with psutil.Popen(
            command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as process:
            try:
                yield Site(process)
            finally:
                process.terminate()


def weigh(site: Site) -> list[Row]:
    stops = [f"a{number}" for number in range(7)]
    for stop in stops:
        demand = {"food": {"kind": "gamma", "mean": 100, "sd": 30}}
        site.call("PUT", f"/agency/{stop}", {"name": stop, "demand": demand})
    job = site.call("PUT", "/route/r", {"name": "Route", "stops": stops})["job"]
    while site.call("GET", f"/job/{job}")["status"] in ("queued", "running"):
        time.sleep(0.2)
    idle = site.megabytes()
    question = {"agency": "a0", "demand": 90, "supply": 600, "known_demands": {"a1": 70}}
    replan = timed(lambda: site.call("POST", "/route/r/allocate", question))
    target = f"≤ {MOST_MEGABYTES} MB"
    return [
        Row("idle `fairstop serve`", f"{idle:.0f} MB", target, idle <= MOST_MEGABYTES),
        Row("its first replan, which loads the solver", f"{replan:.1f} s"),
        Row("idle after that", f"{site.megabytes():.0f} MB"),
    ]


def main() -> int:
    rows = time_help()
    with serving() as site:
        return report(rows + weigh(site))


if __name__ == "__main__":
    sys.exit(main())
