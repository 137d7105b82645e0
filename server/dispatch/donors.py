"""Donors."""

from dataclasses import replace

from flask import Blueprint

from api_spec import agencies as schemas
from records.network import donors
from records.network.donors import Donor
from records.storage.register import DONORS
from server.dispatch import maps, sites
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
        drawing = maps.around(db, donor)
    form = Form(sites.as_fields(donor) if donor else {})
    if form.submitted:
        with form.attempt():
            place = sites.read(form, donor)
            details = form.load(schemas.Donor(), "name", "address", "phone", "notes") | place
            with current_bank().edit() as db:
                key, revision = form.identity(db, DONORS, donor_id)
                saved = replace(donor, **details) if donor else Donor(key, **details)
                donors.save(db, saved, if_revision=revision)
            return done(f"Saved {details['name']}.", ".index")
    return render("donor", form, donor=donor, drawing=drawing)


@blueprint.post("/donor/<donor_id>/archive")
def archive(donor_id: str) -> Reply:
    with current_bank().edit() as db:
        donors.archive(db, donor_id)
    return done("The donor is archived.", ".index")
