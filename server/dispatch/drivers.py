"""Drivers, and setting up their phones."""

from collections import Counter, defaultdict

from flask import Blueprint

from api_spec import agencies as schemas
from records.errors import NotFoundError
from records.network import drivers, names, routes, tokens
from records.network.drivers import Driver
from records.storage.register import DRIVERS
from server.dispatch.form import Form
from server.dispatch.invitation import invite
from server.dispatch.pages import GET_AND_POST, Reply, done, listing_of, render
from server.web.context import current_bank

blueprint = Blueprint("drivers", __name__)


@blueprint.get("/drivers")
def index() -> Reply:
    driven: dict[str | None, dict[str, str]] = defaultdict(dict)
    with current_bank().read() as db:
        listing = listing_of(db, DRIVERS)
        known = names.of(db, DRIVERS, listing.rows)
        phones = Counter(token.driver for token in tokens.listing(db))
        for route in routes.listing(db):
            driven[route.driver][route.id] = route.name
    return render("drivers", listing=listing, names=known, phones=phones, driven=driven)


@blueprint.route("/drivers/new", methods=GET_AND_POST)
@blueprint.route("/driver/<driver_id>", methods=GET_AND_POST)
def edit(driver_id: str | None = None) -> Reply:
    with current_bank().read() as db:
        driver = drivers.get(db, driver_id) if driver_id else None
        phones = tokens.listing(db, driver=driver_id) if driver else []
        theirs = routes.listing(db, driver=driver_id) if driver else []
    driven = {route.id: route.name for route in theirs}
    form = Form(vars(driver) if driver else {})
    if form.submitted:
        with form.attempt():
            details = form.load(schemas.Driver(), "name", "phone")
            with current_bank().edit() as db:
                key, revision = form.identity(db, DRIVERS, driver_id)
                drivers.save(db, Driver(key, **details), if_revision=revision)
            return done(f"Saved {details['name']}.", ".edit", driver_id=key)
    return render("driver", form, driver=driver, phones=phones, driven=driven)


@blueprint.post("/driver/<driver_id>/phones")
def add_phone(driver_id: str) -> Reply:
    with current_bank().read() as db:
        driver, driven = drivers.get(db, driver_id), routes.listing(db, driver=driver_id, limit=1)
    invitation = invite(Form().text("label") or "Phone", driver=driver_id)
    return render("phone", driver=driver, driven=driven, invitation=invitation)


@blueprint.post("/driver/<driver_id>/phone/<token_id>/revoke")
def revoke_phone(driver_id: str, token_id: str) -> Reply:
    with current_bank().edit() as db:
        if token_id not in {token.id for token in tokens.listing(db, driver=driver_id)}:
            raise NotFoundError("This driver has no such phone. It may be signed out already.")
        tokens.revoke(db, token_id)
    return done("That phone is signed out.", ".edit", driver_id=driver_id)
