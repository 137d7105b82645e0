"""`fairstop serve` starts one of these for each of its `--processes`, all on one socket."""

import socket
import threading

import click

import policy_tables
from server import app
from server.hosting.web_server import serve


@click.command()
@click.argument("descriptor", type=int)
@click.option("--warm-up", is_flag=True, help="Compile the solver, since no worker here will.")
def main(descriptor: int, warm_up: bool) -> None:
    """Serve Fairstop on the inherited socket with this file DESCRIPTOR."""
    application = app.from_environment()
    if warm_up:
        threading.Thread(target=policy_tables.warm_up, daemon=True).start()
    serve(application, socket.socket(fileno=descriptor))


if __name__ == "__main__":
    main()
