"""`fairstop import` and `fairstop undo-import`."""

from contextlib import closing
from pathlib import Path
from typing import BinaryIO

import click

from records.errors import InvalidError
from records.imports import Summary, import_sheet, undo_import
from records.limits import MAX_UPLOAD_BYTES
from records.network.undoing import Choice
from records.sheets import COLUMNS, Kind, SheetOptions
from server.cli.sheet_options import sheet_options
from server.settings import Settings


@click.command("import")
@click.argument("kind", type=click.Choice(list(COLUMNS)))
@click.argument("file", type=click.File("rb"))
@click.option("--dry-run", is_flag=True, help="Show how the file is read, and store nothing.")
@click.option("--date-order", type=click.Choice(["month-first", "day-first"]))
@sheet_options
def import_command(kind: Kind, file: BinaryIO, dry_run: bool, options: SheetOptions) -> None:
    """Import a CSV, TSV, xlsx, xls or ods FILE, whole or not at all."""
    data = file.read(MAX_UPLOAD_BYTES + 1)  # enough to tell that it is too large
    filename = click.format_filename(Path(getattr(file, "name", "")).name)
    with closing(Settings.from_environment().open_bank()) as bank:
        try:
            summary = import_sheet(bank, kind, data, options, filename=filename, dry_run=dry_run)
        except InvalidError as error:
            faults = "\n".join(map(str, error.faults))
            raise click.ClickException(f"Nothing was imported.\n{faults}") from None
    _show(summary)


@click.command("undo-import")
@click.argument("import_id", metavar="ID")
@click.option(
    "--later-edits",
    type=click.Choice(["keep", "discard"]),
    help="What is to become of edits made since to the same records.",
)
def undo_command(import_id: str, later_edits: Choice | None) -> None:
    """Undo the import with this ID."""
    with closing(Settings.from_environment().open_bank()) as bank:
        undone = undo_import(bank, import_id, later_edits)
    for sentence in undone.kept:
        click.echo(f"Kept: {sentence}", err=True)
    click.echo(f"Undid the import of {undone}.")


def _show(summary: Summary) -> None:
    layout = summary.layout
    click.echo("Columns: " + ", ".join(f"{name}={each}" for name, each in layout.columns.items()))
    if layout.across:
        headers = ", ".join(each.header for each in layout.across)
        click.echo(f"One for each {layout.across[0].heads}: {headers}")
    if layout.unread:
        click.echo(f"Not read: {', '.join(each.header for each in layout.unread)}")
    if summary.dry_run:
        for row in summary.preview:
            said = (f"{name}: {value}" for name, value in row.items() if value not in (None, ""))
            click.echo("  " + " ".join(" | ".join(said).split()))
    for warning in summary.warnings:
        click.echo(f"Warning: {warning}", err=True)
    if summary.id:
        click.echo(f"To undo it: fairstop undo-import {summary.id}", err=True)
    counts = (
        f"{summary.created:,} new, {summary.updated:,} updated, {summary.unchanged:,} unchanged."
    )
    click.echo(f"{'Dry run, so nothing was stored' if summary.dry_run else 'Imported'}: {counts}")
