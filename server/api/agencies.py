"""Agencies."""

from typing import Any

from api_spec import agencies as schemas
from api_spec.common import PageQuery, page_of
from api_spec.mending import ArchiveQuery
from records.mending import merge
from records.network import agencies, demands, sites
from records.network.agencies import Agency
from server.api.blueprint import Blueprint, if_revision, page, revised
from server.api.mending import put_away
from server.web.context import current_bank

blueprint = Blueprint("agencies", "The pantries and shelters that trucks visit.")


@blueprint.get("/agency")
@blueprint.arguments(PageQuery, location="query")
@blueprint.response(200, page_of(schemas.Agency))
def list_agencies(query: dict[str, Any]) -> object:
    """List agencies"""
    with current_bank().read() as db:
        return page(agencies.listing(db, **query), query)


@blueprint.get("/agency/<agency_id>")
@blueprint.response(200, schemas.Agency)
def get_agency(agency_id: str) -> object:
    """Read an agency"""
    with current_bank().read() as db:
        return revised(agencies.get(db, agency_id))


@blueprint.put("/agency/<agency_id>")
@blueprint.arguments(schemas.Agency)
@blueprint.saves(schemas.Agency)
def put_agency(body: dict[str, Any], agency_id: str) -> object:
    """Create or replace an agency

    A change in its demand queues a solve of each route that visits it. Under an id that was merged
    away, the survivor gets what is new, and is the reply.
    """
    body["demand"] = demands.load(body["demand"])
    bank = current_bank()
    with bank.read() as db:
        kept = schemas.Agency.kept_from(agencies.by_id(db, [agency_id]).get(agency_id))
    agency = Agency(agency_id, **kept | sites.with_hours_read(body))
    saved_id, outcome = merge.save_agency(bank, agency, if_revision=if_revision())
    with bank.read() as db:
        return revised(agencies.get(db, saved_id), outcome)


@blueprint.delete("/agency/<agency_id>")
@blueprint.arguments(ArchiveQuery, location="query")
@blueprint.response(204)
def archive_agency(query: dict[str, Any], agency_id: str) -> None:
    """Archive an agency

    Its history stays. Refused with 409 while a route visits it, unless `from_routes` is set.
    """
    put_away("agency", agency_id, **query)
