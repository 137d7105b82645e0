"""Donors."""

from dataclasses import replace
from typing import Any

from flask import Blueprint

from api_spec import agencies as schemas
from records.learning import donations
from records.network import donors, names
from records.network.donors import Donor
from records.storage.register import DONORS
from server.dispatch import estimates, maps, sites
from server.dispatch.form import Form
from server.dispatch.pages import GET_AND_POST, Reply, done, listing_of, render
from server.web.context import current_bank

blueprint = Blueprint("donors", __name__)


@blueprint.get("/donors")
def index() -> Reply:
    with current_bank().read() as db:
        listing = listing_of(db, DONORS)
        return render("donors", listing=listing, donors=donors.by_id(db, listing.rows))


@blueprint.route("/donors/new", methods=GET_AND_POST)
@blueprint.route("/donor/<donor_id>", methods=GET_AND_POST)
def edit(donor_id: str | None = None) -> Reply:
    with current_bank().read() as db:
        donor = donors.get(db, donor_id) if donor_id else None
        drawing, categories = maps.around(db, donor), names.categories(db)
    initial = {} if donor and donor.donation else estimates.blank_row(categories)
    form = Form(initial | (sites.as_fields(donor) if donor else {}))
    if form.submitted:
        with form.attempt():
            return done(f"Saved {_save(form, donor).name}.", ".index")
    return render(
        "donor",
        form,
        donor=donor,
        drawing=drawing,
        categories=categories,
        new_rows=estimates.NEW_ROWS,
    )


def _save(form: Form, old: Donor | None) -> Donor:
    bank = current_bank()
    details: dict[str, Any] = sites.read(form, old) | {
        "donation": estimates.read(form, old.donation if old else {})
    }
    details |= form.load(schemas.Donor(), "name", "address", "phone", "notes")
    with bank.read() as db:
        key, revision = form.identity(db, DONORS, old.id if old else None)
    donor = replace(old, **details) if old else Donor(key, **details)
    donations.save_donor(bank, donor, if_revision=revision)
    return donor
