"""Advice at a stop."""

from typing import Any

from flask import jsonify

from api_spec import advice as schemas
from records import advice
from server.access import caller, open_to_drivers
from server.api.blueprint import Blueprint
from server.context import current_bank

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
    question = advice.Question(**body)
    answer = advice.advise(current_bank(), route_id, caller().table_version, question)
    given = answer.advice
    # Spelled out, because dumping through the schema would cost more than the advice does.
    return jsonify(
        allocation=given.allocation,
        exact_allocation=given.exact_allocation,
        fill_rate=given.fill_rate,
        min_fill_rate=given.min_fill_rate,
        supply_after=given.supply_after,
        expected_min_fill_rate=given.expected_min_fill_rate,
        category=answer.category,
        policy=question.policy,
        source=answer.source,
        policy_version=answer.policy_version,
        warnings=[{"code": code, "detail": advice.WARNINGS[code]} for code in answer.warnings],
    )
