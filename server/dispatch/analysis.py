"""A route's analysis, and accepting the better order that it finds."""

import re
from dataclasses import replace
from typing import Any

from flask import Blueprint, redirect, request

from api_spec.fields import MAX_AMOUNT
from records.advice import analysis
from records.advice.analysis import Inquiry
from records.agenda import due
from records.errors import ConflictError
from records.network import names, plans, routes
from records.network.plans import Plan
from records.network.routes import Route
from records.reports.replay import POLICY_NAMES
from records.storage.jobs import Job, Status
from records.storage.register import AGENCIES
from server.dispatch.charts import Plot
from server.dispatch.form import Form
from server.dispatch.pages import Reply, done, followed_job, render, with_query
from server.web.context import current_bank

blueprint = Blueprint("analysis", __name__, url_prefix="/route/<route_id>")

_PAIR_FIELD = re.compile(r"(?:earlier|later)\.([0-9]{1,3})")


@blueprint.get("/analysis")
def show(route_id: str) -> Reply:
    bank = current_bank()
    with bank.snapshot() as db:
        route, plan = routes.get(db, route_id), plans.get(db, route_id)
        known, job = names.of(db, AGENCIES, route.stops), followed_job(db)
        dates = due.coming(db, route, bank.today(), 1)
    category = plans.choose_category(
        request.args.get("category", plan.categories[0]), plan.categories
    )
    form = Form({"supply": _usual_load(route, plan, category), **request.args})
    found: dict[str, Any] | Job | None = job
    # Asking again would start a failed job afresh, so its cause is shown instead.
    if job is None or job.status is Status.DONE:
        found = None
        with form.attempt():
            found = analysis.request(bank, route_id, _inquiry(form, category))
        if isinstance(found, Job):
            return redirect(with_query(job=found.id))
    return render(
        "analysis",
        form,
        route=route,
        stops={stop: known[stop] for stop in route.stops},
        pairs=_pairs(form),
        category=category,
        categories=plan.categories,
        dates=dates,
        policy_names=POLICY_NAMES,
        **_findings(found) if isinstance(found, dict) else {"job": found},
    )


@blueprint.post("/order")
def accept_order(route_id: str) -> Reply:
    form = Form()
    order = tuple(form.text("order").split())
    with current_bank().edit() as db:
        route = routes.get(db, route_id)
        if form.text("revision") != str(route.revision) or sorted(order) != sorted(route.stops):
            raise ConflictError("The route has changed since this analysis. Open it again.")
        routes.save(db, replace(route, stops=order))
    return done("The route now runs in the new order.", "dispatch.routes.show", route_id=route_id)


def _usual_load(route: Route, plan: Plan, category: str) -> float:
    """Without a typical load, one that just meets the average requests."""
    asked = sum(demand.mean for demand in plan.demands(category))
    return route.typical_load(category) or min(round(asked), MAX_AMOUNT)


def _inquiry(form: Form, category: str) -> Inquiry:
    supply = form.number("supply", required=True)
    first, last = form.text("first") or None, form.text("last") or None
    before = []
    for number in _pairs(form):
        earlier, later = f"earlier.{number}", f"later.{number}"
        if form.has(earlier, required=True) and form.has(later, required=True):
            before.append((form.text(earlier), form.text(later)))
    form.check()
    return Inquiry(supply, category, first=first, last=last, before=before)


def _pairs(form: Form) -> list[int]:
    """The numbers of the rows of "keep this stop before that one" that are not blank."""
    filled = (_PAIR_FIELD.fullmatch(name) for name in form.values if form.has(name))
    return sorted({int(field[1]) for field in filled if field})


def _findings(found: dict[str, Any]) -> dict[str, Any]:
    curve = [(point["supply"], point["expected_min_fill_rate"]) for point in found["curve"]]
    return {"found": found, "curve": curve, "plot": Plot(curve[-1][0], 1, width=960)}
