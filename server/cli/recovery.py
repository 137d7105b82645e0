"""`fairstop backup`, `restore`, `relabel` and `token`: for when something is lost or wrong."""

from contextlib import closing
from pathlib import Path

import click

from records.food_bank import FoodBank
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
    settings = Settings.from_environment()
    with closing(_open_in_any_unit(settings)) as bank:
        backups.restore(bank, file, replace=replace, unit=settings.configured_unit)
    click.echo(f"Restored {file} to {bank.engine.url}.")


@click.command()
@click.argument("unit", type=str.strip)
@click.option("--yes", is_flag=True, help="Do not ask first.")
def relabel(unit: str, yes: bool) -> None:
    """Say that all amounts have been in UNIT all along. Stop servers and workers first."""
    if not unit:
        raise click.BadParameter("Name a unit, such as kg.", param_hint="UNIT")
    with closing(_open_in_any_unit(Settings.from_environment())) as bank:
        if unit != bank.unit:
            question = f"Nothing is converted: 200 {bank.unit} will read 200 {unit}. Go on?"
            if not yes:
                click.confirm(question, abort=True)
            bank.relabel(unit)
    click.echo(f"This database counts in {unit}. FAIRSTOP_UNIT must be {unit}, or unset.")


@click.command()
def token() -> None:
    """Make and print a dispatcher token, for when the admin token is lost."""
    with closing(Settings.from_environment().open_bank()) as bank, bank.edit() as db:
        _, secret = tokens.issue(db, label="Made on the command line")
    click.echo(secret)


def _open_in_any_unit(settings: Settings) -> FoodBank:
    return FoodBank(settings.resolve_database_url(), timezone=settings.timezone)
