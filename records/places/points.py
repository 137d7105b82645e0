"""Points on the globe."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

EARTH_RADIUS_KM = 6371.0088
KM_PER_MILE = 1.609344


class Point(NamedTuple):
    latitude: float
    longitude: float

    @classmethod
    def parse(cls, text: str) -> "Point":
        """Read "42.15, -76.83", as a map's "copy coordinates" gives it."""
        degrees = r"([-+]?\d+(?:\.\d*)?)°?"
        found = re.fullmatch(rf"\(?{degrees}[,; ] *{degrees}\)?", text.strip().replace("−", "-"))
        if not found:
            raise ValueError(f"'{text}' is not a latitude and longitude, such as 42.15, -76.83.")
        point = cls(float(found[1]), float(found[2]))
        point.check()
        return point

    def check(self) -> None:
        if self == (0, 0):
            raise ValueError("0, 0 is in the Atlantic. It usually stands for a failed look-up.")
        if not self.exists:
            cause = "look swapped" if self.swapped.exists else "are off the globe"
            raise ValueError(f"The latitude and longitude {self} {cause}.")

    @property
    def exists(self) -> bool:
        return abs(self.latitude) <= 90 and abs(self.longitude) <= 180

    @property
    def swapped(self) -> "Point":
        return Point(self.longitude, self.latitude)

    def km_to(self, other: "Point") -> float:
        return float(straight_km([self, other])[0, 1])

    def __str__(self) -> str:
        return f"{round(self.latitude, 6):.9g}, {round(self.longitude, 6):.9g}"


class Location(NamedTuple):
    point: Point
    rough: bool  # the middle of a ZIP code, which can be some miles from the door


def straight_km(points: Sequence[Point]) -> NDArray[np.float64]:
    """The straight line between each two points, by the haversine formula."""
    north, east = np.radians(np.array(points, dtype=float).reshape(-1, 2)).T
    haversine = (
        np.sin((north[:, None] - north) / 2) ** 2
        + np.outer(np.cos(north), np.cos(north)) * np.sin((east[:, None] - east) / 2) ** 2
    )
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine.clip(0, 1))))
