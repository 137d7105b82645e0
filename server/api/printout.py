"""A route on paper."""

from typing import Any

from flask import Response

from api_spec.routes import PrintoutQuery
from server.api.blueprint import Blueprint
from server.web import printout
from server.web.access import open_to_drivers
from server.web.context import current_bank
from server.web.language import translated

blueprint = Blueprint("printout", "A route on paper, for a dead phone.")


@blueprint.get("/route/<route_id>/printout")
@open_to_drivers
@blueprint.arguments(PrintoutQuery, location="query")
@blueprint.response(200, {"type": "string"}, content_type="text/html")
@translated
def get_printout(query: dict[str, Any], route_id: str) -> Response:
    """Get a route's advice as a page to print

    For each stop it gives the share of the load to hand over, and room to write the day down.
    """
    page = printout.render(current_bank(), [route_id], query.get("date"))
    return Response(page, headers={"Cache-Control": "private, no-cache"})
