"""The rows of a report. Agencies, routes and donors have one for each category."""

from dataclasses import dataclass
from datetime import date

from records.runs.fold import UNSERVED


@dataclass(frozen=True)
class AgencyTotal:
    agency: str
    name: str
    category: str | None  # None for an agency that was only ever skipped
    visits: int
    went_without: int  # times that it got none, because the truck had run out
    requested: float
    estimated: float  # the part of `requested` that stands in for those times
    received: float
    fill_rate: float | None
    lowest_fill_rate: float | None
    # These three are of the agency, whatever the category.
    skips: int
    excused: int  # the skips on which it was closed or needed nothing
    missed: int

    @property
    def standing(self) -> float:
        """For ordering. One that was never served comes first, or last if it wanted nothing."""
        if self.fill_rate is not None:
            return self.fill_rate
        return 0 if self.missed or self.skips > self.excused else 2


@dataclass(frozen=True)
class RouteTotal:
    route: str
    name: str
    category: str
    runs: int
    picked_up: float
    delivered: float
    lost: float
    left_over: float
    advised: int
    followed: int

    @property
    def followed_rate(self) -> float | None:
        return self.followed / self.advised if self.advised else None


@dataclass(frozen=True)
class DonorTotal:
    donor: str | None  # an id, or any name that a driver typed
    name: str
    category: str
    pickups: int
    amount: float
    is_on_record: bool  # and so can have a receipt


@dataclass(frozen=True)
class MonthTotal:
    month: date  # its first day
    runs: int
    delivered: float


@dataclass(frozen=True, slots=True)
class UnservedStop:
    """A stop that was missed, or one category that a stop went without."""

    date: date
    route: str
    route_name: str
    agency: str
    name: str
    reason: str  # ran_out, no_time or missed
    category: str | None
    estimated: float | None  # its usual request

    @property
    def why(self) -> str:
        return UNSERVED[self.reason]


def tidy(amount: float) -> float:
    """Without the dust that adding floats leaves, so that 10.1 and 20.2 make 30.3."""
    return round(amount, 6)
