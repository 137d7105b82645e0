"""Whether Fairstop is well. It needs no token."""

from flask import current_app

from api_spec.health import Health
from server.api.blueprint import Blueprint
from server.web.context import current_bank
from worker import health

blueprint = Blueprint("health", "For load balancers and monitors.", public=True)


@blueprint.get("/health")
@blueprint.doc(security=[])
@blueprint.response(200, Health)
def get_health() -> object:
    """Check that Fairstop is serving

    200 whenever drivers can be served, even with the queue down. 503 without the database.
    """
    nightly = health.of_nightly(current_bank())
    queue = health.of_queue(current_app.extensions["queue"])
    is_well = queue == "ok" and nightly in ("ok", "running")
    return {"status": "ok" if is_well else "degraded", "queue": queue, "nightly": nightly}
