"""A phone's refresh."""

from flask import Response, request

from api_spec.phone import Refresh
from records.advice import refresh
from records.network import tokens
from server.api.blueprint import Blueprint
from server.web.access import caller, open_to_drivers
from server.web.context import current_bank

blueprint = Blueprint("phone", "What a phone keeps so that it can work offline.")


@blueprint.get("/phone")
@open_to_drivers
@blueprint.response(200, Refresh)
@blueprint.alt_response(304, description="Nothing has changed since the tag in `If-None-Match`.")
def refresh_phone() -> object:
    """Get the caller's routes, coming days and open runs in one conditional request

    A dispatcher gets every route.
    """
    bank, driver_id = current_bank(), caller().driver
    tokens.note_heard(bank, caller())
    tag = refresh.tag(bank, driver_id)
    headers = {"ETag": f'W/"{tag}"', "Cache-Control": "private, no-cache"}
    # A proxy that compresses may add to the tag.
    if tag in request.headers.get("If-None-Match", ""):
        return Response(status=304, headers=headers)
    return refresh.read(bank, driver_id), headers
