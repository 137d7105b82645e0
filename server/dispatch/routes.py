"""Routes: their stops, drivers and schedules, and solving them again."""

from datetime import timedelta
from typing import Any

from flask import Blueprint, redirect, request, url_for

from api_spec import routes as schemas
from api_spec.fields import Name
from records.agenda import due
from records.limits import MAX_CATEGORIES
from records.network import depot, drivers, names, plans, routes, tokens
from records.network.routes import Route
from records.places import clock
from records.planning import timetables
from records.runs import overview
from records.storage.register import DRIVERS, ROUTES, TRUCKS
from server.dispatch import maps, schedules, sites, stop_list
from server.dispatch.form import Form
from server.dispatch.pages import GET_AND_POST, Reply, done, followed_job, listing_of, render
from server.web.context import current_bank
from server.web.parsing import read_day

blueprint = Blueprint("routes", __name__)

_RECENT = timedelta(weeks=5)
_UNDER_WAY = (
    "Today's run is under way. It keeps its driver and the stops that it has made, "
    "and its phone is told of any change to the stops to come."
)


@blueprint.get("/routes")
def index() -> Reply:
    with current_bank().snapshot() as db:
        listing = listing_of(db, ROUTES)
        found = routes.by_id(db, listing.rows)
        return render(
            "routes",
            listing=listing,
            routes=found,
            drivers=names.of(db, DRIVERS, {route.driver for route in found.values()}),
            readiness=overview.readiness(db),
            job=followed_job(db),
        )


@blueprint.get("/route/<route_id>")
def show(route_id: str) -> Reply:
    today = current_bank().today()
    with current_bank().read() as db:
        route, home = routes.get(db, route_id), depot.get(db)
        dates = due.coming(db, route, today, schedules.DATES_SHOWN)
    weekday = dates[0].weekday() if route.schedule and dates else None
    timetable = timetables.of_route(current_bank(), route, weekday)
    with current_bank().snapshot() as db:
        return render(
            "route",
            route=route,
            depot=home,
            timetable=timetable,
            drawing=maps.of_route(home, timetable),
            trucks=names.of(db, TRUCKS, [route.truck]),
            categories=plans.categories(db, route_id),
            drivers=names.of(db, DRIVERS, [route.driver]),
            phones=tokens.listing(db, driver=route.driver, limit=1),
            dates=dates,
            driven=overview.driven(db, route_id, today - _RECENT, today),
            job=followed_job(db),
        )


@blueprint.get("/route/<route_id>/run")
def find_run(route_id: str) -> Reply:
    date = read_day(request.args.get("date"))
    return redirect(url_for("dispatch.runs.show", route_id=route_id, date=date))


@blueprint.route("/routes/new", methods=GET_AND_POST)
@blueprint.route("/route/<route_id>/edit", methods=GET_AND_POST)
def edit(route_id: str | None = None) -> Reply:
    with current_bank().read() as db:
        route = routes.get(db, route_id) if route_id else None
        categories = plans.categories(db, route.id) if route else names.categories(db)
        known = {each.noun: names.in_use(db, each) for each in (DRIVERS, TRUCKS)}
        known["agency"] = sites.stop_choices(db, route_id)
        known["donor"] = stop_list.donor_choices(db)
        under_way = route and overview.under_way(db, route.id, current_bank().today())
    categories = categories[:MAX_CATEGORIES]
    form = Form(_as_fields(route, categories) if route else {"increment": 1, "repeat": "weekly"})
    if form.submitted:
        with form.attempt():
            saved = _save(form, route, categories)
            return done(
                f"Saved {saved.name}. {_UNDER_WAY if under_way else ''}", ".show", route_id=saved.id
            )
    return render(
        "route_form",
        form,
        route=route,
        categories=categories,
        names=known,
        notice=under_way and _UNDER_WAY,
        **schedules.CHOICES,
    )


@blueprint.post("/schedule")
def preview_schedule() -> Reply:
    """The fragment that the form shows while a schedule is being typed."""
    form, schedule = Form(), None
    with form.attempt():
        schedule = schedules.read(form)
    dates = schedules.next_dates(schedule, current_bank().today())
    return render("next_dates", faults=form.faults, schedule=schedule, dates=dates)


@blueprint.post("/routes/solve")
@blueprint.post("/route/<route_id>/solve")
def solve(route_id: str | None = None) -> Reply:
    with current_bank().write() as db:
        job = routes.queue_solve(db, [routes.get(db, route_id).id] if route_id else routes.ids(db))
    return redirect(url_for(".show" if route_id else ".index", route_id=route_id, job=job), 303)


def _as_fields(route: Route, categories: list[str]) -> dict[str, Any]:
    loads = {f"load.{category}": route.typical_load(category) for category in categories}
    # On the form, `start` is the schedule's first date.
    start_time = None if route.start is None else clock.in_words(route.start)
    start = {"start": None, "start_time": start_time}
    return (
        vars(route)
        | loads
        | start
        | stop_list.as_fields(route)
        | schedules.as_fields(route.schedule)
    )


def _save(form: Form, old: Route | None, categories: list[str]) -> Route:
    schedule = schedules.read(form)
    stops = stop_list.read(form)
    new_driver = form.has("new_driver") and form.checked(
        "new_driver", Name(), form.text("new_driver")
    )
    start = sites.parsed(form, "start_time", clock.read_time)
    details = form.load(
        schemas.Route(),
        "name",
        **stops,
        driver=form.text("driver") or None,
        truck=form.text("truck") or None,
        increment=form.number("increment", required=True),
        typical_supply=_typical_supply(form, old, categories),
    )
    details["start"] = start
    with current_bank().edit() as db:
        key, revision = form.identity(db, ROUTES, old.id if old else None)
        if new_driver:
            details["driver"] = drivers.find_or_add(db, new_driver)
        route = Route(key, schedule=schedule, **schemas.Route.kept_from(old) | details)
        routes.save(db, route, if_revision=revision)
    return route


def _typical_supply(form: Form, old: Route | None, categories: list[str]) -> object:
    loads = {category: form.number(f"load.{category}") for category in categories}
    if old and all(old.typical_load(category) == load for category, load in loads.items()):
        return old.typical_supply  # which may be one figure for every category
    return {category: load for category, load in loads.items() if load is not None} or None
