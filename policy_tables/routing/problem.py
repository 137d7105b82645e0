"""What the planner is given: agencies, donors, trucks, the food and the roads between them."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from policy_tables.demand import Demand
from policy_tables.table import check_amount

MAX_AGENCIES = 1_000
DEPOT = 0  # its row in the travel matrix

Window = tuple[float, float]  # opens and closes
Hours = Mapping[int, Sequence[Window]]  # by weekday; a day that is absent is closed
Amounts = Mapping[str, float]  # by category

ALWAYS: Sequence[Window] = ((0.0, math.inf),)


class PlanningError(ValueError):
    """No plan can be made. The message names the cause in a dispatcher's words."""


@dataclass(frozen=True, eq=False)
class Site:
    """Somewhere that a truck stops, with what is usually asked for or given there.

    `place` is its row in the travel matrix. Without `hours` it is always open. `truck` pins it to
    the truck of that id, and so to that truck's day.
    """

    id: str
    amounts: Mapping[str, Demand]
    place: int = DEPOT
    _: KW_ONLY
    name: str = ""
    hours: Hours | None = None
    minutes: float = 0
    truck: str | None = None

    def __post_init__(self) -> None:
        check_amount(f"The minutes at {self}", self.minutes)
        for day, windows in (self.hours or {}).items():
            if day not in range(7) or not all(0 <= opens <= closes for opens, closes in windows):
                raise ValueError(f"{self} needs hours on weekdays 0 to 6 that open before closing.")

    def __str__(self) -> str:
        return self.name or self.id

    def windows(self, day: int | None) -> Sequence[Window]:
        """When it is open, earliest first. With no day, the hours of any day will do."""
        if self.hours is None:
            return ALWAYS
        days = self.hours.values() if day is None else [self.hours.get(day, ())]
        return sorted({(opens, closes) for windows in days for opens, closes in windows})


class Agency(Site):
    """Its `amounts` are its demand. A request that is already known is `Demand.fixed`."""


class Donor(Site):
    """Its `amounts` are its usual donation."""


@dataclass(frozen=True)
class Truck:
    """One truck on one day. It leaves at `start`, and `most_stops` counts agencies only."""

    id: str
    _: KW_ONLY
    name: str = ""
    day: int | None = None
    capacity: float = math.inf
    start: float = 8 * 60
    longest_shift: float = math.inf
    most_stops: int = 100

    def __post_init__(self) -> None:
        check_amount(f"The start of {self}", self.start)
        for limit in ("capacity", "longest_shift", "most_stops"):
            if not getattr(self, limit) > 0:
                raise ValueError(f"The {limit.replace('_', ' ')} of {self} must be above 0.")
        if self.day is not None and self.day not in range(7):
            raise ValueError(f"The day of {self} must be from 0 (Monday) to 6, not {self.day}.")

    def __str__(self) -> str:
        return self.name or self.id


class Travel:
    """From each place (a row) to each other. Place 0 is the depot; NaN or infinity is no road."""

    def __init__(self, km: ArrayLike, minutes: ArrayLike) -> None:
        distances, times = np.array(km, dtype=float), np.array(minutes, dtype=float)
        if distances.ndim != 2 or not distances.shape == distances.T.shape == times.shape:
            raise ValueError("Distances and times must be square matrices of one size.")
        if (distances < 0).any() or (times < 0).any():
            raise ValueError("Distances and times cannot be negative.")
        road = np.isfinite(distances) & np.isfinite(times)
        self.km: NDArray[np.float64] = np.where(road, distances, np.inf)
        self.minutes: NDArray[np.float64] = np.where(road, times, np.inf)
        np.fill_diagonal(self.km, 0)
        np.fill_diagonal(self.minutes, 0)

    def check_covers(self, sites: Iterable[Site]) -> None:
        for site in sites:
            if site.place not in range(len(self.km)):
                raise ValueError(f"The travel matrix has no row {site.place} for {site}.")


@dataclass(frozen=True)
class Route:
    """A truck, and its agencies and donors in driving order."""

    truck: Truck
    sites: tuple[Site, ...]

    @classmethod
    def of(
        cls,
        truck: Truck,
        agencies: Sequence[Agency],
        donors: Sequence[Donor] = (),
        pickup_after: Mapping[str, str] | None = None,
    ) -> Self:
        """From a route as the API has it. A donor with no place comes before the first stop."""
        stops = {agency.id: stop for stop, agency in enumerate(agencies)}
        after = pickup_after or {}
        ranked: list[tuple[float, Site]] = list(enumerate(agencies))
        ranked += [(stops.get(after.get(donor.id, ""), -1) + 0.5, donor) for donor in donors]
        return cls(truck, tuple(site for _, site in sorted(ranked, key=lambda pair: pair[0])))

    @property
    def stops(self) -> list[str]:
        return [site.id for site in self.sites if isinstance(site, Agency)]

    @property
    def donors(self) -> list[str]:
        return [site.id for site in self.sites if isinstance(site, Donor)]

    @property
    def pickup_after(self) -> dict[str, str]:
        """The agency that each donor follows, for those that follow one."""
        after, last = {}, None
        for site in self.sites:
            if isinstance(site, Agency):
                last = site.id
            elif last is not None:
                after[site.id] = last
        return after


@dataclass(frozen=True)
class Problem:
    """A day's or a week's work, in which each agency and donor is visited once.

    `supply` is the depot's food for all the routes together. Only its categories are planned, so
    one that comes from donors alone is named with 0. With `equal_loads` every truck that goes out
    takes the same; otherwise the food is shared so that the worst route does best.
    """

    agencies: Sequence[Agency]
    trucks: Sequence[Truck]
    supply: Amounts
    travel: Travel
    donors: Sequence[Donor] = ()
    equal_loads: bool = False

    def __post_init__(self) -> None:
        check_supply(self.supply)
        self.travel.check_covers(self.sites)
        for things in (self.agencies, self.donors, self.trucks):
            for name, count in Counter(thing.id for thing in things).items():
                if count > 1:
                    raise ValueError(f"The id '{name}' is given {count} times.")

    @property
    def sites(self) -> list[Site]:
        return [*self.agencies, *self.donors]


def check_supply(supply: Amounts) -> None:
    for category, amount in supply.items():
        check_amount(f"The supply of {category}", amount)
