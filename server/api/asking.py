"""Agencies' links, and the requests that they state ahead."""

import datetime
from typing import Any

from api_spec import asking as schemas
from api_spec.runs import Call, CallQuery
from records.asking import answers, roll_call, track_records
from records.network import agencies, links
from records.runs import store
from server.api.blueprint import Blueprint
from server.api.runs import RUN
from server.web.context import current_bank, site_address

blueprint = Blueprint("asking", "Agencies' own pages, and what they say that they will ask for.")


@blueprint.post("/agency/<agency_id>/link")
@blueprint.response(201, schemas.AgencyLink)
def make_agency_link(agency_id: str) -> object:
    """Make the private link to an agency's own page

    It retires the agency's earlier links.
    """
    with current_bank().edit() as db:
        return {"link": links.address(site_address(), links.issue(db, agency_id))}


@blueprint.delete("/agency/<agency_id>/link")
@blueprint.response(204)
def retire_agency_link(agency_id: str) -> None:
    """Retire an agency's links, those in reminders included"""
    with current_bank().edit() as db:
        links.retire(db, agency_id)


@blueprint.get("/agency/<agency_id>/trust")
@blueprint.response(200, schemas.TrackRecord)
def get_trust(agency_id: str) -> object:
    """Read how true an agency's stated requests have proved"""
    with current_bank().snapshot() as db:
        return {"categories": track_records.trust_in(db, agencies.get(db, agency_id).id)}


@blueprint.get(f"{RUN}/stated")
@blueprint.response(200, schemas.RollCall)
def get_roll_call(route_id: str, date: datetime.date) -> object:
    """List who has answered for this run, and whom to phone"""
    with current_bank().snapshot() as db:
        return roll_call.of_run(db, route_id, date, store.get(db, route_id, date))


@blueprint.put(f"{RUN}/stated/<agency_id>")
@blueprint.arguments(Call)
@blueprint.response(200, schemas.RollCall)
def put_stated(body: dict[str, Any], route_id: str, date: datetime.date, agency_id: str) -> object:
    """Note a request as an agency's own page would

    It counts as near, not exact. Refused with 409 once the truck has been.
    """
    with current_bank().edit() as db:
        answers.state(db, route_id, date, agency_id, {body.get("category"): body["demand"]})
        return roll_call.of_run(db, route_id, date, store.get(db, route_id, date))


@blueprint.delete(f"{RUN}/stated/<agency_id>")
@blueprint.arguments(CallQuery, location="query")
@blueprint.response(204)
def delete_stated(
    query: dict[str, Any], route_id: str, date: datetime.date, agency_id: str
) -> None:
    """Forget a stated request"""
    with current_bank().edit() as db:
        answers.withdraw(db, route_id, date, agency_id, query.get("category"))
