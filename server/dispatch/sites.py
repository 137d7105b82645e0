"""The fields that say where a place is and when it is open."""

from collections.abc import Callable
from typing import Any, TypeVar

from sqlalchemy import Connection

from api_spec.agencies import Donor
from records.network import names, sites
from records.network.depot import Depot
from records.network.sites import Site
from records.places.hours import Hours
from records.places.points import Point
from records.storage.register import AGENCIES
from server.dispatch.form import Form

T = TypeVar("T")

_FIELDS = Donor().fields


def as_fields(place: Site | Depot) -> dict[str, Any]:
    return vars(place) | {"coordinates": _coordinates(place)}


def read(form: Form, old: Site | None) -> dict[str, Any]:
    return read_coordinates(form, old) | {
        "town": form.checked("town", _FIELDS["town"], form.text("town")),
        "hours": parsed(form, "hours", Hours.parse),
        "stop_minutes": form.checked(
            "stop_minutes", _FIELDS["stop_minutes"], form.number("stop_minutes")
        ),
    }


def read_coordinates(form: Form, old: Site | Depot | None) -> dict[str, float | None]:
    """Those that were not touched stay as they are, to the last digit."""
    if old and form.text("coordinates") == _coordinates(old):
        return {"latitude": old.latitude, "longitude": old.longitude}
    latitude, longitude = parsed(form, "coordinates", Point.parse) or (None, None)
    return {"latitude": latitude, "longitude": longitude}


def stop_choices(db: Connection, route_id: str | None) -> dict[str, str]:
    """Each agency as a route's form offers it: with its town, and the other routes it is on."""
    known, places = names.in_use(db, AGENCIES), sites.in_use(db, AGENCIES)
    visiting = names.routes_visiting(db, known)
    choices = {}
    for key, name in known.items():
        others = ", ".join(route for each, route in visiting[key].items() if each != route_id)
        town = places[key].known_town if key in places else ""
        choices[key] = " · ".join(filter(None, [name, town, others and f"already on {others}"]))
    return choices


def parsed(form: Form, name: str, parse: Callable[[str], T]) -> T | None:
    try:
        return parse(form.text(name)) if form.has(name) else None
    except ValueError as error:
        form.refuse(name, str(error))
        return None


def _coordinates(place: Site | Depot) -> str:
    if place.latitude is None or place.longitude is None:
        return ""
    return str(Point(place.latitude, place.longitude))
