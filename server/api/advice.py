"""Advice at a stop."""

from typing import Any

from api_spec import advice as schemas
from records.advice import at_stop
from server.api.blueprint import Blueprint
from server.web.access import caller, open_to_drivers
from server.web.context import current_bank

blueprint = Blueprint("advice", "How much to hand over.")


@blueprint.post("/route/<route_id>/allocate")
@open_to_drivers
@blueprint.arguments(schemas.Question)
@blueprint.response(200, schemas.Advice)
def allocate(body: dict[str, Any], route_id: str) -> object:
    """Ask how much to hand over

    Writes nothing. Give the state as `supply`, `min_fill_rate` and `remaining`, or as the `date`
    of a run. Warnings are `unusual_demand`, `already_served` and `empty_truck`.
    """
    question = at_stop.Question(**body)
    found = at_stop.advise(current_bank(), route_id, caller().table_version, question)
    given = found.advice
    return {
        "allocation": given.allocation,
        "exact_allocation": given.exact_allocation,
        "fill_rate": given.fill_rate,
        "min_fill_rate": given.min_fill_rate,
        "supply_after": given.supply_after,
        "expected_min_fill_rate": given.expected_min_fill_rate,
        "category": found.category,
        "policy": question.policy,
        "source": found.source,
        "policy_version": found.policy_version,
        "warnings": [{"code": code, "detail": at_stop.WARNINGS[code]} for code in found.warnings],
    }
