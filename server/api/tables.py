"""Solving routes, and downloading their tables."""

import gzip
from dataclasses import asdict
from typing import Any

from flask import Response, request, url_for

from api_spec import routes as schemas
from records.advice import tables
from records.network import routes
from records.storage import jobs
from server.api.blueprint import Blueprint
from server.web.access import open_to_drivers
from server.web.context import current_bank

blueprint = Blueprint("tables", "Solving routes, and downloading their tables.")


@blueprint.post("/route/<route_id>/solve")
@blueprint.response(202, schemas.Queued)
def solve_route(route_id: str) -> object:
    """Queue a solve of one route"""
    with current_bank().write() as db:
        return accepted(routes.queue_solve(db, [routes.get(db, route_id).id]))


@blueprint.post("/solve")
@blueprint.response(202, schemas.Queued)
def solve_scheduled_routes() -> object:
    """Queue a solve of every route that has a schedule"""
    with current_bank().write() as db:
        return accepted(routes.queue_solve(db, routes.ids(db, scheduled_only=True)))


@blueprint.get("/job/<job_id>")
@blueprint.response(200, schemas.Job)
def get_job(job_id: str) -> object:
    """Follow a job"""
    with current_bank().read() as db:
        job = jobs.get(db, job_id)
    return asdict(job) | {"progress": job}


@blueprint.get("/route/<route_id>/policy")
@open_to_drivers
@blueprint.arguments(schemas.PolicyQuery, location="query")
@blueprint.response(200, schemas.PolicyTable)
@blueprint.alt_response(304, description="The table of `If-None-Match` is still the one.")
def get_policy(query: dict[str, Any], route_id: str) -> object:
    """Download a route's table

    Always the table of the route as it is now, unless `version` is given: a change that no
    worker has reached yet is solved first. Gzipped when the client accepts that.
    """
    bank = current_bank()
    if "version" not in query:
        return _download(tables.current(bank, route_id, query.get("date")))
    with bank.read() as db:
        return _download(tables.get(db, route_id, query["version"]))


def accepted(job_id: str) -> tuple[object, int, dict[str, str]]:
    return {"job": job_id}, 202, {"Location": url_for("tables.get_job", job_id=job_id)}


def _download(table: tables.Published) -> Response:
    response = Response(mimetype="application/json")
    if request.accept_encodings["gzip"]:
        response.data, response.content_encoding = table.gzipped, "gzip"
    else:
        response.data = gzip.decompress(table.gzipped)
    response.vary.add("Accept-Encoding")
    response.headers["Cache-Control"] = "private, no-cache"
    response.set_etag(f"{table.version}-{table.digest[:16]}", weak=True)
    response.make_conditional(request)
    return response
