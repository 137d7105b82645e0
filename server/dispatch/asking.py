"""Agencies' links, made to copy or to print, and taking back what an agency stated."""

import datetime
from collections.abc import Sequence

from flask import Blueprint, render_template, request
from markupsafe import Markup
from marshmallow import fields
from sqlalchemy import Connection

from records import languages
from records.asking import answers
from records.network import agencies, depot, links, names, routes
from records.network.agencies import Agency
from records.network.depot import Depot
from records.storage.register import AGENCIES, ROUTES
from server.dispatch import run_page
from server.dispatch.form import Form
from server.dispatch.invitation import Invitation
from server.dispatch.pages import Listing, Reply, done, render
from server.web.context import current_bank, site_address

blueprint = Blueprint("asking", __name__)


@blueprint.get("/links")
def index() -> Reply:
    bank, route_id = current_bank(), request.args.get("route")
    with bank.snapshot() as db:
        chosen, made = _chosen(db, route_id), links.made_at(db)
        listing = Listing.of(chosen, chosen.__getitem__)
        return render(
            "links",
            Form({"route": route_id}),
            listing=listing,
            agencies=agencies.by_id(db, listing.rows),
            made=made,
            count=len(chosen),
            lacking=len(chosen.keys() - made.keys()),
            routes=names.in_use(db, ROUTES),
            now=bank.now(),
        )


@blueprint.post("/links")
def make() -> Reply:
    """A link made after the form was shown stays, so a reload cannot spoil what was printed."""
    form = Form()
    route_id, agency_id = form.text("route") or None, form.text("agency")
    shown_at = None
    if form.has("replace"):
        shown_at = form.checked("replace", fields.AwareDateTime(), form.text("replace"))
    form.check()
    with current_bank().edit() as db:
        chosen = [agencies.get(db, agency_id).id] if agency_id else list(_chosen(db, route_id))
        secrets = links.issue_for(db, chosen, replacing_before=shown_at)
        given, food_bank = agencies.by_id(db, secrets), depot.get(db)
    if not secrets:
        message = "No link was made, as each of these agencies has one already."
        return done(message, ".index", route=route_id)
    return _cards([(given[key], secret) for key, secret in secrets.items()], food_bank)


@blueprint.post("/agency/<agency_id>/link/retire")
def retire(agency_id: str) -> Reply:
    with current_bank().edit() as db:
        links.retire(db, agency_id)
    return done("Its links no longer work.", "dispatch.agencies.show", agency_id=agency_id)


@blueprint.post(f"{run_page.RUN}/stated/withdraw")
def withdraw(route_id: str, date: datetime.date) -> Reply:
    form = Form()
    with current_bank().edit() as db:
        answers.withdraw(db, route_id, date, form.text("agency"), form.text("category"))
    return run_page.changed("The agency's answer is set aside.", route_id, date)


def _chosen(db: Connection, route_id: str | None) -> dict[str, str]:
    """The names of a route's agencies in driving order, or else of all."""
    known = names.in_use(db, AGENCIES)
    return {stop: known[stop] for stop in routes.get(db, route_id).stops} if route_id else known


def _cards(given: Sequence[tuple[Agency, str]], food_bank: Depot) -> Reply:
    """Each card is in its own agency's language."""
    cards = []
    for agency, secret in given:
        link = links.address(site_address(), secret)
        invitation = Invitation(agency.name, link)
        with languages.speaking(agency.language):
            card = render_template("link_card.html", invitation=invitation, food_bank=food_bank)
        cards.append((invitation, Markup(card)))
    return render("link_cards", cards=cards)
