"""The dispatcher's pages, at /dispatch. A view parses, calls `records` and renders."""

from flask import Blueprint, Flask, Response, redirect, url_for

from server.dispatch import (
    agencies,
    analysis,
    arrangements,
    asking,
    days_off,
    donors,
    drivers,
    errors,
    exports,
    handouts,
    history,
    imports,
    loading,
    maps,
    mending,
    paper,
    past_imports,
    planning,
    reminders,
    reports,
    routes,
    runs,
    sign_in,
    team,
    today,
    trucks,
    week,
)
from server.web import wording

_PARTS = [
    sign_in,
    today,
    agencies,
    routes,
    analysis,
    runs,
    arrangements,
    asking,
    days_off,
    mending,
    paper,
    donors,
    drivers,
    trucks,
    planning,
    loading,
    week,
    team,
    history,
    imports,
    past_imports,
    exports,
    reports,
    handouts,
    reminders,
    errors,
]


def install(app: Flask) -> None:
    pages = Blueprint("dispatch", __name__, url_prefix="/dispatch", template_folder="templates")
    pages.before_request(sign_in.guard)
    pages.after_request(_never_stored)
    errors.install(pages)
    for part in _PARTS:
        pages.register_blueprint(part.blueprint)
    app.register_blueprint(pages)
    app.add_url_rule("/", "home", lambda: redirect(url_for("dispatch.today.show")))
    sign_in.install(app)
    wording.install(app)
    maps.install(app)


def _never_stored(response: Response) -> Response:
    """Some pages show a secret, and none should outlive signing out on a shared computer."""
    response.cache_control.no_store = True
    return response
