"""The document that a phone downloads: docs/table-format.md describes it field by field."""

import math
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any, Self

import numpy as np

from policy_tables.curve import Curve
from policy_tables.profile import Profile
from policy_tables.table import Stop, Table

FORMAT = 1
DIGITS = 6
LARGEST = 1e30


@dataclass(frozen=True)
class RouteTable:
    """One version of a route's tables, one for each category."""

    route: str
    version: int
    unit: str
    increment: float
    stops: tuple[str, ...]
    categories: dict[str, Table]

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON, rounded to keep the download small. Equal tables give equal text."""
        return {
            "format": FORMAT,
            "version": self.version,
            "route": self.route,
            "unit": self.unit,
            "increment": self.increment,
            "stops": list(self.stops),
            "categories": {name: _write(self.categories[name]) for name in sorted(self.categories)},
        }

    @classmethod
    def from_dict(cls, document: Any) -> Self:
        """Read a downloaded document. Raises ValueError if it is damaged or of a newer format."""
        found = _field(document, "format", int, "")
        if found != FORMAT:
            raise ValueError(
                f"The table has format {found}, and this version of Fairstop reads format {FORMAT}."
            )
        stops = _field(document, "stops", list, "")
        if not stops or not all(isinstance(stop, str) for stop in stops):
            raise _damaged("stops", "must list the agencies' ids")
        if len(set(stops)) < len(stops):
            raise _damaged("stops", "names an agency twice")
        return cls(
            route=_field(document, "route", str, ""),
            version=_field(document, "version", int, ""),
            unit=_field(document, "unit", str, ""),
            increment=_amount(document, "increment", ""),
            stops=tuple(stops),
            categories={
                name: _read(table, len(stops), f"categories.{name}.")
                for name, table in _field(document, "categories", dict, "").items()
            },
        )


def _write(table: Table) -> dict[str, Any]:
    values = _rounded([table.value, *(stop.value_after for stop in table.stops)], decimals=5)
    reserves = _rounded([stop.reserve for stop in table.stops], decimals=200)
    return {
        "value": values[0],
        "stops": [
            {
                **{name: float(f"{n:.7g}") for name, n in stop.profile._asdict().items()},
                "reserve": reserve,
                "value_after": value_after,
            }
            for stop, reserve, value_after in zip(table.stops, reserves, values[1:], strict=True)
        ],
    }


def _rounded(curves: list[Curve], *, decimals: int) -> list[dict[str, list[float]]]:
    """To `DIGITS` significant digits, and y to at most `decimals`. One pass does all the curves."""
    exact = np.array([[n for curve in curves for n in curve[axis]] for axis in (0, 1)])
    places = DIGITS - 1 - np.floor(np.log10(np.maximum(exact, 1e-200)))
    places[1] = np.minimum(places[1], decimals)
    # Powers of ten are exact only above 1, and only an exact one keeps the text short.
    up, down = 10.0 ** np.maximum(places, 0), 10.0 ** np.maximum(-places, 0)
    x, y = (np.rint(exact * up / down) * down / up).tolist()
    edges = accumulate((len(curve.x) for curve in curves), initial=0)
    return [{"x": x[start:end], "y": y[start:end]} for start, end in pairwise(edges)]


def _read(table: Any, stop_count: int, path: str) -> Table:
    stops = _field(table, "stops", list, path)
    if len(stops) != stop_count:
        raise _damaged(f"{path}stops", f"has {len(stops)} entries for {stop_count} agencies")
    return Table(
        _curve(table, "value", path, most=1),
        tuple(_stop(stop, f"{path}stops[{row}].") for row, stop in enumerate(stops)),
    )


def _stop(stop: Any, path: str) -> Stop:
    return Stop(
        Profile(*(_amount(stop, name, path) for name in Profile._fields)),
        _curve(stop, "reserve", path, most=LARGEST),
        _curve(stop, "value_after", path, most=1),
    )


def _curve(parent: Any, name: str, path: str, *, most: float) -> Curve:
    curve = _field(parent, name, dict, path)
    x, y = (
        _rising(curve, "x", f"{path}{name}.", LARGEST),
        _rising(curve, "y", f"{path}{name}.", most),
    )
    if len(x) != len(y):
        raise _damaged(path + name, "must have as many x as y")
    if x[0] != 0:
        raise _damaged(f"{path}{name}.x", "must start at 0")
    return Curve(x, y)


def _rising(curve: Any, axis: str, path: str, most: float) -> list[float]:
    numbers = _field(curve, axis, list, path)
    if not numbers or not set(map(type, numbers)) <= {int, float}:
        raise _damaged(path + axis, "must be a list of numbers")
    in_range = numbers[0] >= 0 and numbers[-1] <= most
    if not in_range or numbers != sorted(numbers) or any(n != n for n in numbers):
        raise _damaged(path + axis, f"must never fall, and stay between 0 and {most:g}")
    return list(map(float, numbers))


def _amount(parent: Any, name: str, path: str) -> float:
    number = parent.get(name) if isinstance(parent, dict) else None
    if type(number) not in (int, float) or not 0 <= number <= LARGEST:  # type: ignore[operator]
        raise _damaged(path + name, "must be a number of 0 or more")
    return math.fabs(number)  # type: ignore[arg-type]


def _field(parent: Any, name: str, kind: type, path: str) -> Any:
    if not isinstance(parent, dict):
        raise _damaged(path.rstrip(".") or "the document", "must be an object")
    if name not in parent:
        raise _damaged(path + name, "is missing")
    if type(parent[name]) is not kind:
        words = {int: "a whole number", str: "text", list: "a list", dict: "an object"}
        raise _damaged(path + name, f"must be {words[kind]}")
    return parent[name]


def _damaged(path: str, problem: str) -> ValueError:
    return ValueError(f"The table is damaged: {path} {problem}.")
