"""Advice and durable writes, beside an empty Flask endpoint in the same granian process.

    python -m benchmarks.server [--seconds N] [--database-url URL]

Needs `wrk`. The empty endpoint is a bare Flask app, so that all Fairstop adds counts against it:
the token check, validation, the request log, metrics and security headers.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from statistics import median
from typing import NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import click
from flask import Flask

from benchmarks.network import make_network
from benchmarks.report import Row, report
from records.advice import tables
from records.network import tokens
from server import app
from server.cli import stack
from server.cli.supervisor import Supervisor
from server.settings import Settings

HOST = "127.0.0.1"
CONNECTIONS = 8
ROUNDS = 5
KINDS = ("empty", "allocate", "event", "refresh")
SCRIPT = Path(__file__).with_name("server.lua")


class Figures(NamedTuple):
    per_second: float
    p50: float
    p99: float

    def __str__(self) -> str:
        return f"{self.per_second:,.0f}/s, p50 {self.p50:.1f} ms, p99 {self.p99:.1f} ms"


def with_empty_endpoint() -> WSGIApplication:
    fairstop, bare = app.from_environment(), Flask("bare")
    bare.add_url_rule("/empty", "empty", lambda: "")

    def either(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        return (bare if environ["PATH_INFO"] == "/empty" else fairstop)(environ, start_response)

    return either


def prepare(settings: Settings) -> str:
    """Publish a route, and return its driver's secret."""
    with closing(settings.open_bank()) as bank:
        (route,) = make_network(bank, routes=1)
        tables.current(bank, route.id)
        with bank.edit() as db:
            return tokens.issue(db, label="Benchmark", driver=route.driver)[1]


def load(url: str, kind: str, secret: str, seconds: int) -> Figures:
    command = ["wrk", "-t1", f"-c{CONNECTIONS}", f"-d{seconds}s", "-s", str(SCRIPT), url, "--"]
    output = subprocess.check_output([*command, kind, secret, os.urandom(4).hex()], text=True)
    *figures, errors = map(float, output.splitlines()[-1].split())
    if errors:
        raise click.ClickException(f"{errors:.0f} requests for {kind} failed.")
    return Figures(*figures)


def measure(database_url: str, seconds: int) -> dict[str, list[Figures]]:
    """The kinds of request take turns, so that a noisy moment cannot favour one."""
    with tempfile.TemporaryDirectory() as folder, Path(folder, "log").open("wb") as log:
        environment = os.environ | {
            "FAIRSTOP_DATA_DIR": folder,
            "FAIRSTOP_DATABASE_URL": database_url,
            "FAIRSTOP_REDIS_URL": "",
            "PROMETHEUS_MULTIPROC_DIR": folder,
        }
        secret = prepare(Settings.from_environment(environment))
        address = stack.claim_port(HOST, 0)
        with Supervisor(environment, log) as supervisor:
            factory = "benchmarks.server:with_empty_endpoint"
            supervisor.start("web server", stack.web_command(factory, *address, processes=1))
            stack.wait_until_serving(supervisor, *address)
            url = stack.local_url(*address)
            load(url, "allocate", secret, 3)  # while the kernels load
            rounds: dict[str, list[Figures]] = {kind: [] for kind in KINDS}
            for _ in range(ROUNDS):
                for kind, figures in rounds.items():
                    figures.append(load(url, kind, secret, seconds))
    return rounds


@click.command()
@click.option("--seconds", default=3, type=click.IntRange(1, 60), help="For each round.")
@click.option("--database-url", default="", help="An empty database. The default is SQLite.")
def main(seconds: int, database_url: str) -> None:
    rounds = measure(database_url, seconds)
    middle = {kind: sorted(figures)[ROUNDS // 2] for kind, figures in rounds.items()}
    rows = [Row("empty Flask endpoint", str(middle["empty"]))]
    for kind, name, target in (("allocate", "`allocate`", 0.4), ("event", "event write", 0.1)):
        pairs = zip(rounds[kind], rounds["empty"], strict=True)
        ratio = median(ours.per_second / empty.per_second for ours, empty in pairs)
        rows.append(Row(name, str(middle[kind])))
        rows.append(Row(f"{name} ÷ empty", f"{ratio:.2f}×", f"≥ {target}×", ratio >= target))
    sys.exit(report([*rows, Row("a phone's refresh requests", str(middle["refresh"]))]))


if __name__ == "__main__":
    main()
