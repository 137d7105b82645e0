"""`fairstop backup`, `restore` and `token`: for the day that something is lost."""

from contextlib import closing
from pathlib import Path

import click

from records.network import tokens
from records.storage import backups
from records.storage.database import Database
from server.settings import Settings


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
def backup(file: Path) -> None:
    """Copy all records to a new FILE. The server can keep running."""
    with closing(Database(Settings.from_environment().resolve_database_url())) as database:
        try:
            backups.back_up(database, file)
        except OSError as error:
            raise click.FileError(str(file), error.strerror) from None
    click.echo(f"Backed up to {file}.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--replace", is_flag=True, help="Discard the records that the database holds now.")
def restore(file: Path, replace: bool) -> None:
    """Load a backup FILE into the configured database. Stop servers and workers first."""
    with closing(Settings.from_environment().open_bank()) as bank:
        backups.restore(bank, file, replace=replace)
    click.echo(f"Restored {file} to {bank.engine.url}.")


@click.command()
def token() -> None:
    """Make and print a dispatcher token, for when the admin token is lost."""
    with closing(Settings.from_environment().open_bank()) as bank, bank.edit() as db:
        _, secret = tokens.issue(db, label="Made on the command line")
    click.echo(secret)
