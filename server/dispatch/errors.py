"""Under /dispatch, an error is a page."""

from flask import Blueprint, request
from werkzeug.exceptions import HTTPException, NotFound

from records.errors import FairstopError, NotFoundError
from records.limits import UPLOAD_TOO_LARGE
from records.mending import archive
from records.network import names
from records.storage.register import AGENCIES
from server import logs
from server.dispatch.pages import GET_AND_POST, Reply, render
from server.web.context import current_bank
from server.web.problems import status_of

blueprint = Blueprint("errors", __name__)

_TITLES = {404: "Not found", 500: "Something went wrong", 503: "Not available just now"}


def install(pages: Blueprint) -> None:
    pages.register_error_handler(FairstopError, _refusal)
    pages.register_error_handler(NotFoundError, _not_found)
    pages.register_error_handler(HTTPException, _http_error)


@blueprint.route("/<path:rest>", methods=GET_AND_POST)
def unknown(rest: str) -> Reply:
    """An address that matches no rule belongs to no blueprint, and would be answered in JSON."""
    raise NotFound("There is no page at this address.")


def _refusal(error: FairstopError) -> Reply:
    return _page(status_of(error), str(error))


def _not_found(error: NotFoundError) -> Reply:
    """A bookmark may be older than a merge or an archiving, so say what became of its record."""
    ids = request.view_args or {}
    with current_bank().snapshot() as db:
        for record in archive.listing(db):
            if ids.get(f"{record.kind}_id") == record.id:
                survivors = names.of(db, AGENCIES, [record.merged_into])
                return render("archived_record", status=404, record=record, survivors=survivors)
    return _refusal(error)


def _http_error(error: HTTPException) -> Reply:
    status = error.code or 500
    causes = {
        413: UPLOAD_TOO_LARGE,
        500: f"This is a fault in Fairstop. The log has its cause under {logs.request_id.get()}.",
    }
    return _page(status, causes.get(status, error.description or ""))


def _page(status: int, cause: str) -> Reply:
    title = _TITLES.get(status, "That did not work")
    return render("error", status=status, title=title, cause=cause)
