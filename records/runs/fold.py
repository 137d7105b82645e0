"""A run is one route on one local date. Its state is a pure fold over its events.

The driver app folds the same way, and a test holds the two together.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from records.runs.cargo import Cargo
from records.runs.events import (
    AtAgency,
    Delivery,
    Event,
    Finish,
    Loss,
    Pickup,
    Skip,
    standing,
    undone_by,
)
from records.runs.flags import Flag
from records.runs.lineup import Lineup

UNSERVED = {
    "ran_out": "The truck had run out",
    "closed": "Closed",
    "needs_nothing": "Needed nothing",
    "skipped": "Skipped",
    "no_time": "Missed: no time",
    "missed": "Missed",
}
"""Why a stop had no delivery. Only the first counts as a fill rate of 0."""


@dataclass
class Run:
    lineup: Lineup
    events: Sequence[Event]  # as stored
    standing: list[Event]  # those that count, in the order they count
    categories: dict[str, Cargo] = field(default_factory=dict)
    flags: list[Flag] = field(default_factory=list)
    accepted_flags: list[Flag] = field(default_factory=list)  # a dispatcher says they are fine
    finished: bool = False
    is_over: bool = False  # finished, or begun on a day that has ended
    # Each agency that was served or skipped, with the categories that had run out by then.
    reached: dict[str, list[str]] = field(default_factory=dict)
    unserved: dict[str, str] = field(default_factory=dict)  # agency → a key of UNSERVED

    @property
    def stops(self) -> list[str]:
        dropped = self.lineup.dropped
        return [stop for stop in self.lineup.usual if stop not in dropped or stop in self.reached]

    @property
    def remaining(self) -> list[str]:
        return [stop for stop in self.stops if stop not in self.reached]

    @property
    def has_ended(self) -> bool:
        """The record is whole. One that breaks off with food on the truck may not be."""
        return self.finished or not self.remaining or (self.is_over and not self.missed)

    @property
    def remaining_donors(self) -> list[str]:
        visited = {event.donor for event in self.standing if isinstance(event, Pickup)}
        return [donor for donor in self.lineup.places_among(self.stops) if donor not in visited]

    @property
    def missed(self) -> list[str]:
        """The stops that the truck never got to, though it had food for them."""
        return [stop for stop, why in self.unserved.items() if why in ("no_time", "missed")]

    @property
    def went_without(self) -> list[str]:
        """The stops that got none of some category, because it had run out."""
        lacking = {stop for cargo in self.categories.values() for stop in cargo.went_without}
        return [stop for stop in self.stops if stop in lacking]

    @property
    def needs_a_look(self) -> bool:
        return bool(self.flags or self.missed or self.went_without)

    @property
    def all_categories(self) -> dict[str, Cargo]:
        """With an empty cargo for each category that a stop asks for and no event names."""
        asked = {category for stop in self.stops for category in self.lineup.usual[stop]}
        return {category: Cargo() for category in sorted(asked)} | self.categories

    @property
    def lowest_fill_rate(self) -> float | None:
        """Over all categories. None until someone has been served, or has gone without."""
        shared = (each for each in self.categories.values() if each.visits or each.went_without)
        return min((cargo.min_fill_rate for cargo in shared), default=None)

    def cargo(self, category: str) -> Cargo:
        if category not in self.categories:
            self.categories[category] = Cargo()
        return self.categories[category]


def fold(lineup: Lineup, events: Sequence[Event], *, day_is_over: bool = False) -> Run:
    """The state of a run. Drivers forget to finish, so the end of its day also ends a run."""
    run = Run(lineup, events, standing(events))
    for position, event in enumerate(run.standing):
        agency = event.agency if isinstance(event, AtAgency) else None
        for code in _faults(run, event, position):
            run.flags.append(Flag(code, event.id, agency))
        if agency and agency not in run.reached:
            run.reached[agency] = _run_out(run)
        _apply(run, event)
    if amendments := list(filter(undone_by, events)):
        ids = {event.id for event in events}
        run.flags += [Flag("unknown_event", e.id) for e in amendments if undone_by(e) not in ids]
    run.is_over = run.finished or (day_is_over and bool(run.standing))
    _find_unserved(run)
    return run


def _apply(run: Run, event: Event) -> None:
    match event:
        case Delivery():
            run.cargo(event.category).deliver(event)
        case Pickup():
            is_planned = event.donor in run.lineup.pickup_after
            run.cargo(event.category).load(event.amount, was_counted_on=is_planned)
        case Loss():
            run.cargo(event.category).lose(event.amount)
        case Finish():
            run.finished = True


def _faults(run: Run, event: Event, position: int) -> Iterator[str]:
    """The codes of the flags that the event raises, given the run just before it."""
    if event.too_early:
        yield "future_date"
    if run.finished and not _may_follow_the_finish(event):
        yield "after_finish"
    if isinstance(event, AtAgency) and event.agency not in run.lineup.usual:
        yield "off_route"
    if isinstance(event, Delivery):
        cargo = run.cargo(event.category)
        if not cargo.holds(event.amount):
            yield "more_than_loaded"
        if event.amount > event.demand:
            yield "more_than_requested"
        if event.recorded_as in cargo.requests.get(event.agency, ()) and not event.top_up:
            yield "second_delivery"
    elif isinstance(event, Loss) and not run.cargo(event.category).holds(event.amount):
        yield "more_than_loaded"
    elif isinstance(event, Pickup) and any(_repeats(event, old) for old in run.standing[:position]):
        yield "second_pickup"


def _may_follow_the_finish(event: Event) -> bool:
    """Leftovers are handed out, and a stop not reached is explained, once the run is over."""
    if isinstance(event, Skip):
        return event.reason is not None
    return isinstance(event, Delivery) and bool(event.top_up)


def _repeats(pickup: Pickup, earlier: Event) -> bool:
    return (
        isinstance(earlier, Pickup)
        and (earlier.donor, earlier.category) == (pickup.donor, pickup.category)
        and min(earlier.amount, pickup.amount) > 0
        and None not in (earlier.phone, pickup.phone)
        and earlier.phone != pickup.phone
    )


def _find_unserved(run: Run) -> None:
    """Say why each stop had no delivery, and who went without what."""
    reasons = {event.agency: event.reason for event in run.standing if isinstance(event, Skip)}
    served = {agency for cargo in run.categories.values() for agency in cargo.visits}
    never_loaded = not any(each.picked_up or each.delivered for each in run.categories.values())
    wholly_served = served.intersection(*(cargo.visits for cargo in run.categories.values()))
    for stop in run.stops:
        if stop not in run.reached and not run.is_over:
            continue
        if stop in wholly_served and not never_loaded:
            continue
        usual = {category: mean for category, mean in run.lineup.usual[stop].items() if mean > 0}
        reason = None if stop in served else reasons.get(stop)
        if reason == "ran_out" or (reason is None and run.is_over and never_loaded):
            lacking = [category for category in usual if category in run.categories] or [*usual]
        elif reason is None:
            run_out = run.reached[stop] if stop in run.reached else _run_out(run)
            lacking = [category for category in run_out if category in usual]
        else:
            lacking = []
        for category in lacking:
            if stop not in run.cargo(category).visits:
                run.cargo(category).went_without[stop] = usual[category]
        if stop not in served:
            unexplained = "ran_out" if lacking else "skipped" if stop in reasons else "missed"
            run.unserved[stop] = reason or unexplained


def _run_out(run: Run) -> list[str]:
    return [category for category, cargo in run.categories.items() if cargo.has_run_out]
