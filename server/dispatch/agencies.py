"""Agencies: their details, the estimate of what they ask for, and what has been learned."""

from dataclasses import replace

from flask import Blueprint

from api_spec import agencies as schemas
from records import languages
from records.agenda import closures
from records.asking import track_records
from records.learning import history
from records.mending import merge
from records.network import agencies, links, names
from records.network.agencies import Agency
from records.runs import overview
from records.storage.register import AGENCIES
from server.dispatch import estimates, maps, sites
from server.dispatch.charts import FitChart
from server.dispatch.form import Form
from server.dispatch.pages import GET_AND_POST, Reply, done, listing_of, render
from server.web.context import current_bank

blueprint = Blueprint("agencies", __name__)


@blueprint.get("/agencies")
def index() -> Reply:
    with current_bank().read() as db:
        listing = listing_of(db, AGENCIES)
        found = agencies.by_id(db, listing.rows)
        visiting = names.routes_visiting(db, listing.rows)
        ready = overview.readiness(db)
    return render("agencies", listing=listing, agencies=found, visiting=visiting, readiness=ready)


@blueprint.get("/agency/<agency_id>")
def show(agency_id: str) -> Reply:
    with current_bank().snapshot() as db:
        agency, requests = agencies.get(db, agency_id), history.of_agency(db, agency_id)
        visiting = names.routes_visiting(db, [agency_id])[agency_id]
        linked_at = links.made_at(db, [agency_id]).get(agency_id)
        trusts = track_records.trust_in(db, agency_id)
        closed = closures.between(db, current_bank().today(), agency_ids=[agency_id])
    charts = {
        category: FitChart.of(requests[category], estimate, agency.believed[category])
        for category, estimate in agency.demand.items()
        if category in requests
    }
    return render(
        "agency",
        agency=agency,
        charts=charts,
        visiting=visiting,
        linked_at=linked_at,
        trusts=trusts,
        closures=closed,
        now=current_bank().now(),
    )


@blueprint.route("/agencies/new", methods=GET_AND_POST)
@blueprint.route("/agency/<agency_id>/edit", methods=GET_AND_POST)
def edit(agency_id: str | None = None) -> Reply:
    with current_bank().read() as db:
        agency = agencies.get(db, agency_id) if agency_id else None
        categories, drawing = names.categories(db), maps.around(db, agency)
    form = Form(_as_fields(agency) if agency else estimates.blank_row(categories))
    if form.submitted:
        with form.attempt():
            saved = _save(form, agency)
            return done(f"Saved {saved.name}.", ".show", agency_id=saved.id)
    return render(
        "agency_form",
        form,
        agency=agency,
        categories=categories,
        languages=languages.names(),
        new_rows=estimates.NEW_ROWS,
        drawing=drawing,
    )


@blueprint.post("/agency/<agency_id>/pin")
def pin(agency_id: str) -> Reply:
    pinned = Form().has("pinned")
    with current_bank().edit() as db:
        agencies.save(db, replace(agencies.get(db, agency_id), pinned=pinned))
    source = "your figures" if pinned else "what is learned from requests"
    return done(f"Advice now goes by {source}.", ".show", agency_id=agency_id)


def _as_fields(agency: Agency) -> dict[str, object]:
    return sites.as_fields(agency) | {"no_reminders": not agency.reminders}


def _save(form: Form, old: Agency | None) -> Agency:
    bank = current_bank()
    demand = estimates.read(form, old.demand if old else {})
    if not demand:
        form.refuse(f"usual.{estimates.NEW_ROWS[0]}", "Say how much the agency usually asks for.")
    place = sites.read(form, old)
    details = form.load(schemas.Agency(), "name", "address", "phone", "notes", "email", "language")
    details |= place | {"demand": demand, "pinned": form.has("pinned")}
    details["reminders"] = not form.has("no_reminders")
    with bank.read() as db:
        key, revision = form.identity(db, AGENCIES, old.id if old else None)
    agency = replace(old, **details) if old else Agency(key, **details)
    merge.save_agency(bank, agency, if_revision=revision)
    return agency
