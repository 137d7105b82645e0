"""Donors."""

from typing import Any

from api_spec import agencies as schemas
from api_spec.common import PageQuery, page_of
from api_spec.mending import ArchiveQuery
from records.learning import donations
from records.network import demands, donors, sites
from records.network.donors import Donor
from server.api.blueprint import Blueprint, if_revision, page, revised
from server.api.mending import put_away
from server.web.context import current_bank

blueprint = Blueprint("donors", "Where trucks pick up.")


@blueprint.get("/donor")
@blueprint.arguments(PageQuery, location="query")
@blueprint.response(200, page_of(schemas.Donor))
def list_donors(query: dict[str, Any]) -> object:
    """List donors"""
    with current_bank().read() as db:
        return page(donors.listing(db, **query), query)


@blueprint.get("/donor/<donor_id>")
@blueprint.response(200, schemas.Donor)
def get_donor(donor_id: str) -> object:
    """Read a donor"""
    with current_bank().read() as db:
        return revised(donors.get(db, donor_id))


@blueprint.put("/donor/<donor_id>")
@blueprint.arguments(schemas.Donor)
@blueprint.saves(schemas.Donor)
def put_donor(body: dict[str, Any], donor_id: str) -> object:
    """Create or replace a donor

    A change in its donation queues a solve of each route that counts on it.
    """
    if "donation" in body:
        body["donation"] = demands.load(body["donation"], "donation")
    bank = current_bank()
    with bank.read() as db:
        kept = schemas.Donor.kept_from(donors.by_id(db, [donor_id]).get(donor_id))
    donor = Donor(donor_id, **kept | sites.with_hours_read(body))
    outcome = donations.save_donor(bank, donor, if_revision=if_revision())
    with bank.read() as db:
        return revised(donors.get(db, donor_id), outcome)


@blueprint.delete("/donor/<donor_id>")
@blueprint.arguments(ArchiveQuery, location="query")
@blueprint.response(204)
def archive_donor(query: dict[str, Any], donor_id: str) -> None:
    """Archive a donor

    Refused with 409 while a route picks up there, unless `from_routes` is set.
    """
    put_away("donor", donor_id, **query)
