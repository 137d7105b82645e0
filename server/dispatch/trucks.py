"""The food bank's own record, and its trucks."""

from flask import Blueprint, request

from api_spec import planning as schemas
from api_spec.places import Whole
from records.network import depot, trucks
from records.network.depot import Depot
from records.network.trucks import Truck
from records.places import clock
from records.schedules.words import WEEKDAYS
from server.dispatch import maps, sites
from server.dispatch.form import Form
from server.dispatch.pages import GET_AND_POST, Reply, done, render
from server.web.context import current_bank

blueprint = Blueprint("trucks", __name__)

_PLAN = "dispatch.planning.ask"
_COUNT = Whole(1, 100)


@blueprint.route("/food-bank", methods=GET_AND_POST)
def food_bank() -> Reply:
    with current_bank().read() as db:
        home = depot.get(db)
        drawing = maps.around(db, home)
    form = Form(sites.as_fields(home))
    if form.submitted:
        with form.attempt():
            coordinates = sites.read_coordinates(form, home)
            details = form.load(schemas.FoodBank(), "name", "address", "phone", **coordinates)
            with current_bank().edit() as db:
                depot.save(db, Depot(**details), if_revision=form.revision)
            return done(
                f"Saved {details['name']}.", _PLAN if "plan" in request.args else ".food_bank"
            )
    return render("food_bank", form, depot=home, drawing=drawing)


@blueprint.route("/trucks/new", methods=GET_AND_POST)
@blueprint.route("/truck/<truck_id>", methods=GET_AND_POST)
def edit(truck_id: str | None = None) -> Reply:
    with current_bank().read() as db:
        truck = trucks.get(db, truck_id) if truck_id else None
    shown = truck or Truck("", "Truck")
    form = Form(vars(shown) | {"start": clock.in_words(shown.start), "count": 1})
    if form.submitted:
        with form.attempt():
            return done(_save(form, truck_id), _PLAN)
    return render("truck", form, truck=truck, weekdays=WEEKDAYS)


def _save(form: Form, truck_id: str | None) -> str:
    if not form.several("days"):
        form.refuse("days", "Choose at least one day.")
    count = 1 if truck_id else form.checked("count", _COUNT, form.number("count", required=True))
    start = sites.parsed(form, "start", clock.read_time)
    form.has("start", required=True)
    details = form.load(
        schemas.Truck(),
        "name",
        days=form.several("days"),
        capacity=form.number("capacity"),
        shift_hours=form.number("shift_hours", required=True),
        most_stops=form.number("most_stops"),
    )
    details["start"] = start
    truck = Truck(truck_id or "", **details)
    with current_bank().edit() as db:
        if truck_id:
            trucks.save(db, truck, if_revision=form.revision)
        else:
            trucks.add_alike(db, truck, count)
    return f"Saved {truck.name}." if count == 1 else f"Added {count} trucks."
