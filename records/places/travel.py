"""How far and how long it is between places: by road if a server says, or else estimated."""

from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from policy_tables import routing
from records.lists import first_few
from records.places import osrm
from records.places.points import KM_PER_MILE, Point, straight_km

DETOUR = 1.4  # roads are about this much longer than the straight line
KM_PER_HOUR = 35 * KM_PER_MILE
OFF_MAP_KM = 2  # a point that is farther than this from any road is not on the server's map
ESTIMATE = "Distances and times are estimates: 1.4 times the straight line, at 35 mph (56 km/h)."

_NOWHERE = Point(np.nan, np.nan)


class Travel(routing.Travel):
    """The planner's matrices. `notices` say where the estimate had to stand in for roads."""

    def __init__(
        self,
        km: ArrayLike,
        minutes: ArrayLike,
        by_road: bool = False,
        notices: tuple[str, ...] = (),
    ) -> None:
        super().__init__(km, minutes)
        self.by_road, self.notices = by_road, notices


def between(
    places: Sequence[tuple[str, Point | None]],
    osrm_url: str | None = None,
    *,
    among: Iterable[Collection[int]] | None = None,
) -> Travel:
    """Travel between named points. What a road server cannot give is estimated, with a notice.

    No road leads to a place with no point. `among` lists groups of places by their numbers, such
    as routes, when only the travel within each is needed.
    """
    points = [point or _NOWHERE for _, point in places]
    estimated = estimate(points)
    if not osrm_url:
        return estimated
    km, minutes = estimated.km.copy(), estimated.minutes.copy()
    on_map, off_map = set[int](), set[int]()
    for batch in _batches([range(len(places))] if among is None else among):
        asked = np.array(sorted(number for number in batch if places[number][1]), dtype=int)
        try:
            roads = osrm.table(osrm_url, [points[number] for number in asked])
        except osrm.OsrmError as error:
            notice = f"The road server {error}, so distances and times are estimates."
            return Travel(estimated.km, estimated.minutes, notices=(notice,))
        # The server moves a far point to the edge of its map, and answers as if nothing were wrong.
        near = roads.km_off_road <= OFF_MAP_KM
        known, given = np.ix_(asked[near], asked[near]), np.ix_(near, near)
        km[known], minutes[known] = roads.km[given], roads.minutes[given]
        on_map.update(asked[near])
        off_map.update(asked[~near])
    names = [places[number][0] for number in sorted(off_map)]
    return Travel(km, minutes, len(on_map) > 1, (_off_map_notice(names),) if names else ())


def estimate(points: Sequence[Point]) -> Travel:
    km = DETOUR * straight_km(points)
    return Travel(km, km * (60 / KM_PER_HOUR))


def _batches(groups: Iterable[Collection[int]]) -> Iterator[set[int]]:
    """The groups, joined for as long as one request can hold them."""
    batch: set[int] = set()
    for group in groups:
        if batch and len(batch.union(group)) > osrm.BLOCK:
            yield batch
            batch = set()
        batch.update(group)
    yield batch


def _off_map_notice(names: Sequence[str]) -> str:
    return (
        f"The road server's map does not reach {first_few(names)}, so travel there is an estimate."
    )
