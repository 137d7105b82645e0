"""Where on a route the truck stops at each donor. One with no place comes before the first stop."""

from collections.abc import Collection, Mapping, Sequence
from typing import TypeAlias

PickupAfter: TypeAlias = Mapping[str, str]  # donor → the agency just before it, in driving order


def in_driving_order(
    pickup_after: PickupAfter, stops: Sequence[str], donors: Sequence[str]
) -> dict[str, str]:
    """Donors behind the same agency keep the order that they have in `donors`."""
    placed = [donor for donor in donors if donor in pickup_after]
    placed.sort(key=lambda donor: stops.index(pickup_after[donor]))
    return {donor: pickup_after[donor] for donor in placed}


def among(pickup_after: PickupAfter, stops: Sequence[str], kept: Collection[str]) -> dict[str, str]:
    """The places once only the `kept` stops are visited.

    A donor whose agency is gone moves up behind the nearest earlier one, if there is any.
    """
    places = {}
    for donor, agency in pickup_after.items():
        earlier = stops[: stops.index(agency) + 1]
        if found := [stop for stop in earlier if stop in kept]:
            places[donor] = found[-1]
    return places


def ahead_of(pickup_after: PickupAfter, stops: Sequence[str], order: Sequence[str]) -> list[str]:
    """The donors to expect when the truck is at `order[0]`, and nothing else is known."""
    ahead = {*order, *stops[stops.index(order[0]) :]}
    return [donor for donor, agency in pickup_after.items() if agency in ahead]
