"""What a replay is made of. A load is one category on one run, reduced to what a policy meets."""

from dataclasses import dataclass, field
from datetime import date

from records.limits import MAX_AMOUNT, MAX_STOPS
from records.reports.totals import tidy
from records.runs.cargo import Visit
from records.runs.events import AtAgency, Delivery, Loss, Pickup
from records.runs.fold import Run

MAX_VISITS = 3_000
"""Each costs a fit and a part of a solve, so a long range replays only its latest loads."""


@dataclass
class Load:
    day: date
    category: str
    stops: list[str]  # in the order driven
    # A stop that went without asks for its usual. Any other with no delivery asks for nothing.
    requests: list[float]
    received: list[float]
    supply: float = 0  # on the truck at the first stop that asked
    # Donors that advice counted on, and what they gave, each with the place of the stop before it.
    donors: dict[str, int] = field(default_factory=dict)
    pickups: list[tuple[int, float]] = field(default_factory=list)
    went_back: bool = False  # to a stop already passed, with leftovers

    @property
    def loaded(self) -> float:
        return tidy(self.supply + sum(amount for _, amount in self.pickups))


@dataclass
class Sample:
    """Gathers loads to replay, until it is full."""

    loads: list[Load] = field(default_factory=list)
    visits: int = 0
    unsuitable: int = 0
    beyond_limit: int = 0

    def add(self, day: date, run: Run) -> None:
        for category in run.categories:
            if self.visits >= MAX_VISITS:
                self.beyond_limit += 1
            elif load := load_of(day, run, category):
                self.loads.append(load)
                self.visits += len(load.stops)
            else:
                self.unsuitable += 1


def load_of(day: date, run: Run, category: str) -> Load | None:
    """None if the run goes on, does not add up, or met a change that no plan could count on."""
    cargo, stops = run.categories[category], [*run.reached, *run.remaining]
    if not (run.has_ended and (cargo.visits or cargo.went_without)) or len(stops) > MAX_STOPS:
        return None
    visits = {stop: cargo.visits.get(stop, Visit()) for stop in stops}
    requests = [visit.demand + cargo.went_without.get(stop, 0) for stop, visit in visits.items()]
    received = [visit.amount for visit in visits.values()]
    planned = run.lineup.places_among(run.stops)
    donors = {donor: stops.index(stop) for donor, stop in planned.items()}
    load = Load(day, category, stops, requests, received, donors=donors)
    is_sound = _follow(run, load) and min(load.supply, MAX_AMOUNT - load.loaded) >= 0
    return load if is_sound and max(requests) <= MAX_AMOUNT else None


def _follow(run: Run, load: Load) -> bool:
    """Fill in the load's food from the run's events. Returns whether a policy could have met it."""
    cargo = run.categories[load.category]
    asking = {load.stops.index(stop) for stop in (*cargo.visits, *cargo.went_without)}
    place: int | None = None  # of the last stop reached, once one has asked for this category
    handed_over = 0.0
    for event in run.standing:
        is_ours = event.category == load.category
        if isinstance(event, AtAgency) and (is_ours or event.agency not in cargo.visits):
            at = load.stops.index(event.agency)
            if place is not None or at in asking:
                place = max(at, place or 0)
        if isinstance(event, Pickup) and event.donor in load.donors:
            if place is not None:
                load.donors[event.donor] = place
            elif is_ours:
                del load.donors[event.donor]  # Its food was there from the start.
        if is_ours and isinstance(event, Delivery):
            handed_over = tidy(handed_over + event.amount)
            is_past = any(after >= load.stops.index(event.agency) for after, _ in load.pickups)
            load.went_back |= bool(event.top_up) or is_past
            if handed_over > load.loaded:
                return False
        elif is_ours and isinstance(event, Pickup | Loss) and event.amount:
            if place is None:
                change = event.amount if isinstance(event, Pickup) else -event.amount
                load.supply = tidy(load.supply + change)
            elif isinstance(event, Pickup) and event.donor in load.donors:
                load.pickups.append((place, event.amount))
            elif place < max(asking):
                return False
    return True
