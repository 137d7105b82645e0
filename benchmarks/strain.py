"""What the costliest requests do to another driver, with the server under a memory cap.

    python -m benchmarks.strain

A driver asks for advice and syncs an event, over and over, while a dispatcher sends one request
that is at a limit or past it. The driver should not have to wait that request out. Linux only.
"""

import io
import random
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import httpx
import openpyxl
import psutil

from benchmarks import past
from benchmarks.imports import write_history
from benchmarks.report import Row, report
from benchmarks.timing import timed
from server.settings import Settings
from tests.sample import ADMIN_TOKEN, DAY, Api, either, gamma, pickup
from tests.site import Site

CAP_MEGABYTES = 1_000  # on top of what the web server holds at rest
JSON = {"Content-Type": "application/json"}

Request = Callable[[], httpx.Response]


def prepare(api: Api) -> None:
    chance = random.Random(1)
    api.wait_for(api.add_route("small", {f"a{n}": gamma(100, 30) for n in range(7)})["job"])
    for number in range(100):
        asked = {f"c{n}": either(*chance.sample(range(10_000), 1_000)) for n in range(20)}
        api.add_agency(f"big{number}", asked, pinned=True)
    api.wait_for(api.add_route("big", [f"big{number}" for number in range(100)])["job"])
    api.ok("PUT", f"/route/big/run/{DAY}/call/big9", {"demand": 5, "category": "c0"})
    names = "".join(f"Example Pantry {number},100,20\n" for number in range(1_000))
    api.post("/import/agencies", content="Agency,Mean,SD\n" + names).raise_for_status()


def record_a_year_of_runs(settings: Settings) -> None:
    with closing(settings.open_bank()) as bank:
        past.drive(bank, past.set_up(bank), days=365)


def within_the_limits(api: Api, folder: Path) -> Iterator[tuple[str, Request]]:
    question = {"agency": "big0", "category": "c0", "demand": 5_000, "supply": 400_000}
    question["known_demands"] = {"big1": 9}
    yield "replan the largest route", lambda: api.post("/route/big/allocate", json=question)
    yield "solve its table on the spot", lambda: api.get(f"/route/big/policy?date={DAY}")
    write_history(folder / "history.csv", 500_000)
    history = (folder / "history.csv").read_bytes()
    yield "import 500,000 rows", lambda: api.post("/import/history", content=history)
    yield "report on a year of 30 routes", lambda: api.get("/report?from=2000-01-01&to=2099-01-01")


def past_the_limits(api: Api) -> Iterator[tuple[str, Request]]:
    def sheet(content: bytes) -> Request:
        return lambda: api.post("/import/agencies", content=content)

    def put(path: str, **body: object) -> Request:
        return lambda: api.put(path, json={"name": "Too much", **body})

    batch = {"events": [pickup(1)] * 501}
    yield "101 stops", put("/route/x", stops=[f"s{n}" for n in range(101)])
    yield "21 categories", put("/agency/x", demand={f"c{n}": gamma(1, 1) for n in range(21)})
    yield "1,001 points", put("/agency/x", demand={"food": either(*range(1_001))})
    yield "an amount of 1,000,001", put("/agency/x", demand={"food": gamma(1_000_001, 1)})
    yield "501 events", lambda: api.post(f"/route/small/run/{DAY}/events", json=batch)
    yield "2 MB of JSON", lambda: api.put("/agency/x", content=b" " * 2**21, headers=JSON)
    yield "a 21 MB file", sheet(b"x" * (21 * 2**20 - 1))
    yield "500,001 rows", sheet(b"Agency,Mean\n" + b"oak,1\n" * 500_001)
    yield "a workbook that unpacks to 2 GB", sheet(bomb())


def bomb() -> bytes:
    ordinary, packed = io.BytesIO(), io.BytesIO()
    openpyxl.Workbook().save(ordinary)
    with (
        zipfile.ZipFile(ordinary) as parts,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as to,
    ):
        for name in parts.namelist():
            with to.open(name, "w", force_zip64=True) as part:
                part.write(parts.read(name))
                for _ in range(2_000 * name.endswith("sheet1.xml")):
                    part.write(b" " * 2**20)
    return packed.getvalue()


def beside_a_driver(name: str, request: Request, driver: Api) -> list[Row]:
    advice, syncs = [], []
    with ThreadPoolExecutor(1) as pool:
        costly = pool.submit(timed, lambda: request().raise_for_status())
        while not costly.done():
            advice.append(timed(lambda: driver.allocate("small", "a0", 90, supply=600)))
            syncs.append(timed(lambda: driver.record("small", pickup(1))))
    share = max(advice) / costly.result()
    figure = f"{costly.result():.1f} s; advice ≤ {max(advice):.2f} s, a sync ≤ {max(syncs):.2f} s"
    return [Row(name, figure), Row("longest advice ÷ that", f"{share:.2f}×", "< 0.5×", share < 0.5)]


def refusal(name: str, request: Request) -> Row:
    started = time.perf_counter()
    status = request().status_code
    figure = f"{status} in {(time.perf_counter() - started) * 1000:,.0f} ms"
    return Row(name, figure, "413 or 422", status in (413, 422))


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        settings = Settings(data_dir=Path(name, "data"), admin_token=ADMIN_TOKEN)
        with Site(settings) as site, Api(site.url) as driver:
            prepare(site.api)
            record_a_year_of_runs(settings)
            for process in site.web_servers():
                cap = process.memory_info().data + CAP_MEGABYTES * 2**20
                process.rlimit(psutil.RLIMIT_DATA, (cap, cap))
            rows = [refusal(*case) for case in past_the_limits(site.api)]
            for case in within_the_limits(site.api, Path(name)):
                rows += beside_a_driver(*case, driver)
    return report(rows)


if __name__ == "__main__":
    sys.exit(main())
