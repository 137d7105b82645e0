"""What the pages' maps are given to draw. `static/dispatch/map.js` draws it, with Leaflet."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from flask import Blueprint, Flask
from sqlalchemy import Connection
from xstatic.pkg import leaflet

from records.network import depot, sites
from records.network.agencies import Agency
from records.network.depot import Depot
from records.network.donors import Donor
from records.network.sites import Site
from records.places import travel, zips
from records.places.points import Location, Point
from records.planning.comparison import Plan
from records.planning.territory import Territory, stop_of
from records.planning.timetables import Timetable
from records.storage.register import AGENCIES
from server.web.context import current_settings

COLOURS = 12  # as many as map.css has
_LANDMARKS = 300


def install(app: Flask) -> None:
    files = Blueprint("leaflet", __name__, leaflet.BASE_DIR, static_url_path="/static/leaflet")
    app.register_blueprint(files)
    app.jinja_env.filters.update(mark=mark, colour=colour)
    app.jinja_env.globals.update(
        zip_credit=zips.CREDIT,
        travel_estimate=travel.ESTIMATE,
        usual_stop_minutes=sites.USUAL_STOP_MINUTES,
    )


def mark(name: str) -> str:
    """A route's number or initials, so that colour alone need not tell routes apart."""
    words = re.findall(r"\w\S*", name.partition("(")[0] or name)
    number = re.search(r"\b[0-9]{1,3}\b", name)
    return number[0] if number else "".join(word[0] for word in words[:2]).upper()


def colour(number: int) -> str:
    return f"colour-{number % COLOURS}"


def of_plan(territory: Territory, plan: Plan) -> dict[str, Any]:
    routes = [
        {"id": planned.id, "mark": mark(planned.name), "colour": colour(number)}
        | {"stops": _stops(visit.site for visit in planned.timetable.visits if visit.on_map)}
        for number, planned in enumerate(plan.routes)
    ]
    loose = (each.site for each in plan.unserved if each.stop not in territory.misplaced)
    return _drawing(territory.depot, routes=routes, loose=_stops(loose))


def of_route(home: Depot, timetable: Timetable) -> dict[str, Any] | None:
    """None if no stop is on the map."""
    stops = [
        stop | {"mark": number}
        for number, visit in enumerate(timetable.visits, start=1)
        for stop in _stops([visit.site] if visit.on_map else [])
    ]
    return _drawing(home, routes=[{"colour": colour(0), "stops": stops}]) if stops else None


def around(db: Connection, place: Site | Depot | None) -> dict[str, Any]:
    """For placing a pin: where it now is, among towns that show the way with no tiles."""
    known = [site for site in sites.in_use(db, AGENCIES).values() if site.latitude is not None]
    landmarks = [
        {"at": point, "town": site.known_town}
        for site in known[:_LANDMARKS]
        if (point := _point(site.location))
    ]
    home = Depot() if isinstance(place, Depot) else depot.get(db)
    return _drawing(home, landmarks=landmarks, pin=place and _point(place.location))


def _drawing(home: Depot, **parts: Any) -> dict[str, Any]:
    return {"tiles": current_settings().tile_url, "depot": _point(home.location), **parts}


def _stops(found: Iterable[Agency | Donor]) -> Sequence[dict[str, Any]]:
    return [
        {
            "stop": stop_of(site),
            "name": site.name,
            "town": site.known_town,
            "at": point,
            "rough": site.latitude is None or site.longitude is None,
        }
        for site in found
        if (point := _point(site.location))
    ]


def _point(location: Location | None) -> list[float] | None:
    return list(location.point) if location and location.point != Point(0, 0) else None
