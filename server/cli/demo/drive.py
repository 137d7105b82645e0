"""Solves and drives one of the demo's routes over HTTP, as any other program could."""

import json
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

from records.errors import UnavailableError
from server.cli.demo.records import RIVERSIDE

LOAD = 800
REQUESTS = (240, 115, 65, 190, 130, 255)  # made up, one for each stop
SOLVE_SECONDS = 180

_ROUTE = f"/route/{RIVERSIDE.id}"
_ROW = "{:<20}{:>6}{:>11}{:>11}{:>10}{:>13}"


@dataclass(frozen=True)
class Client:
    url: str
    token: str

    def call(self, method: str, path: str, body: object = None) -> Any:
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body).encode()
        request = Request(self.url + path, data, headers, method=method)
        with build_opener(ProxyHandler({})).open(request, timeout=60) as response:
            return json.load(response)


def solve(client: Client) -> str:
    """Have the worker solve the route, and download its table."""
    job_path = "/job/" + client.call("POST", f"{_ROUTE}/solve")["job"]
    deadline = time.monotonic() + SOLVE_SECONDS
    while (job := client.call("GET", job_path))["status"] != "done":
        if job["status"] == "failed" or time.monotonic() > deadline:
            raise UnavailableError(f"The route was not solved: {job['error'] or 'no worker came'}.")
        time.sleep(0.1)
    table = client.call("GET", f"{_ROUTE}/policy")
    return (
        f"The worker solved {RIVERSIDE.name}. "
        f"The truck leaves with {LOAD} {table['unit']} for {len(table['stops'])} stops."
    )


def drive(client: Client) -> Iterator[str]:
    """Ask for advice at each stop, and set it beside handing over all that is asked."""
    yield _ROW.format("Agency", "Asks", "Hand over", "Fill rate", "On truck", "First come")
    state = {"supply": LOAD, "min_fill_rate": 1}
    unrationed_load, unrationed_lowest = LOAD, 1.0
    for agency, demand in zip(RIVERSIDE.stops, REQUESTS, strict=True):
        question = {"agency": agency, "demand": demand, "policy": "generous", **state}
        advice = client.call("POST", f"{_ROUTE}/allocate", question)
        state = {"supply": advice["supply_after"], "min_fill_rate": advice["min_fill_rate"]}
        unrationed = min(demand, unrationed_load)
        unrationed_load -= unrationed
        unrationed_lowest = min(unrationed_lowest, unrationed / demand)
        yield _ROW.format(
            client.call("GET", f"/agency/{agency}")["name"],
            demand,
            f"{advice['allocation']:g}",
            f"{advice['fill_rate']:.0%}",
            f"{advice['supply_after']:g}",
            f"{unrationed / demand:.0%}",
        )
    yield (
        f"\nThe worst-served agency got {state['min_fill_rate']:.0%} of its request. "
        f"First come, first served gives it {unrationed_lowest:.0%}."
    )
