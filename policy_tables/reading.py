"""The parts of a downloaded table, checked as they are read. An error names the damaged field."""

import math
from collections.abc import Mapping
from typing import Any

from policy_tables.curve import Curve
from policy_tables.demand import Demand
from policy_tables.profile import Profile
from policy_tables.table import Stop, Table

LARGEST = 1e30


def read_table(table: Any, stop_count: int, path: str) -> Table:
    stops = read_field(table, "stops", list, path)
    if len(stops) != stop_count:
        raise damaged(f"{path}stops", f"has {len(stops)} entries for {stop_count} agencies")
    entries = {f"{path}stops[{row}].": stop for row, stop in enumerate(stops)}
    return Table(
        _curve(table, "value", path, most=1),
        tuple(_stop(stop, place) for place, stop in entries.items()),
        tuple(_distribution(stop, "distribution", place) for place, stop in entries.items())
        if any("distribution" in stop for stop in stops)
        else None,
    )


def read_donors(document: Any, stops: list[str]) -> dict[str, str]:
    donors = {}
    for row, entry in enumerate(read_field(document, "donors", list, "", default=[])):
        donor, agency = (
            read_field(entry, name, str, f"donors[{row}].") for name in ("id", "after")
        )
        if donor in donors:
            raise damaged("donors", "names a donor twice")
        if agency not in stops:
            raise damaged(f"donors[{row}].after", "must be one of the stops")
        donors[donor] = agency
    return donors


def read_donations(table: Any, donors: Mapping[str, str], path: str) -> dict[str, Demand]:
    """A donor with no place among the stops gives to the starting load, and is passed over."""
    given = read_field(table, "donations", dict, path, default={})
    placed = (donor for donor in donors if donor in given)
    return {donor: _distribution(given, donor, f"{path}donations.") for donor in placed}


def _distribution(parent: Any, name: str, path: str) -> Demand:
    document = read_field(parent, name, dict, path)
    try:
        return Demand.from_dict(document)
    except ValueError as error:
        raise damaged(path + name, f"is no distribution: {str(error).rstrip('.')}") from None


def _stop(stop: Any, path: str) -> Stop:
    return Stop(
        Profile(*(read_amount(stop, name, path) for name in Profile._fields)),
        _curve(stop, "reserve", path, most=LARGEST),
        _curve(stop, "value_after", path, most=1),
    )


def _curve(parent: Any, name: str, path: str, *, most: float) -> Curve:
    curve = read_field(parent, name, dict, path)
    x, y = (
        _rising(curve, "x", f"{path}{name}.", LARGEST),
        _rising(curve, "y", f"{path}{name}.", most),
    )
    if len(x) != len(y):
        raise damaged(path + name, "must have as many x as y")
    if x[0] != 0:
        raise damaged(f"{path}{name}.x", "must start at 0")
    return Curve(x, y)


def _rising(curve: Any, axis: str, path: str, most: float) -> list[float]:
    numbers = read_field(curve, axis, list, path)
    if not numbers or not set(map(type, numbers)) <= {int, float}:
        raise damaged(path + axis, "must be a list of numbers")
    in_range = numbers[0] >= 0 and numbers[-1] <= most
    if not in_range or numbers != sorted(numbers) or any(n != n for n in numbers):
        raise damaged(path + axis, f"must never fall, and stay between 0 and {most:g}")
    return list(map(float, numbers))


def read_amount(parent: Any, name: str, path: str) -> float:
    number = parent.get(name) if isinstance(parent, dict) else None
    if type(number) not in (int, float) or not 0 <= number <= LARGEST:  # type: ignore[operator]
        raise damaged(path + name, "must be a number of 0 or more")
    return math.fabs(number)  # type: ignore[arg-type]


def read_field(parent: Any, name: str, kind: type, path: str, default: Any = None) -> Any:
    if not isinstance(parent, dict):
        raise damaged(path.rstrip(".") or "the document", "must be an object")
    if name not in parent:
        if default is None:
            raise damaged(path + name, "is missing")
        return default
    if type(parent[name]) is not kind:
        words = {int: "a whole number", str: "text", list: "a list", dict: "an object"}
        raise damaged(path + name, f"must be {words[kind]}")
    return parent[name]


def damaged(path: str, problem: str) -> ValueError:
    return ValueError(f"The table is damaged: {path} {problem}.")
