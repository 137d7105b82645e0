"""A run is one route on one local date. Its state is a pure fold over its events.

The driver app folds the same way, and a test holds the two together.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from records.runs.events import Event, standing

# Totals are kept in whole millionths, so that 10.1 + 20.2 is 30.3 here and on a phone.
_MILLION = 1_000_000

FLAGS = {
    "after_finish": "Recorded after the run was finished.",
    "more_than_loaded": "More left the truck than was recorded on it.",
    "more_than_requested": "More was handed over than was requested.",
    "off_route": "This agency is not on the route.",
    "second_delivery": "This agency already had a delivery in this category.",
    "unknown_event": "The event that this one undoes or replaces is not in the run.",
}


@dataclass(frozen=True)
class Flag:
    code: str
    event: str

    @property
    def detail(self) -> str:
        return FLAGS[self.code]


@dataclass(frozen=True)
class Visit:
    """One agency's day in one category. A second delivery tops up the largest request."""

    demand: float = 0
    amount: float = 0

    @property
    def fill_rate(self) -> float:
        return min(1.0, self.amount / self.demand) if self.demand else 1.0


@dataclass
class Cargo:
    """One category's day."""

    supply: float = 0
    picked_up: float = 0
    lost: float = 0
    visits: dict[str, Visit] = field(default_factory=dict)
    # Visits since the last pickup, each counted as if the agency had taken all that was advised.
    offers: dict[str, Visit] = field(default_factory=dict)

    @property
    def delivered(self) -> float:
        return _total(*(visit.amount for visit in self.visits.values()))

    @property
    def min_fill_rate(self) -> float:
        return min((visit.fill_rate for visit in self.visits.values()), default=1.0)

    @property
    def advice_fill_rate(self) -> float:
        """The β for advice: neither a full fridge nor a load since refilled caps later stops."""
        return min((offer.fill_rate for offer in self.offers.values()), default=1.0)


@dataclass
class Run:
    stops: Sequence[str]
    events: Sequence[Event]  # as stored
    standing: list[Event]  # those that count, in the order they count
    categories: dict[str, Cargo] = field(default_factory=dict)
    flags: list[Flag] = field(default_factory=list)
    finished: bool = False

    @property
    def remaining(self) -> list[str]:
        seen = {event.agency for event in self.standing if event.kind in ("delivery", "skip")}
        return [agency for agency in self.stops if agency not in seen]


def fold(stops: Sequence[str], events: Sequence[Event]) -> Run:
    """The state of a run. A finished run keeps the stops that its route had at the finish."""
    live = standing(events)
    at_finish = (event.stops for event in live if event.kind == "finish" and event.stops)
    run = Run(next(at_finish, stops), events, live)
    for event in live:
        run.flags += [Flag(code, event.id) for code in _apply(run, event)]
    ids = {event.id for event in events}
    run.flags += [
        Flag("unknown_event", event.id)
        for event in events
        if event.undoes and event.undoes not in ids
    ]
    return run


def _apply(run: Run, event: Event) -> list[str]:
    """Move the run on by one event, and return the codes of the flags that it raises."""
    flags = ["after_finish"] if run.finished else []
    if event.kind in ("delivery", "skip") and event.agency not in run.stops:
        flags.append("off_route")
    if event.kind == "finish":
        run.finished = True
    elif event.category and event.amount is not None:
        cargo = run.categories.setdefault(event.category, Cargo())
        if event.kind == "pickup":
            _load(cargo, event.amount)
        elif event.kind == "loss":
            cargo.lost = _total(cargo.lost, event.amount)
            flags += _unload(cargo, event.amount)
        elif event.agency:
            flags += _deliver(cargo, event.agency, event)
    return flags


def _load(cargo: Cargo, amount: float) -> None:
    cargo.picked_up = _total(cargo.picked_up, amount)
    cargo.supply = _total(cargo.supply, amount)
    if amount > 0:
        cargo.offers.clear()


def _unload(cargo: Cargo, amount: float) -> list[str]:
    left = _total(cargo.supply, -amount)
    cargo.supply = max(left, 0.0)
    return ["more_than_loaded"] if left < 0 else []


def _deliver(cargo: Cargo, agency: str, event: Event) -> list[str]:
    demand, amount = event.demand or 0, event.amount or 0
    flags = _unload(cargo, amount)
    if amount > demand:
        flags.append("more_than_requested")
    if agency in cargo.visits:
        flags.append("second_delivery")
    before = cargo.visits.get(agency, Visit())
    demand = max(before.demand, demand)
    offered = max(amount, event.advised or 0)
    cargo.visits[agency] = Visit(demand, _total(before.amount, amount))
    cargo.offers[agency] = Visit(demand, _total(before.amount, offered))
    return flags


def _total(*amounts: float) -> float:
    return sum(math.floor(amount * _MILLION + 0.5) for amount in amounts) / _MILLION
