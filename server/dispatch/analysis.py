"""A route's analysis, and accepting the better order that it finds."""

import re
from dataclasses import replace
from typing import Any

from flask import Blueprint, redirect, request

from api_spec.fields import MAX_AMOUNT
from policy_tables.plurals import counted
from records.agenda import due
from records.network import names, plans, routes
from records.network.plans import Plan
from records.network.routes import Route
from records.planning import analysis, reordering, timetables
from records.planning.analysis import Inquiry
from records.planning.roads import UnknownRoadsError
from records.reports.replay import POLICY_NAMES
from records.storage.jobs import Job, Status
from records.storage.register import AGENCIES, DONORS
from server.dispatch.charts import Plot
from server.dispatch.form import Form
from server.dispatch.pages import Reply, done, followed_job, render, with_query
from server.web.context import current_bank
from server.web.wording import distance

blueprint = Blueprint("analysis", __name__, url_prefix="/route/<route_id>")

USUAL_DETOUR_PERCENT = 10
_NO_DISTANCE_KM = 0.08  # less would be written as 0.0 miles
_PAIR_FIELD = re.compile(r"(?:earlier|later)\.([0-9]{1,3})")


@blueprint.get("/analysis")
def show(route_id: str) -> Reply:
    bank = current_bank()
    with bank.snapshot() as db:
        route, plan = routes.get(db, route_id), plans.get(db, route_id)
        known, job = names.of(db, AGENCIES, route.stops), followed_job(db)
        donors = names.of(db, DONORS, route.donors)
        dates = due.coming(db, route, bank.today(), 1)
    category = plans.choose_category(
        request.args.get("category", plan.categories[0]), plan.categories
    )
    usual = {"supply": _usual_load(route, plan, category), "detour": USUAL_DETOUR_PERCENT}
    form = Form(usual | request.args.to_dict())
    found: dict[str, Any] | Job | None = job
    # Asking again would start a failed job afresh, so its cause is shown instead.
    if job is None or job.status is Status.DONE:
        found = None
        with form.attempt():
            found = _request(route_id, _inquiry(form, category))
        if isinstance(found, Job):
            return redirect(with_query(job=found.id))
    return render(
        "analysis",
        form,
        route=route,
        stops={stop: known[stop] for stop in route.stops},
        donors=donors,
        pairs=_pairs(form),
        category=category,
        categories=plan.categories,
        dates=dates,
        policy_names=POLICY_NAMES,
        **_findings(found, route) if isinstance(found, dict) else {"job": found},
    )


@blueprint.post("/order")
def accept_order(route_id: str) -> Reply:
    bank, form = current_bank(), Form()
    old, new = reordering.accept(bank, route_id, form.text("order").split(), form.revision)
    before, after = (timetables.of_route(bank, route, None) for route in (old, new))
    message = "The route now runs in the new order."
    if before.distance_km is None or after.distance_km is None:
        message += " How far that is cannot be worked out, so check that it can be driven."
    else:
        message += f" It is {distance(after.distance_km)}, and was {distance(before.distance_km)}."
    return done(message, "dispatch.routes.show", route_id=route_id)


def _request(route_id: str, inquiry: Inquiry) -> dict[str, Any] | Job:
    """Where no detour can be measured, the page says so beside the order."""
    try:
        return analysis.request(current_bank(), route_id, inquiry)
    except UnknownRoadsError:
        return analysis.request(current_bank(), route_id, replace(inquiry, detour=None))


def _usual_load(route: Route, plan: Plan, category: str) -> float:
    """Without a typical load, one that just meets the average requests."""
    asked = sum(demand.mean for demand in plan.demands(category))
    return route.typical_load(category) or min(round(asked), MAX_AMOUNT)


def _inquiry(form: Form, category: str) -> Inquiry:
    supply, percent = form.number("supply", required=True), form.number("detour")
    first, last = form.text("first") or None, form.text("last") or None
    before = []
    for number in _pairs(form):
        earlier, later = f"earlier.{number}", f"later.{number}"
        if form.has(earlier, required=True) and form.has(later, required=True):
            before.append((form.text(earlier), form.text(later)))
    form.check()
    detour = None if percent is None else percent / 100
    return Inquiry(supply, category, first=first, last=last, before=before, detour=detour)


def _pairs(form: Form) -> list[int]:
    """The numbers of the rows of "keep this stop before that one" that are not blank."""
    filled = (_PAIR_FIELD.fullmatch(name) for name in form.values if form.has(name))
    return sorted({int(field[1]) for field in filled if field})


def _findings(found: dict[str, Any], route: Route) -> dict[str, Any]:
    curve = [(point["supply"], point["expected_min_fill_rate"]) for point in found["curve"]]
    best = found["best_order"]
    return {
        "found": found,
        "curve": curve,
        "plot": Plot(curve[-1][0], 1),
        "order": reordering.in_turn(best["stops"], best["pickup_after"]),
        "order_now": reordering.in_turn(route.stops, route.pickup_after),
        "price": _price,
    }


def _price(extra_km: float, extra_minutes: float) -> str:
    length = f"{distance(abs(extra_km))} {'shorter' if extra_km < 0 else 'longer'}"
    minutes = counted(abs(round(extra_minutes)), "minute")
    time = f"{minutes} {'less' if extra_minutes < 0 else 'more'}"
    return (
        f"{length if abs(extra_km) >= _NO_DISTANCE_KM else 'the same length'} and takes "
        f"{time if round(extra_minutes) else 'the same time'}"
    )
