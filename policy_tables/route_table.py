"""The document that a phone downloads: docs/table-format.md describes it field by field."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Any, Self

from policy_tables.curve import Curve
from policy_tables.demand import Demand
from policy_tables.reading import (
    damaged,
    read_amount,
    read_donations,
    read_donors,
    read_field,
    read_table,
)
from policy_tables.shortening import shortened
from policy_tables.table import Table

FORMAT = 1
DIGITS = 6


@dataclass(frozen=True)
class RouteTable:
    """One version of a route's tables, one for each category.

    `donors` gives the agency after which each donor is visited, in driving order. `donations`
    gives, by category, what each of them usually donates.
    """

    route: str
    version: int
    unit: str
    increment: float
    stops: tuple[str, ...]
    categories: dict[str, Table]
    donors: Mapping[str, str] = field(default_factory=dict)
    donations: Mapping[str, Mapping[str, Demand]] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """Plain JSON, rounded to keep the download small. Equal tables give equal text."""
        return {
            "format": FORMAT,
            "version": self.version,
            "route": self.route,
            "unit": self.unit,
            "increment": self.increment,
            "stops": list(self.stops),
            "donors": [{"id": donor, "after": agency} for donor, agency in self.donors.items()],
            "categories": {
                name: _write(self.categories[name].ignoring_donors, self.donations.get(name, {}))
                for name in sorted(self.categories)
            },
        }

    @classmethod
    def from_dict(cls, document: Any) -> Self:
        """Read a downloaded document. Raises ValueError if it is damaged or of a newer format."""
        found = read_field(document, "format", int, "")
        if found != FORMAT:
            raise ValueError(
                f"The table has format {found}, and this version of Fairstop reads format {FORMAT}."
            )
        stops = read_field(document, "stops", list, "")
        if not stops or not all(isinstance(stop, str) for stop in stops):
            raise damaged("stops", "must list the agencies' ids")
        if len(set(stops)) < len(stops):
            raise damaged("stops", "names an agency twice")
        donors = read_donors(document, stops)
        categories = read_field(document, "categories", dict, "")
        donations = {
            name: read_donations(table, donors, f"categories.{name}.")
            for name, table in categories.items()
        }
        return cls(
            route=read_field(document, "route", str, ""),
            version=read_field(document, "version", int, ""),
            unit=read_field(document, "unit", str, ""),
            increment=read_amount(document, "increment", ""),
            stops=tuple(stops),
            categories={
                name: read_table(table, len(stops), f"categories.{name}.")
                for name, table in categories.items()
            },
            donors=donors,
            donations={name: given for name, given in donations.items() if given},
        )


def _write(table: Table, donations: Mapping[str, Demand]) -> dict[str, Any]:
    values = _rounded([table.value, *(stop.value_after for stop in table.stops)], decimals=5)
    reserves = _rounded([stop.reserve for stop in table.stops], decimals=200)
    stops: list[dict[str, Any]] = [
        {
            **{name: float(f"{n:.7g}") for name, n in stop.profile._asdict().items()},
            "reserve": reserve,
            "value_after": value_after,
        }
        for stop, reserve, value_after in zip(table.stops, reserves, values[1:], strict=True)
    ]
    for stop, demand in zip(stops, table.demands or (), strict=False):
        stop["distribution"] = shortened(demand)
    given = {donor: shortened(donations[donor]) for donor in sorted(donations)}
    return {"value": values[0], "stops": stops, "donations": given}


def _rounded(curves: list[Curve], *, decimals: int) -> list[dict[str, list[float]]]:
    """To `DIGITS` significant digits, and y to at most `decimals`. One pass does all the curves."""
    import numpy as np  # late, so that a program that only reads tables never loads it

    exact = np.array([[n for curve in curves for n in curve[axis]] for axis in (0, 1)])
    places = DIGITS - 1 - np.floor(np.log10(np.maximum(exact, 1e-200)))
    places[1] = np.minimum(places[1], decimals)
    # Powers of ten are exact only above 1, and only an exact one keeps the text short.
    up, down = 10.0 ** np.maximum(places, 0), 10.0 ** np.maximum(-places, 0)
    x, y = (np.rint(exact * up / down) * down / up).tolist()
    edges = accumulate((len(curve.x) for curve in curves), initial=0)
    return [{"x": x[start:end], "y": y[start:end]} for start, end in pairwise(edges)]
