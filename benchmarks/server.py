"""A phone's requests, beside an empty Flask endpoint in the same web process.

    python -m benchmarks.server [--seconds N] [--database-url URL]

Needs `wrk`. The empty endpoint is a bare Flask app, so that all Fairstop adds counts against it:
the token check, validation, the request log, metrics and security headers.
"""

import multiprocessing
import os
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from statistics import median
from typing import NamedTuple
from wsgiref.types import StartResponse, WSGIEnvironment

import click
import httpx
from flask import Flask

from benchmarks.network import make_network
from benchmarks.report import Row, report
from records.advice import tables
from records.network import tokens
from server import logs
from server.app import create_app
from server.cli import stack
from server.hosting.web_server import serve
from server.settings import Settings

CONNECTIONS = 8
ROUNDS = 5
TARGET = 0.12
RELEASED_REQUESTS = 5  # in the refresh of an app that does not use `GET /phone`
KINDS = ("empty", "allocate", "refresh", "released", "event")
SCRIPT = Path(__file__).with_name("server.lua")


class Figures(NamedTuple):
    per_second: float
    p50: float
    p99: float

    def __str__(self) -> str:
        return f"{self.per_second:,.0f}/s, p50 {self.p50:.1f} ms, p99 {self.p99:.1f} ms"


def serve_with_empty_endpoint(settings: Settings, listener: socket.socket) -> None:
    with (settings.data_dir / "log").open("wb") as log:
        os.dup2(log.fileno(), sys.stderr.fileno())
    logs.configure()
    fairstop, bare = create_app(settings, settings.open_bank()), Flask("bare")
    bare.add_url_rule("/empty", "empty", lambda: "")

    def either(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        return (bare if environ["PATH_INFO"] == "/empty" else fairstop)(environ, start_response)

    serve(either, listener)


@contextmanager
def web_process(settings: Settings) -> Iterator[str]:
    """Yields its address."""
    with stack.listen("127.0.0.1", 0) as listener:
        process = multiprocessing.get_context("spawn").Process(
            target=serve_with_empty_endpoint, args=(settings, listener)
        )
        process.start()
        try:
            yield stack.local_url(listener)
        finally:
            process.terminate()
            process.join()


def prepare(settings: Settings) -> str:
    """Publish a route, and return its driver's secret."""
    with closing(settings.open_bank()) as bank:
        (route,) = make_network(bank, routes=1)
        tables.current(bank, route.id)
        with bank.edit() as db:
            return tokens.issue(db, label="Benchmark", driver=route.driver)[1]


def current_tag(url: str, path: str, secret: str) -> str:
    """The ETag that a phone would hold, checked to give a 304."""
    with httpx.Client(base_url=url, headers={"Authorization": f"Bearer {secret}"}) as phone:
        tag = phone.get(path, timeout=60).raise_for_status().headers["ETag"]
        if phone.get(path, headers={"If-None-Match": tag}).status_code != 304:
            raise click.ClickException(f"{path} changed though nothing was recorded.")
    return tag


def load(url: str, kind: str, secret: str, seconds: int) -> Figures:
    tag = current_tag(url, "/route/route-0/policy" if kind == "released" else "/phone", secret)
    command = ["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{seconds}s", "-s", str(SCRIPT), url, "--"]
    arguments = [kind, secret, os.urandom(4).hex(), tag]
    output = subprocess.check_output([*command, *arguments], text=True)
    *figures, errors = map(float, output.splitlines()[-1].split())
    if errors:
        raise click.ClickException(f"{errors:.0f} requests for {kind} failed.")
    return Figures(*figures)


def measure(database_url: str | None, seconds: int) -> dict[str, list[Figures]]:
    """The kinds of request take turns, so that a noisy moment cannot favour one."""
    rounds: dict[str, list[Figures]] = {kind: [] for kind in KINDS}
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(data_dir=Path(folder), database_url=database_url)
        secret = prepare(settings)
        with web_process(settings) as url:
            for _ in range(ROUNDS):
                for kind, figures in rounds.items():
                    figures.append(load(url, kind, secret, seconds))
    return rounds


@click.command()
@click.option("--seconds", default=2, type=click.IntRange(1, 60), help="For each round.")
@click.option("--database-url", help="An empty database. The default is SQLite.")
def main(seconds: int, database_url: str | None) -> None:
    rounds = measure(database_url, seconds)
    middle = {kind: sorted(figures)[ROUNDS // 2] for kind, figures in rounds.items()}
    rows = [Row("empty Flask endpoint", str(middle["empty"]))]
    for kind, name in (("allocate", "`allocate`"), ("refresh", "an unchanged refresh")):
        pairs = zip(rounds[kind], rounds["empty"], strict=True)
        ratio = median(ours.per_second / empty.per_second for ours, empty in pairs)
        rows.append(Row(name, str(middle[kind])))
        rows.append(Row(f"{name} ÷ empty", f"{ratio:.2f}×", f"≥ {TARGET}×", ratio >= TARGET))
    # An open app refreshes once a minute.
    by_one = middle["refresh"].per_second * 60
    by_five = middle["released"].per_second * 60 / RELEASED_REQUESTS
    rows += [
        Row("event write", str(middle["event"])),
        Row("phones a process, by five requests", f"{by_five:,.0f}"),
        Row("phones a process, by `GET /phone`", f"{by_one:,.0f}, {by_one / by_five:.1f}×"),
    ]
    sys.exit(report(rows))


if __name__ == "__main__":
    main()
