"""`fairstop plan`: a sheet's agencies as one route, analysed with no server or database."""

import json
import sys
from collections.abc import Sequence
from typing import BinaryIO

import click

from policy_tables import Demand, OrderRules, analyse
from records.advice.order_rules import order_rules
from records.errors import InvalidError, TooLargeError
from records.limits import MAX_AMOUNT, MAX_STOPS, MAX_UPLOAD_BYTES
from records.network.plans import choose_category
from records.sheets import AgencyRow, SheetOptions, read_agencies
from records.sheets.names import Directory
from server.cli.plan_text import plan_text
from server.cli.sheet_options import sheet_options
from server.settings import Settings


def _load(_context: object, _option: object, supply: float) -> float:
    if not 0 <= supply <= MAX_AMOUNT:
        raise click.BadParameter(f"Give an amount from 0 to {MAX_AMOUNT:,}.")
    return supply


def _fill_rate(_context: object, _option: object, target: float) -> float:
    if not 0 < target <= 1:
        raise click.BadParameter("Give a fill rate above 0 and at most 1, such as 0.9 for 90%.")
    return target


@click.command()
@click.argument("file", type=click.File("rb"))
@click.option("--supply", type=float, required=True, callback=_load, help="The truck's load.")
@click.option("--category", help="Which category to plan, if the sheet has several.")
@click.option("--first", metavar="AGENCY", help="Keep this agency first in any better order.")
@click.option("--last", metavar="AGENCY", help="Keep this agency last.")
@click.option(
    "--before",
    nargs=2,
    multiple=True,
    metavar="AGENCY AGENCY",
    help="Keep the one agency before the other. May be repeated.",
)
@click.option(
    "--target",
    default=0.9,
    show_default=True,
    callback=_fill_rate,
    help="Find the load that reaches this lowest fill rate.",
)
@click.option("--json", "as_json", is_flag=True, help="Print every figure as JSON.")
@sheet_options
def plan(
    *,
    file: BinaryIO,
    supply: float,
    category: str | None,
    first: str | None,
    last: str | None,
    before: Sequence[tuple[str, str]],
    target: float,
    options: SheetOptions,
    as_json: bool,
) -> None:
    """Plan the agencies of a spreadsheet FILE, in row order, as one route."""
    unit = Settings.from_environment().unit
    agencies = _read(file, unit, options)
    categories = sorted({name for agency in agencies for name in agency.demand})
    category = choose_category(category, categories)
    demands = [agency.demand.get(category, Demand.fixed(0)) for agency in agencies]
    rules = _rules(agencies, first, last, before)
    hidden = not sys.stderr.isatty()
    with click.progressbar(length=100, label="Planning", file=sys.stderr, hidden=hidden) as bar:
        analysis = analyse(
            demands,
            supply,
            rules=rules,
            target=target,
            progress=lambda done, _total: bar.update(done - bar.pos),
        )
    names = [agency.name for agency in agencies]
    if as_json:
        document = {"category": category, "unit": unit, **analysis.to_dict(names)}
        click.echo(json.dumps(document, indent=2))
    else:
        click.echo(plan_text(analysis, names, category, unit))


def _read(file: BinaryIO, unit: str, options: SheetOptions) -> list[AgencyRow]:
    agencies = read_agencies(
        file.read(MAX_UPLOAD_BYTES + 1),  # enough to tell that it is too large
        unit=unit,
        options=options,
        warn=lambda warning: click.echo(f"Warning: {warning}", err=True),
    )
    if len(agencies) > MAX_STOPS:
        raise TooLargeError(
            f"The sheet has {len(agencies):,} agencies, and a route has at most {MAX_STOPS} stops."
        )
    if lacking := [agency.name for agency in agencies if not agency.demand]:
        detail = "Fill in the usual request, or write 0 for one that asks for nothing."
        raise InvalidError.at("", f"No amounts are given for {', '.join(lacking)}. {detail}")
    return agencies


def _rules(
    agencies: Sequence[AgencyRow],
    first: str | None,
    last: str | None,
    before: Sequence[tuple[str, str]],
) -> OrderRules:
    directory = Directory("agency", {agency.id: agency.name for agency in agencies})

    def id_of(option: str, name: str) -> str:
        try:
            if found := directory.lookup(name):
                return found
        except ValueError as error:
            raise InvalidError.at(option, str(error)) from None
        raise InvalidError.at(option, f"The sheet has no agency '{name}'.")

    return order_rules(
        [agency.id for agency in agencies],
        first=first and id_of("--first", first),
        last=last and id_of("--last", last),
        before=[(id_of("--before", a), id_of("--before", b)) for a, b in before],
    )
