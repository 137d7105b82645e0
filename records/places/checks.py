"""Coordinates that cannot be right, and the likely reason."""

from collections.abc import Collection, Mapping
from statistics import median_low
from typing import TypeVar

from records.errors import InvalidError
from records.places.points import Point

FARTHEST_KM = 800  # no truck goes this far and returns in a day
_INHABITED = (-56, 72)  # latitudes
_AT_ZERO = "Its coordinates are 0, 0, which usually stands for a failed look-up."

Key = TypeVar("Key")


def misplaced(depot: Point, points: Mapping[Key, Point | None]) -> dict[Key, str]:
    """What is wrong with each place that no truck from the depot could be sent to.

    Raises InvalidError if it is the depot that is out of place.
    """
    _check_depot(depot, [point for point in points.values() if point and point != (0, 0)])
    return {key: fault for key, point in points.items() if (fault := _fault(point, depot))}


def _check_depot(depot: Point, points: Collection[Point]) -> None:
    if depot == (0, 0) or not depot.exists:
        raise InvalidError.at("depot", _fault(depot, depot.swapped) or _AT_ZERO)
    if not points or any(_is_near(point, depot) for point in points):
        return
    middle = Point(*(median_low(degrees) for degrees in zip(*points, strict=True)))
    # When the depot disagrees with everyone, a whole sheet's columns may still be the ones swapped.
    if _INHABITED[0] < middle.latitude < _INHABITED[1]:
        fault = _fault(depot, middle, "the agencies")
        raise InvalidError.at("depot", f"{fault} If the depot is right, the agencies are not.")


def _fault(point: Point | None, home: Point, home_name: str = "the depot") -> str | None:
    if point is None:
        return "It has no coordinates, and its address ends in no known ZIP code."
    if point == (0, 0):
        return _AT_ZERO
    if _is_near(point, home):
        return None
    if _is_near(point.swapped, home):
        return f"Its latitude and longitude look swapped: {point} should be {point.swapped}."
    for mended in Point(point.latitude, -point.longitude), Point(-point.latitude, point.longitude):
        if _is_near(mended, home):
            return f"A minus sign looks wrong in its coordinates: {point} should be {mended}."
    if not point.exists:
        return f"Its coordinates, {point}, are off the globe."
    return f"Its coordinates, {point}, are {point.km_to(home):,.0f} km from {home_name}."


def _is_near(point: Point, home: Point) -> bool:
    return point.exists and point.km_to(home) <= FARTHEST_KM
