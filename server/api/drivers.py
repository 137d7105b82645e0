"""Drivers."""

from typing import Any

from api_spec import agencies as schemas
from api_spec.common import PageQuery, page_of
from records.network import drivers
from server.api.blueprint import Blueprint, if_revision, page, revised
from server.api.mending import put_away
from server.web.context import current_bank

blueprint = Blueprint("drivers", "The people who drive the routes.")


@blueprint.get("/drivers")  # `/driver` is their app
@blueprint.arguments(PageQuery, location="query")
@blueprint.response(200, page_of(schemas.Driver))
def list_drivers(query: dict[str, Any]) -> object:
    """List drivers"""
    with current_bank().read() as db:
        return page(drivers.listing(db, **query), query)


@blueprint.get("/driver/<driver_id>")
@blueprint.response(200, schemas.Driver)
def get_driver(driver_id: str) -> object:
    """Read a driver"""
    with current_bank().read() as db:
        return revised(drivers.get(db, driver_id))


@blueprint.put("/driver/<driver_id>")
@blueprint.arguments(schemas.Driver)
@blueprint.saves(schemas.Driver)
def put_driver(body: dict[str, Any], driver_id: str) -> object:
    """Create or replace a driver"""
    with current_bank().edit() as db:
        outcome = drivers.save(db, drivers.Driver(driver_id, **body), if_revision=if_revision())
        return revised(drivers.get(db, driver_id), outcome)


@blueprint.delete("/driver/<driver_id>")
@blueprint.response(204)
def archive_driver(driver_id: str) -> None:
    """Archive a driver

    Their tokens are revoked, their routes lose their driver, and the coming runs on which they
    stand in go back to the usual one. Past events keep them.
    """
    put_away("driver", driver_id)
