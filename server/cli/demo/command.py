"""`fairstop demo`."""

import os
import secrets
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path

import click

from records.errors import ConflictError, UnavailableError
from records.network import tokens
from server.cli import stack
from server.cli.demo import drive, past, records
from server.cli.serve import DEFAULT_PORT, until_stopped
from server.settings import Settings

HOST = "127.0.0.1"
_CARRIED_OVER = ("FAIRSTOP_ADMIN_TOKEN", "FAIRSTOP_TIMEZONE", "FAIRSTOP_UNIT")


@click.command()
@click.option("--once", is_flag=True, help="Drive the route and stop, rather than keep serving.")
def demo(once: bool) -> None:
    """Try Fairstop on a made-up food bank, which is thrown away afterwards."""
    click.echo("Setting up a made-up food bank. The first run also compiles the solver.\n")
    with until_stopped(), ExitStack() as cleanup:
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="fairstop-demo-")))
        environment = _environment(folder)
        settings = Settings.from_environment(environment)
        secret = settings.admin_token or "fs_" + secrets.token_urlsafe(16)
        _fill(settings, secret)

        log = cleanup.enter_context((folder / "log").open("ab"))
        host, port = _address(once)
        client = drive.Client(stack.local_url(host, port), secret)
        try:
            supervisor = cleanup.enter_context(stack.running(environment, host, port, output=log))
            click.echo(drive.solve(client) + "\n")
        except UnavailableError:
            click.echo((folder / "log").read_text(), err=True)
            raise
        for line in drive.drive(client):
            click.echo(line)
        if not once:
            _invite(client)
            supervisor.keep_running()


def _environment(folder: Path) -> dict[str, str]:
    """Whatever is configured, the demo must never reach a real food bank's database or queue."""
    kept = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("FAIRSTOP_") or name in _CARRIED_OVER
    }
    return kept | {"FAIRSTOP_DATA_DIR": str(folder)}


def _fill(settings: Settings, secret: str) -> None:
    with closing(settings.open_bank()) as bank:
        with bank.edit() as db:
            tokens.ensure_admin(db, secret)
        records.create(bank)
        past.create(bank)


def _address(once: bool) -> tuple[str, int]:
    try:
        return stack.claim_port(HOST, 0 if once else DEFAULT_PORT)
    except ConflictError:
        return stack.claim_port(HOST, 0)


def _invite(client: drive.Client) -> None:
    phone = {"role": "driver", "driver": records.DAILY_ROUTE.driver, "label": "Demo phone"}
    click.echo(f"\nDispatcher  {client.url}/dispatch/sign-in#token={client.token}")
    click.echo(f"Driver      {client.call('POST', '/token', phone)['link']}")
    click.echo(f"API         {client.url}/docs")
    click.echo("\nCtrl-C stops the demo.")
