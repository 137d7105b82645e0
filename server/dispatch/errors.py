"""Under /dispatch, an error is a page."""

from flask import Blueprint
from werkzeug.exceptions import HTTPException, NotFound

from records.errors import FairstopError
from records.limits import UPLOAD_TOO_LARGE
from server import logs
from server.dispatch.pages import GET_AND_POST, Reply, render
from server.web.problems import status_of

blueprint = Blueprint("errors", __name__)

_TITLES = {404: "Not found", 500: "Something went wrong", 503: "Not available just now"}


def install(pages: Blueprint) -> None:
    pages.register_error_handler(FairstopError, _refusal)
    pages.register_error_handler(HTTPException, _http_error)


@blueprint.route("/<path:rest>", methods=GET_AND_POST)
def unknown(rest: str) -> Reply:
    """An address that matches no rule belongs to no blueprint, and would be answered in JSON."""
    raise NotFound("There is no page at this address.")


def _refusal(error: FairstopError) -> Reply:
    return _page(status_of(error), str(error))


def _http_error(error: HTTPException) -> Reply:
    status = error.code or 500
    causes = {
        413: UPLOAD_TOO_LARGE,
        500: f"This is a fault in Fairstop. The log has its cause under {logs.request_id.get()}.",
    }
    return _page(status, causes.get(status, error.description or ""))


def _page(status: int, cause: str) -> Reply:
    page, _ = render("error", title=_TITLES.get(status, "That did not work"), cause=cause)
    return page, status
