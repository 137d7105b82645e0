"""How far and how long it is between places: by road if a server says, or else estimated."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from records.places import osrm
from records.places.points import KM_PER_MILE, Point, straight_km

DETOUR = 1.4  # roads are about this much longer than the straight line
KM_PER_HOUR = 35 * KM_PER_MILE
OFF_MAP_KM = 2  # a point that is farther than this from any road is not on the server's map

_NAMES_IN_NOTICE = 5


@dataclass(frozen=True)
class Travel:
    km: NDArray[np.float64]  # from the row's place to the column's; infinite if no road leads there
    minutes: NDArray[np.float64]
    by_road: bool = False
    notices: tuple[str, ...] = ()  # where roads were asked for and the estimate had to serve


def between(places: Sequence[tuple[str, Point]], osrm_url: str | None = None) -> Travel:
    """Travel among named points. What a road server cannot give is estimated, with a notice."""
    points = [point for _, point in places]
    estimated = estimate(points)
    if not osrm_url:
        return estimated
    try:
        roads = osrm.table(osrm_url, points)
    except osrm.OsrmError as error:
        notice = f"The road server {error}, so distances and times are estimates."
        return replace(estimated, notices=(notice,))
    # The server moves such a point to the edge of its map, and answers as if nothing were wrong.
    off_map = roads.km_off_road > OFF_MAP_KM
    unknown = off_map[:, None] | off_map
    names = [name for (name, _), is_off in zip(places, off_map, strict=True) if is_off]
    return Travel(
        km=np.where(unknown, estimated.km, roads.km),
        minutes=np.where(unknown, estimated.minutes, roads.minutes),
        by_road=not off_map.all(),
        notices=(_off_map_notice(names),) if names else (),
    )


def estimate(points: Sequence[Point]) -> Travel:
    km = DETOUR * straight_km(points)
    return Travel(km, km * (60 / KM_PER_HOUR))


def _off_map_notice(names: Sequence[str]) -> str:
    listed = ", ".join(names[:_NAMES_IN_NOTICE])
    if (more := len(names) - _NAMES_IN_NOTICE) > 0:
        listed += f" and {more:,} more"
    return f"The road server's map does not reach {listed}, so travel there is an estimate."
