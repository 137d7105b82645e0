"""Planning the week: asking for plans, choosing and rearranging one, and applying it."""

from collections.abc import Sequence
from typing import Any

from flask import Blueprint, redirect, request, url_for

from api_spec import planning as schemas
from records.errors import InvalidError
from records.network.undoing import LaterEditsError
from records.planning import applying, comparison, planner, proposals, rearranging
from records.planning.comparison import Plan
from records.planning.proposals import Question
from records.planning.territory import Territory
from records.schedules.words import WEEKDAYS
from server.dispatch import maps
from server.dispatch.form import Form
from server.dispatch.pages import GET_AND_POST, Reply, done, render
from server.web.context import current_bank

blueprint = Blueprint("planning", __name__, url_prefix="/plan")

_IN_USE = "in-use"


@blueprint.route("", methods=GET_AND_POST)
def ask() -> Reply:
    with current_bank().snapshot() as db:
        territory, latest = Territory.read(db), proposals.latest(db)
        applied = proposals.latest(db, applied_only=True)
    last = latest.question if latest else Question({})
    pins = {
        stop: trip
        for stop, trip in last.pins.items()
        if stop in territory.sites and trip in territory.trips
    }
    supply = {f"supply.{category}": amount for category, amount in last.supply.items()}
    form = Form(supply | {"equal_loads": last.equal_loads, "pinned": list(pins)})
    if form.submitted:
        with form.attempt():
            key = planner.request(current_bank(), _question(form, territory, pins))
            return redirect(url_for(".show", proposal_id=key), 303)
    try:
        unplannable, depot_fault = territory.unplannable, None
    except InvalidError as error:
        unplannable, depot_fault = {}, error.faults[0].detail
    return render(
        "plan_request",
        form,
        territory=territory,
        latest=latest,
        applied=applied,
        pins=pins,
        unplannable=unplannable,
        depot_fault=depot_fault,
        weekdays=list(WEEKDAYS.values()),
    )


@blueprint.get("/<proposal_id>")
def show(proposal_id: str) -> Reply:
    found = comparison.compare(current_bank(), proposal_id)
    if not found.plans:
        return render("plan_waiting", proposal=found.proposal)
    choices = _choices(found.plans, found.in_use)
    # Unless one has been applied, lead with the plan that buys fairness for the least driving.
    usual = (
        min(1, len(found.plans) - 1) if found.proposal.applied is None else found.proposal.applied
    )
    chosen = request.args.get("plan", "")
    chosen = chosen if chosen in choices else str(usual)
    plan = choices[chosen][1]
    return render(
        "plan",
        **vars(found),
        can_rearrange=found.can_rearrange,
        choices=choices,
        chosen=chosen,
        plan=plan,
        drawing=maps.of_plan(found.territory, plan),
        weekdays=list(WEEKDAYS.values()),
    )


@blueprint.post("/<proposal_id>/<int:number>/move")
def move(proposal_id: str, number: int) -> Reply:
    form = Form()
    given: dict[str, Any] = {"trip": form.text("trip") or None, "pinned": form.has("pinned")}
    if form.has("position"):
        given["position"] = form.number("position")
    wanted = rearranging.Move(**form.load(schemas.StopMove(), "stop", **given))
    rearranging.move(current_bank(), proposal_id, number, wanted, if_revision=form.revision)
    return redirect(url_for(".show", proposal_id=proposal_id, plan=number), 303)


@blueprint.post("/<proposal_id>/<int:number>/apply")
def apply(proposal_id: str, number: int) -> Reply:
    summary = applying.apply(current_bank(), proposal_id, number, if_revision=Form().revision)
    return done(summary, ".show", proposal_id=proposal_id)


@blueprint.post("/<proposal_id>/undo")
def undo(proposal_id: str) -> Reply:
    choice = Form().load(schemas.Undoing(), **request.args.to_dict())
    try:
        kept = applying.undo(current_bank(), proposal_id, **choice)
    except LaterEditsError as error:
        return render("plan_undo", status=409, proposal_id=proposal_id, edits=error.edits)
    summary = " ".join(
        ["The plan is undone, except:", *kept[:5]] if kept else ["The plan is undone."]
    )
    return done(summary, ".show", proposal_id=proposal_id)


@blueprint.post("/<proposal_id>/in-use")
def rearrange_routes_in_use(proposal_id: str) -> Reply:
    with current_bank().write() as db:
        key = planner.from_routes_in_use(db, proposals.get(db, proposal_id).question)
    return redirect(url_for(".show", proposal_id=key), 303)


def _question(form: Form, territory: Territory, pins: dict[str, str]) -> Question:
    typed = {category: form.number(f"supply.{category}") for category in territory.usual_requests}
    form.check()
    return Question(
        supply={category: amount for category, amount in typed.items() if amount is not None},
        equal_loads=form.has("equal_loads"),
        pins={stop: pins[stop] for stop in form.several("pinned") if stop in pins},
    )


def _choices(plans: Sequence[Plan], in_use: Plan | None) -> dict[str, tuple[str, Plan]]:
    """Each plan with its title, by the name that it has in a link."""
    titles = ["Shortest", "Fairer", "Fairest"]
    if plans[0].layout.extra_driving is None:
        titles = ["Your version"]
    choices = {str(number): each for number, each in enumerate(zip(titles, plans, strict=False))}
    return ({_IN_USE: ("Routes in use", in_use)} if in_use else {}) | choices
