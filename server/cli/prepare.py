"""Opens the records before `fairstop serve` starts anything, and says where they are.

This runs as a process of its own, so that the supervisor never loads the database layer.
"""

import sys
from contextlib import closing

import click

from records.errors import FairstopError
from records.network import tokens
from server import logs
from server.settings import Settings


def prepare(url: str) -> None:
    settings = Settings.from_environment()
    with closing(settings.open_bank()) as bank, bank.edit() as db:
        secret = tokens.ensure_admin(db, settings.admin_token)
        click.echo(f"Records: {bank.engine.url}\nTime zone: {bank.timezone}")
    if secret:
        click.echo(f"Admin token, shown only this once: {secret}")
        click.echo(f"Sign in with it at {url}/dispatch/sign-in")


if __name__ == "__main__":
    logs.configure()
    try:
        prepare(sys.argv[1])
    except FairstopError as error:
        sys.exit(f"Error: {error}")
