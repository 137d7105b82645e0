"""Merging, the archive, and the trace that every mend leaves."""

from typing import Any

from api_spec import agencies as agency_schemas
from api_spec import mending as schemas
from api_spec.common import PageQuery, page_of
from records.mending import archive, merge
from records.network import agencies, changes
from server.api.blueprint import Blueprint, page, revised
from server.web.context import current_bank

blueprint = Blueprint("mending", "Putting records right. Each of these leaves a trace.")


@blueprint.post("/agency/<agency_id>/merge")
@blueprint.arguments(schemas.Merge)
@blueprint.response(200, agency_schemas.Agency)
def merge_agency(body: dict[str, Any], agency_id: str) -> object:
    """Merge an agency into another

    Its routes, history and runs become the other's, and so do events sent later under its id.
    """
    bank = current_bank()
    merge.merge(bank, agency_id, body["into"])
    with bank.read() as db:
        return revised(agencies.get(db, body["into"]))


@blueprint.get("/archive")
@blueprint.response(200, page_of(schemas.Archived))
def list_archive() -> object:
    """List the archived agencies, donors, drivers, routes and trucks"""
    with current_bank().read() as db:
        return {"items": archive.listing(db), "next": None}


@blueprint.post("/archive/restore")
@blueprint.arguments(schemas.Restoring)
@blueprint.response(204)
def restore_record(body: dict[str, Any]) -> None:
    """Restore an archived record

    A route comes back without whatever of it has been archived since.
    """
    with current_bank().edit() as db:
        archive.restore(db, body["kind"], body["id"])


@blueprint.get("/change")
@blueprint.arguments(PageQuery, location="query")
@blueprint.response(200, page_of(schemas.Change))
def list_changes(query: dict[str, Any]) -> object:
    """List what has been mended or arranged, latest first"""
    with current_bank().read() as db:
        return page(changes.listing(db, **query), query)


def put_away(kind: str, key: str, *, from_routes: bool = False) -> None:
    bank = current_bank()
    with bank.edit() as db:
        archive.put_away(db, kind, key, bank.today(), from_routes=from_routes)
