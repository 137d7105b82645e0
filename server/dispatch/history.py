"""An agency's past requests, each of which can be removed and put back."""

from flask import Blueprint

from records.learning import removed_visits
from records.network import agencies
from server.dispatch.form import Form
from server.dispatch.pages import Listing, Reply, done, render
from server.web.context import current_bank
from server.web.wording import short_day

blueprint = Blueprint("history", __name__, url_prefix="/agency/<agency_id>/history")


@blueprint.get("")
def index(agency_id: str) -> Reply:
    with current_bank().snapshot() as db:
        agency, visits = agencies.get(db, agency_id), removed_visits.visits(db, agency_id)
    return render(
        "history", agency=agency, listing=Listing.of(visits, lambda visit: str(visit.date))
    )


@blueprint.post("")
def change(agency_id: str) -> Reply:
    form = Form()
    day, removed = form.day("date", required=True), form.has("remove")
    if day is None:
        raise form.refusal()
    removed_visits.set_removed(
        current_bank(), agency_id, day, form.text("category"), removed=removed
    )
    outcome = "is removed, and nothing is learned from it" if removed else "counts again"
    page = ".index" if form.has("in_full") else "dispatch.agencies.show"
    return done(f"The request of {short_day(day)} {outcome}.", page, agency_id=agency_id)
