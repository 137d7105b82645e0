"""The options of every command that reads a spreadsheet."""

import functools
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from records.limits import MAX_AMOUNT
from records.sheets import SheetOptions


def _as_mapping(_context: object, _option: object, pairs: tuple[str, ...]) -> dict[str, str]:
    if not all("=" in pair for pair in pairs):
        raise click.BadParameter('Write it as NAME=HEADER, such as "mean=Boxes".')
    return dict(pair.split("=", 1) for pair in pairs)


def _above_nothing(_context: object, _option: object, amount: float | None) -> float | None:
    if amount is not None and not 0 < amount <= MAX_AMOUNT:
        raise click.BadParameter("Give an amount above 0, such as 12.")
    return amount


_OPTIONS = [
    click.option("--sheet", help="The workbook's tab to read."),
    click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="NAME=HEADER",
        callback=_as_mapping,
        help="Read this header as this column. May be repeated.",
    ),
    click.option("--decimal-mark", type=click.Choice(["point", "comma"])),
    click.option("--unit", help="Of the amounts for which the sheet names none, such as kg."),
    click.option(
        "--per-person",
        type=float,
        metavar="AMOUNT",
        callback=_above_nothing,
        help="The food for one person or household, if the sheet counts those.",
    ),
]


def sheet_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the options, and passes them to the command together, as `options`."""

    @functools.wraps(command)
    def with_options(**given: Any) -> None:
        names = [each.name for each in fields(SheetOptions) if each.name in given]
        options = SheetOptions(**{name: given.pop(name) for name in names})
        command(options=options, **given)

    for option in reversed(_OPTIONS):
        option(with_options)
    return with_options
