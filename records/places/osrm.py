"""Distances and times by road, from the table service of an OSRM server."""

from collections.abc import Sequence
from dataclasses import dataclass
from http.client import HTTPException
from itertools import product
from typing import Any
from urllib.error import HTTPError
from urllib.request import urlopen

import numpy as np
import orjson
from numpy.typing import NDArray

from records.places.points import Point

BLOCK = 100  # unless told otherwise, a server answers for at most 100 × 100 pairs at once
TIMEOUT_SECONDS = 10


class OsrmError(Exception):
    """The server gave no table. The message completes "The road server ..."."""


@dataclass(frozen=True)
class RoadTable:
    km: NDArray[np.float64]  # from the row's point to the column's; infinite if no road leads there
    minutes: NDArray[np.float64]
    km_off_road: NDArray[np.float64]  # how far each point lies from the road that stands in for it


def table(url: str, points: Sequence[Point]) -> RoadTable:
    count = len(points)
    roads = RoadTable(np.empty((count, count)), np.empty((count, count)), np.empty(count))
    blocks = [slice(start, start + BLOCK) for start in range(0, count, BLOCK)]
    for rows, columns in product(blocks, blocks):
        reply = _ask(url, points[rows], points[columns])
        try:
            roads.km[rows, columns] = _matrix(reply["distances"], roads.km[rows, columns]) / 1000
            roads.minutes[rows, columns] = _matrix(reply["durations"], roads.km[rows, columns]) / 60
            roads.km_off_road[rows] = [source["distance"] / 1000 for source in reply["sources"]]
        except (KeyError, TypeError, ValueError):
            raise OsrmError("sent something other than a table") from None
    return roads


def _ask(url: str, sources: Sequence[Point], destinations: Sequence[Point]) -> Any:
    points = [*sources, *destinations]
    # Six decimals, because the server refuses a number written as 1e-05.
    path = ";".join(f"{point.longitude:.6f},{point.latitude:.6f}" for point in points)
    numbers = [str(number) for number in range(len(points))]
    query = (
        f"sources={';'.join(numbers[: len(sources)])}"
        f"&destinations={';'.join(numbers[len(sources) :])}"
        "&annotations=duration,distance&generate_hints=false"
    )
    try:
        with urlopen(f"{url}/table/v1/driving/{path}?{query}", timeout=TIMEOUT_SECONDS) as reply:
            return orjson.loads(reply.read())
    except HTTPError as error:
        with error:
            raise OsrmError(f"refused, with {_code(error)}") from None
    except (OSError, HTTPException):
        raise OsrmError("did not answer") from None
    except ValueError:
        raise OsrmError("sent something other than a table") from None


def _code(error: HTTPError) -> str:
    try:
        return str(orjson.loads(error.read())["code"])
    except (OSError, HTTPException, KeyError, TypeError, ValueError):
        return f"status {error.code}"


def _matrix(rows: Any, like: NDArray[np.float64]) -> NDArray[np.float64]:
    values = np.array(rows, dtype=float).reshape(like.shape)
    # Two points on one piece of road can come out a hair below zero.
    return np.where(np.isnan(values), np.inf, values.clip(min=0))
