"""A run on paper: the sheet that goes out with the driver, and typing it in afterwards."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from flask import Blueprint

from records.errors import InvalidError
from records.network import names, routes
from records.runs import corrections, store
from records.runs.cargo import Cargo
from records.runs.fold import Run
from records.storage.register import AGENCIES, DONORS
from server.dispatch.form import Form
from server.dispatch.pages import GET_AND_POST, Reply, render
from server.dispatch.run_page import RUN, SKIP_REASONS, changed
from server.web import printout
from server.web.context import current_bank
from server.web.language import translated

blueprint = Blueprint("paper", __name__, url_prefix=RUN)

Entry: TypeAlias = dict[str, Any]


@blueprint.get("/print", endpoint="printout")
@translated
def print_sheet(route_id: str, date: datetime.date) -> Reply:
    return printout.render(current_bank(), [route_id], date)


@blueprint.route("/enter", methods=GET_AND_POST)
def enter(route_id: str, date: datetime.date) -> Reply:
    bank = current_bank()
    with bank.snapshot() as db:
        route, run = routes.get(db, route_id, archived_too=True), store.get(db, route_id, date)
        stops = names.of(db, AGENCIES, run.stops)
        donors = names.of(db, DONORS, [*route.donors, *run.lineup.pickup_after])
    categories = list(run.all_categories)
    unserved = {
        stop: [each for each in run.lineup.usual[stop] if not _is_served(run, stop, each)]
        for stop in run.stops
    }
    form = Form({"finished": date < bank.today()})
    if form.submitted:
        with form.attempt():
            entries = list(_entries(form, run, [*donors, ""], categories, unserved))
            form.check()
            if not entries:
                raise InvalidError.at("", "There is nothing new to save. Fill in what happened.")
            seen = form.values.get("seen", 0, type=int)
            corrections.add(bank, route_id, date, entries, seen=seen)
            return changed("The run is saved.", route_id, date)
    return render(
        "entry",
        form,
        route=route,
        date=date,
        run=run,
        agencies=stops,
        donors=donors,
        categories=categories,
        unserved=unserved,
        places=run.lineup.places_among(run.stops),
        skip_reasons=SKIP_REASONS,
    )


def _is_served(run: Run, stop: str, category: str) -> bool:
    return stop in run.categories.get(category, Cargo()).visits


def _entries(
    form: Form,
    run: Run,
    donors: Sequence[str],
    categories: Sequence[str],
    unserved: Mapping[str, Sequence[str]],
) -> Iterator[Entry]:
    """In the order of a day: the load, the stops with donors between them, losses, the finish."""
    places = run.lineup.places_among(run.stops)
    for donor in donors:
        if donor not in places:
            yield from _pickups(form, donor, categories)
    for stop, asked in unserved.items():
        deliveries = [each for category in asked for each in _delivery(form, stop, category)]
        yield from deliveries
        if form.has(f"skip.{stop}") and stop in run.remaining:
            if deliveries:
                form.refuse(
                    f"skip.{stop}", "A skipped stop has no amounts. Clear one or the other."
                )
            yield {"kind": "skip", "agency": stop, "reason": _reason(form, f"skip.{stop}")}
        for donor in (donor for donor in places if places[donor] == stop):
            yield from _pickups(form, donor, categories)
    for category in categories:
        if amount := form.number(f"loss.{category}"):
            yield {"kind": "loss", "category": category, "amount": amount}
    if form.has("finished") and not run.finished:
        yield {"kind": "finish"}


def _pickups(form: Form, donor: str, categories: Sequence[str]) -> Iterator[Entry]:
    """A 0 beside a donor is "nothing today", which is worth learning from."""
    for category in categories:
        amount = form.number(f"pickup.{donor}.{category}")
        if amount or (donor and amount == 0):
            yield {"kind": "pickup", "category": category, "amount": amount, "donor": donor or None}


def _reason(form: Form, name: str) -> str | None:
    return form.text(name) if form.text(name) in SKIP_REASONS else None


def _delivery(form: Form, stop: str, category: str) -> Iterator[Entry]:
    names = {figure: f"{figure}.{stop}.{category}" for figure in ("demand", "advised", "amount")}
    if any(map(form.has, names.values())):
        figures = {
            figure: form.number(name, required=figure != "advised")
            for figure, name in names.items()
        }
        yield {"kind": "delivery", "agency": stop, "category": category, **figures}
