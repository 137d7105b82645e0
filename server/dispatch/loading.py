"""The loading sheet: how much of a day's food goes on each truck."""

import datetime

from flask import Blueprint

from records.agenda import saved_loads
from records.network import names
from records.planning import departures, loading
from records.storage.register import DRIVERS
from server.dispatch.form import Form
from server.dispatch.pages import GET_AND_POST, Reply, done, render
from server.web.context import current_bank

blueprint = Blueprint("loading", __name__, url_prefix="/day/<date>/loading")


@blueprint.route("", methods=GET_AND_POST)
def show(date: datetime.date) -> Reply:
    bank = current_bank()
    with bank.snapshot() as db:
        going, saved = departures.on(bank, db, date), saved_loads.get(db, date)
        drivers = names.of(db, DRIVERS, {each.driver for each in going})
    food = saved.food if saved else {}
    categories = sorted({*food, *(name for each in going for name in each.plan.categories)})
    form = Form({f"food.{category}": amount for category, amount in food.items()})
    if form.submitted:
        with form.attempt():
            loading.share(bank, date, _food(form, categories))
            return done("Saved. Each phone gets its load when it has a signal.", ".show", date=date)
    return render(
        "loading",
        form,
        date=date,
        one_day=datetime.timedelta(days=1),
        going=going,
        categories=categories,
        usual={name: sum(each.usual_requests(name) for each in going) for name in categories},
        drivers=drivers,
        sheet=loading.read(bank, date),
    )


@blueprint.post("/withdraw")
def withdraw(date: datetime.date) -> Reply:
    with current_bank().edit() as db:
        saved_loads.remove(db, date)
    return done("The sheet is withdrawn, and phones suggest no load.", ".show", date=date)


def _food(form: Form, categories: list[str]) -> dict[str, float]:
    """A blank is none of that category, but a form that is all blank is a slip."""
    typed = {category: form.number(f"food.{category}") for category in categories}
    if all(amount is None for amount in typed.values()):
        for category in categories:
            form.refuse(f"food.{category}", "Type the amount, or 0 if there is none.")
    form.check()
    return {category: amount or 0.0 for category, amount in typed.items()}
