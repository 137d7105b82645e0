"""`fairstop import`."""

from contextlib import closing
from typing import Any, BinaryIO

import click

from records.errors import InvalidError
from records.imports import Summary, import_sheet
from records.limits import MAX_UPLOAD_BYTES
from records.sheets import COLUMNS, Kind, SheetOptions
from server.settings import Settings


def _as_mapping(_context: object, _option: object, pairs: tuple[str, ...]) -> dict[str, str]:
    if not all("=" in pair for pair in pairs):
        raise click.BadParameter('Write it as NAME=HEADER, such as "mean=Boxes".')
    return dict(pair.split("=", 1) for pair in pairs)


@click.command("import")
@click.argument("kind", type=click.Choice(list(COLUMNS)))
@click.argument("file", type=click.File("rb"))
@click.option("--dry-run", is_flag=True, help="Show how the file is read, and store nothing.")
@click.option("--sheet", help="The workbook's tab to read.")
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="NAME=HEADER",
    callback=_as_mapping,
    help="Read this header as this column. May be repeated.",
)
@click.option("--date-order", type=click.Choice(["month-first", "day-first"]))
@click.option("--decimal-mark", type=click.Choice(["point", "comma"]))
@click.option("--unit", help="Of the amounts for which the sheet names none, such as kg.")
def import_command(kind: Kind, file: BinaryIO, dry_run: bool, **options: Any) -> None:
    """Import a CSV, TSV, xlsx, xls or ods FILE, whole or not at all."""
    data = file.read(MAX_UPLOAD_BYTES + 1)  # enough to tell that it is too large
    with closing(Settings.from_environment().open_bank()) as bank:
        try:
            summary = import_sheet(bank, kind, data, SheetOptions(**options), dry_run=dry_run)
        except InvalidError as error:
            faults = "\n".join(map(str, error.faults))
            raise click.ClickException(f"Nothing was imported.\n{faults}") from None
    _show(summary)


def _show(summary: Summary) -> None:
    columns = summary.layout.columns
    click.echo("Columns: " + ", ".join(f"{name}={header}" for name, header in columns.items()))
    if unread := [header for header in summary.layout.headers if header not in columns.values()]:
        click.echo(f"Not read: {', '.join(unread)}")
    if summary.dry_run:
        for row in summary.preview:
            said = (f"{name}: {value}" for name, value in row.items() if value not in (None, ""))
            click.echo("  " + " ".join(" | ".join(said).split()))
    for warning in summary.warnings:
        click.echo(f"Warning: {warning}", err=True)
    counts = (
        f"{summary.created:,} new, {summary.updated:,} updated, {summary.unchanged:,} unchanged."
    )
    click.echo(f"{'Dry run, so nothing was stored' if summary.dry_run else 'Imported'}: {counts}")
