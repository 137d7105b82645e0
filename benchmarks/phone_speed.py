"""How long the phone's advice takes in Chromium, with the processor slowed fourfold.

Chromium slows only a page's own thread, and not its workers. So the wait is timed on a page that
has no `Worker`, where the app solves on the slowed thread. Each page is new, so no code is warm.
"""

import json
import os
import random
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from statistics import median
from threading import Thread
from typing import Any

from playwright.sync_api import Browser, CDPSession, sync_playwright

from benchmarks.report import Row
from policy_tables import Demand, RouteTable, solve
from server.driver_app import FILES

SLOWING = 4
MOST_WAIT_MS = 300
MOST_PAUSE_MS = 100  # a tap that is answered within this feels instant

# Resolves to the wait for advice, and the longest time for which the page could not run a timer.
_ASK = """async (withWorker) => {
    const [table, question] = window.given;
    if (!withWorker) delete window.Worker;
    const { adviceFor } = await import("/adviser.js");
    const started = performance.now();
    let [ticked, pause] = [started, 0];
    const tick = () => {
        pause = Math.max(pause, performance.now() - ticked);
        ticked = performance.now();
    };
    setInterval(tick, 4);
    const { source } = await adviceFor(table, question);
    tick();
    if (source !== "phone") throw new Error(`The advice came from the ${source}.`);
    return { wait: performance.now() - started, pause };
}"""


def rows() -> Iterator[Row]:
    with _site() as url, sync_playwright() as playwright:
        chromium = os.environ.get("CHROMIUM") or shutil.which("chromium")
        with playwright.chromium.launch(executable_path=chromium) as browser:
            ask = partial(_ask, browser, url)
            waits = {after: ask(20, after, with_worker=False)["wait"] for after in (0, 9, 14, 18)}
            unslowed = ask(20, 18, with_worker=False, slowing=1)
            long = ask(100, 98, with_worker=True)
    for after, wait in waits.items():
        measure = f"20 stops, a donor after stop {after + 1}, slowed"
        yield Row(measure, f"{wait:.0f} ms", f"≤ {MOST_WAIT_MS} ms", wait <= MOST_WAIT_MS)
    yield Row("the last of those ÷ the same, not slowed", f"{waits[18] / unslowed['wait']:.1f}×")
    yield Row("the thread's processor time, not slowed", f"{unslowed['busy']:.0f} ms")
    yield Row("100 stops, a donor after stop 99, in the worker", f"{long['wait']:.0f} ms")
    yield Row(
        "the slowed screen's longest pause meanwhile",
        f"{long['pause']:.0f} ms",
        f"≤ {MOST_PAUSE_MS} ms",
        long["pause"] <= MOST_PAUSE_MS,
    )


def _ask(
    browser: Browser, url: str, stops: int, after: int, *, with_worker: bool, slowing: int = SLOWING
) -> dict[str, float]:
    """The median of three tries at the first stop, which has the most to solve."""
    given, tries = json.dumps(_case(stops, after)), []
    for _ in range(3):
        with browser.new_context() as context:
            page = context.new_page()
            page.goto(url)
            page.evaluate("(text) => { window.given = JSON.parse(text); }", given)
            tools = context.new_cdp_session(page)
            tools.send("Performance.enable", {"timeDomain": "threadTicks"})
            tools.send("Emulation.setCPUThrottlingRate", {"rate": slowing})
            before = _busy_ms(tools)
            tries.append(page.evaluate(_ASK, with_worker) | {"busy": _busy_ms(tools) - before})
    return {name: median(tried[name] for tried in tries) for name in tries[0]}


def _busy_ms(tools: CDPSession) -> float:
    """Processor time of the page's thread, which other work on the machine hardly changes."""
    metrics = tools.send("Performance.getMetrics")["metrics"]
    return 1000 * next(float(each["value"]) for each in metrics if each["name"] == "ThreadTime")


def _case(stops: int, after: int) -> tuple[dict[str, Any], dict[str, Any]]:
    """Food for four fifths of the demand. The donor brings the share of the stops that follow."""
    dice = random.Random(stops)
    means = [dice.uniform(50, 400) for _ in range(stops)]
    demands = [Demand.gamma(mean, mean * dice.uniform(0.2, 0.8)) for mean in means]
    names = tuple(f"agency-{row}" for row in range(stops))
    given = 0.8 * sum(means[after + 1 :])
    table = RouteTable(
        *("north", 1, "lb", 1, names, {"food": solve(demands)}),
        donors={"grocer": names[after]},
        donations={"food": {"grocer": Demand.gamma(given, 0.4 * given)}},
    )
    supply = 0.8 * sum(means) - given
    question = {"agency": names[0], "demand": means[0], "supply": supply, "policy": "generous"}
    return table.to_dict(), question


class _Files(SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass


@contextmanager
def _site() -> Iterator[str]:
    """The app's files on a loopback port. The address is of a page that runs none of them."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Files, directory=FILES)) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/screens/"
        server.shutdown()
