"""Donors between agencies. Each is given as the stop that it follows, and what it may donate."""

from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import NamedTuple

from policy_tables.demand import Demand

Donations = Sequence[tuple[int, Demand]]


class Horizon(NamedTuple):
    """The route cut short at a donor, or whole. Its stops must share what is loaded by then."""

    end: int  # the count of stops before the cut
    expected: float  # the mean donations between here and the last of those stops


def check_place(after_stop: int, stops: int) -> None:
    if not isinstance(after_stop, Integral) or not 0 <= after_stop < stops:
        raise ValueError(f"A donor must come after a stop from 0 to {stops - 1}, not {after_stop}.")


def giving(donations: Iterable[tuple[int, Demand]], stops: int) -> Donations:
    """The donors that ever give anything. Raises ValueError for one that is misplaced."""
    listed = list(donations)
    for after_stop, donation in listed:
        check_place(after_stop, stops)
        if not isinstance(donation, Demand):
            raise ValueError(
                f"A donation must be a Demand, such as Demand.fixed({donation!r:.20})."
            )
    return [(after_stop, donation) for after_stop, donation in listed if donation.mean > 0]


def useful(donations: Iterable[tuple[int, Demand]], demands: Sequence[Demand]) -> Donations:
    """The donors that give, and that some agency which asks comes after."""
    return [
        (after_stop, donation)
        for after_stop, donation in giving(donations, len(demands))
        if any(demand.mean > 0 for demand in demands[after_stop + 1 :])
    ]


def horizons(stop: int, stops: int, donations: Donations) -> list[Horizon]:
    """Every cut ahead of `stop`. A rule of thumb that knows no donors is held to each in turn."""
    ahead = [(place, donation.mean) for place, donation in donations if place >= stop]
    ends = sorted({place + 1 for place, _ in ahead} | {stops})
    return [Horizon(end, sum(mean for place, mean in ahead if place + 1 < end)) for end in ends]
