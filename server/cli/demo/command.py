"""`fairstop demo`."""

import os
import secrets
import socket
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path

import click

from records.errors import ConflictError, UnavailableError
from records.network import links, tokens
from server.cli import stack
from server.cli.demo import drive, past, records
from server.cli.serve import DEFAULT_PORT, until_stopped
from server.settings import Settings

HOST = "127.0.0.1"
_CARRIED_OVER = ("FAIRSTOP_ADMIN_TOKEN", "FAIRSTOP_TIMEZONE", "FAIRSTOP_UNIT", "FAIRSTOP_TILE_URL")


@click.command()
@click.option("--once", is_flag=True, help="Drive the route and stop, rather than keep serving.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    help=f"The default is {DEFAULT_PORT}, or any free port if that is taken.",
)
def demo(once: bool, port: int | None) -> None:
    """Try Fairstop on a made-up food bank, which is thrown away afterwards."""
    click.echo("Setting up a made-up food bank. The first run also compiles the solver.\n")
    with until_stopped(), ExitStack() as cleanup:
        listener = cleanup.enter_context(_listen(port, once))
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="fairstop-demo-")))
        environment = _environment(folder)
        settings = Settings.from_environment(environment)
        secret = settings.admin_token or "fs_" + secrets.token_urlsafe(16)
        agency_secret = _fill(settings, secret)

        log = cleanup.enter_context((folder / "log").open("ab"))
        client = drive.Client(stack.local_url(listener), secret)
        try:
            running = cleanup.enter_context(stack.running(environment, listener, output=log))
            click.echo(drive.solve(client) + "\n")
        except UnavailableError:
            click.echo((folder / "log").read_text(), err=True)
            raise
        for line in drive.drive(client):
            click.echo(line)
        if not once:
            _invite(client, agency_secret)
            running.keep_running()


def _environment(folder: Path) -> dict[str, str]:
    """Whatever is configured, the demo must never reach a real food bank's database or queue."""
    kept = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("FAIRSTOP_") or name in _CARRIED_OVER
    }
    # Made-up places are on no real map, so no tiles are fetched unless they are asked for.
    return {"FAIRSTOP_TILE_URL": ""} | kept | {"FAIRSTOP_DATA_DIR": str(folder)}


def _fill(settings: Settings, secret: str) -> str:
    """Returns the secret of a link for an agency whose delivery is still to come."""
    with closing(settings.open_bank()) as bank:
        with bank.edit() as db:
            tokens.ensure_admin(db, secret)
        records.create(bank)
        past.create(bank)
        records.arrange_today(bank)
        with bank.edit() as db:
            return links.issue(db, records.LATER[0].stops[0])


def _listen(port: int | None, once: bool) -> socket.socket:
    if port is not None:
        return stack.listen(HOST, port)
    try:
        return stack.listen(HOST, 0 if once else DEFAULT_PORT)
    except ConflictError:
        return stack.listen(HOST, 0)


def _invite(client: drive.Client, agency_secret: str) -> None:
    phone = {"role": "driver", "driver": records.RIVERSIDE.driver, "label": "Demo phone"}
    click.echo(f"\nDispatcher  {client.url}/dispatch/sign-in#token={client.token}")
    click.echo(f"Driver      {client.call('POST', '/token', phone)['link']}")
    click.echo(f"Agency      {links.address(client.url, agency_secret)}")
    click.echo(f"API         {client.url}/docs")
    click.echo("\nAs the dispatcher, try Loading sheet and Week. Then, under Routes, plan the week")
    click.echo("with 4100 of groceries and 400 of meat. Ctrl-C stops the demo.")
