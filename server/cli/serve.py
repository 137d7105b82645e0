"""`fairstop serve` and `fairstop worker`."""

import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

import click

from records.errors import InvalidError
from server import logs
from server.cli import stack
from server.settings import Settings

DEFAULT_PORT = 8000


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 lets phones in.")
@click.option("--port", default=DEFAULT_PORT, show_default=True, type=click.IntRange(0, 65535))
@click.option(
    "--processes",
    default=1,
    show_default=True,
    type=click.IntRange(1, 64),
    help="Web server processes.",
)
def serve(host: str, port: int, processes: int) -> None:
    """Run the API and the pages.

    Without FAIRSTOP_REDIS_URL, also run the embedded queue, a worker and the nightly schedule.
    """
    logs.configure()
    settings = Settings.from_environment()
    with stack.listen(host, port) as listener, until_stopped():
        url = settings.public_url or stack.local_url(listener)
        if subprocess.run([*stack.PYTHON, "server.cli.prepare", url]).returncode:
            sys.exit(1)
        with stack.running(os.environ, listener, processes=processes) as running:
            click.echo(f"Fairstop is serving at {url}. Ctrl-C stops it.")
            running.keep_running()


@click.command("worker")
def work() -> None:
    """Run a worker and the nightly schedule, on a shared Redis. Any number may run."""
    from worker import process  # `serve` shares this module, and must stay small.

    logs.configure()
    settings = Settings.from_environment()
    if settings.redis_url is None:
        raise InvalidError.at(
            "FAIRSTOP_REDIS_URL",
            "Name the server's Redis. Without one, `fairstop serve` runs its own worker.",
        )
    with until_stopped(), closing(settings.open_bank()) as bank:
        process.work(bank, settings.redis_url)


@contextmanager
def until_stopped() -> Iterator[None]:
    """Ctrl-C and SIGTERM both leave the block in good order."""
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        yield
