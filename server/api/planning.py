"""Plans for the week's routes, and a run's arrival times."""

from datetime import date
from typing import Any

from flask import url_for

from api_spec import planning as schemas
from records.network import routes
from records.planning import applying, comparison, planner, rearranging, timetables
from records.planning.proposals import Question
from server.api.blueprint import Blueprint, if_revision
from server.web.context import current_bank

blueprint = Blueprint("planning", "From agencies, trucks and food to the week's routes.")


@blueprint.post("/proposal")
@blueprint.arguments(schemas.PlanQuestion)
@blueprint.response(202, schemas.Proposal)
def request_proposal(body: dict[str, Any]) -> object:
    """Ask for plans

    A worker makes them. `GET /job/{id}`, with the proposal's id, gives its progress.
    """
    key = planner.request(current_bank(), Question(**body))
    found, headers = _compared(key)
    return found, headers | {"Location": url_for(".get_proposal", proposal_id=key)}


@blueprint.get("/proposal/<proposal_id>")
@blueprint.response(200, schemas.Proposal)
def get_proposal(proposal_id: str) -> object:
    """Read the plans, beside the routes in use"""
    return _compared(proposal_id)


@blueprint.post("/proposal/<proposal_id>/plan/<int:number>/move")
@blueprint.arguments(schemas.StopMove)
@blueprint.response(200, schemas.Proposal)
@blueprint.conditional
def move_stop(body: dict[str, Any], proposal_id: str, number: int) -> object:
    """Move or pin a stop

    A move that breaks a limit is made, and the route's `faults` say so.
    """
    move = rearranging.Move(**body)
    rearranging.move(current_bank(), proposal_id, number, move, if_revision=if_revision())
    return _compared(proposal_id)


@blueprint.post("/proposal/<proposal_id>/plan/<int:number>/apply")
@blueprint.response(200, schemas.Proposal)
@blueprint.conditional
def apply_plan(proposal_id: str, number: int) -> object:
    """Make a plan the routes in use"""
    applying.apply(current_bank(), proposal_id, number, if_revision=if_revision())
    return _compared(proposal_id)


@blueprint.post("/proposal/<proposal_id>/undo")
@blueprint.arguments(schemas.Undoing, location="query")
@blueprint.response(200, schemas.Proposal)
def undo_plan(query: dict[str, Any], proposal_id: str) -> object:
    """Put the routes back as they were before a plan was applied

    Refused with 409 if that would lose a later edit, unless `later_edits` says what to do.
    """
    applying.undo(current_bank(), proposal_id, **query)
    return _compared(proposal_id)


@blueprint.get("/route/<route_id>/run/<date>/timetable")
@blueprint.response(200, schemas.Timetable)
def get_timetable(route_id: str, date: date) -> object:
    """Read when a run is expected at each stop"""
    with current_bank().read() as db:
        route = routes.get(db, route_id)
    return timetables.of_run(current_bank(), route, date)


def _compared(proposal_id: str) -> tuple[object, dict[str, str]]:
    found = comparison.compare(current_bank(), proposal_id)
    return found, {"ETag": f'"{found.proposal.revision}"'}
