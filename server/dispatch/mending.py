"""The archive, merging agencies, and the list of what has been changed."""

from flask import Blueprint, request

from records.mending import archive, merge
from records.network import agencies, changes, names
from records.storage.register import AGENCIES
from server.dispatch.form import Form
from server.dispatch.pages import GET_AND_POST, Listing, Reply, done, render
from server.web.context import current_bank

blueprint = Blueprint("mending", __name__)

_RECORD = "/<any(agency, donor, driver, route, truck):kind>/<record_id>"
_LISTS = {
    "agency": "dispatch.agencies.index",
    "donor": "dispatch.donors.index",
    "driver": "dispatch.drivers.index",
    "route": "dispatch.routes.index",
    "truck": "dispatch.planning.ask",
}
_ARCHIVED = {
    "agency": "The agency is archived. Its history stays.",
    "donor": "The donor is archived.",
    "driver": "The driver is archived, and their phones are signed out.",
    "route": "The route is archived. Its runs stay in the reports.",
    "truck": "The truck is archived. Its routes go on without it.",
}
_CHANGES_SHOWN = 5_000


@blueprint.get("/archive")
def show_archive() -> Reply:
    with current_bank().snapshot() as db:
        listing = Listing.of(archive.listing(db), lambda record: record.name)
        survivors = names.of(db, AGENCIES, {record.merged_into for record in listing.rows})
    return render("archive", listing=listing, survivors=survivors)


@blueprint.post(f"{_RECORD}/archive")
def put_away(kind: str, record_id: str) -> Reply:
    bank, from_routes = current_bank(), Form().has("from_routes")
    with bank.edit() as db:
        if (using := archive.routes_using(db, kind, record_id)) and not from_routes:
            record = archive.REGISTERS[kind].get(db, record_id)
            return render(
                "take_off",
                status=409,
                kind=kind,
                record=record,
                routes=using,
                listed_at=_LISTS[kind],
            )
        archive.put_away(db, kind, record_id, bank.today(), from_routes=from_routes)
    return done(_ARCHIVED[kind], _LISTS[kind])


@blueprint.post(f"{_RECORD}/restore")
def restore(kind: str, record_id: str) -> Reply:
    with current_bank().edit() as db:
        archive.restore(db, kind, record_id)
    return done(f"The {kind} is back in use.", _LISTS[kind])


@blueprint.route("/agency/<agency_id>/merge", methods=GET_AND_POST)
def merge_agency(agency_id: str) -> Reply:
    form = Form(request.args)
    if form.submitted:
        with form.attempt():
            into = form.chosen("into")
            form.check()
            merge.merge(current_bank(), agency_id, into)
            return done(
                "The two are now this one agency.", "dispatch.agencies.show", agency_id=into
            )
    with current_bank().read() as db:
        agency, others = agencies.get(db, agency_id), names.in_use(db, AGENCIES)
    del others[agency_id]
    return render("merge", form, agency=agency, others=others)


@blueprint.get("/changes")
def show_changes() -> Reply:
    with current_bank().read() as db:
        latest = changes.listing(db, limit=_CHANGES_SHOWN)
    return render("changes", listing=Listing.of(latest, lambda change: change.summary))
