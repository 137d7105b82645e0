"""The food bank's own record, and its trucks."""

from typing import Any

from api_spec import planning as schemas
from api_spec.common import PageQuery, page_of
from records.network import depot, trucks
from records.network.depot import Depot
from records.network.trucks import Truck
from server.api.blueprint import Blueprint, if_revision, page, revised
from server.api.mending import put_away
from server.web.context import current_bank

blueprint = Blueprint("trucks", "The food bank's depot, and the trucks that leave from it.")


@blueprint.get("/food-bank")
@blueprint.response(200, schemas.FoodBank)
def get_food_bank() -> object:
    """Read the food bank's name, address and depot

    Until it is saved, its fields are blank and its revision is 0.
    """
    with current_bank().read() as db:
        return revised(depot.get(db))


@blueprint.put("/food-bank")
@blueprint.arguments(schemas.FoodBank)
@blueprint.saves(schemas.FoodBank)
def put_food_bank(body: dict[str, Any]) -> object:
    """Replace the food bank's name, address and depot"""
    with current_bank().edit() as db:
        outcome = depot.save(db, Depot(**body), if_revision=if_revision())
        return revised(depot.get(db), outcome)


@blueprint.get("/truck")
@blueprint.arguments(PageQuery, location="query")
@blueprint.response(200, page_of(schemas.Truck))
def list_trucks(query: dict[str, Any]) -> object:
    """List trucks"""
    with current_bank().read() as db:
        return page(trucks.listing(db, **query), query)


@blueprint.get("/truck/<truck_id>")
@blueprint.response(200, schemas.Truck)
def get_truck(truck_id: str) -> object:
    """Read a truck"""
    with current_bank().read() as db:
        return revised(trucks.get(db, truck_id))


@blueprint.put("/truck/<truck_id>")
@blueprint.arguments(schemas.Truck)
@blueprint.saves(schemas.Truck)
def put_truck(body: dict[str, Any], truck_id: str) -> object:
    """Create or replace a truck"""
    with current_bank().edit() as db:
        outcome = trucks.save(db, Truck(truck_id, **body), if_revision=if_revision())
        return revised(trucks.get(db, truck_id), outcome)


@blueprint.delete("/truck/<truck_id>")
@blueprint.response(204)
def archive_truck(truck_id: str) -> None:
    """Archive a truck

    Its routes go on, with no truck named.
    """
    put_away("truck", truck_id)
