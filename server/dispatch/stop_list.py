"""The part of a route's form that lists its agencies and donors together, in driving order."""

from typing import Any

from sqlalchemy import Connection

from records.network import names
from records.network.routes import Route
from records.storage.register import DONORS
from server.dispatch.form import Form

_DONOR = "donor:"  # no id holds a colon


def donor_choices(db: Connection) -> dict[str, str]:
    return {_DONOR + key: f"Pick up at {name}" for key, name in names.in_use(db, DONORS).items()}


def as_fields(route: Route) -> dict[str, list[str]]:
    def donors_after(stop: str | None) -> list[str]:
        return [_DONOR + donor for donor in route.donors if route.pickup_after.get(donor) == stop]

    listed = donors_after(None)
    for stop in route.stops:
        listed += [stop, *donors_after(stop)]
    return {"stops": listed}


def read(form: Form) -> dict[str, Any]:
    """The route's `stops`, `donors` and `pickup_after`."""
    stops: list[str] = []
    places: dict[str, str | None] = {}
    for key in form.several("stops"):
        if key.startswith(_DONOR):
            places.setdefault(key.removeprefix(_DONOR), stops[-1] if stops else None)
        else:
            stops.append(key)
    if not stops:
        form.refuse("stops", "Add at least one stop.")
    pickup_after = {donor: stop for donor, stop in places.items() if stop}
    return {"stops": stops, "donors": list(places), "pickup_after": pickup_after}
