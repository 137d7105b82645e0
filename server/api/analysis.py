"""A route's analysis."""

from typing import Any

from flask import make_response

from api_spec import analysis as schemas
from api_spec.routes import Queued
from records.planning import analysis
from records.storage.jobs import Job
from server.api.blueprint import Blueprint
from server.api.tables import accepted
from server.web.access import open_to_drivers
from server.web.context import current_bank

blueprint = Blueprint("analysis", "How well a route will do, and what would help.")


@blueprint.get("/route/<route_id>/analysis")
@open_to_drivers
@blueprint.arguments(schemas.Inquiry, location="query")
@blueprint.response(200, schemas.Analysis)
@blueprint.alt_response(202, schema=Queued, description="Ask again when this job is done.")
def get_analysis(query: dict[str, Any], route_id: str) -> object:
    """Compare policies, find the best order, and rank whom to phone

    An ordinary route of up to 7 stops is answered at once. Any other goes to a worker, and its
    answer is kept. The route itself is never reordered. When the depot and the stops are on the
    map, the best order keeps opening hours and states its price in distance and time.
    """
    found = analysis.request(current_bank(), route_id, analysis.Inquiry(**query))
    return make_response(accepted(found.id)) if isinstance(found, Job) else found
