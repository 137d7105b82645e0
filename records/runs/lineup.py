"""A run's line-up: its own copy of the driver, stops and donors, which later edits leave alone."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from policy_tables import Demand
from records.network import donor_places
from records.network.donor_places import PickupAfter
from records.network.plans import Plan


@dataclass(frozen=True)
class Lineup:
    # Every stop that the run has had, in driving order, with its usual request in each category.
    usual: Mapping[str, Mapping[str, float]]
    pickup_after: PickupAfter = field(default_factory=dict)
    driver: str | None = None
    # Stops that the truck need not visit after all. If it did, that is no error.
    dropped: frozenset[str] = frozenset()

    @classmethod
    def of(cls, plan: Plan, driver: str | None) -> "Lineup":
        usual = {
            stop: {name: round(Demand.from_dict(each).mean, 3) for name, each in asks.items()}
            for stop, asks in plan.stops.items()
        }
        return cls(usual, plan.pickup_after, driver)

    def following(self, edited: "Lineup") -> "Lineup":
        """The line-up of a run under way, once its route has been edited."""
        stops, removed = list(edited.usual), self.usual.keys() - edited.usual.keys()
        for position, stop in enumerate(self.usual):
            if stop in removed:
                stops.insert(position, stop)
        usual = {**edited.usual, **self.usual}
        return Lineup(
            usual={stop: usual[stop] for stop in stops},
            pickup_after=edited.pickup_after,
            driver=self.driver or edited.driver,
            dropped=frozenset(removed),
        )

    def with_stop(self, stop: str, usual: Mapping[str, float], after: str | None) -> "Lineup":
        """The stop comes first if `after` is None, and last if that agency is not on the run."""
        stops = [each for each in self.usual if each != stop]
        position = stops.index(after) + 1 if after in stops else len(stops) if after else 0
        stops.insert(position, stop)
        known = {stop: usual, **self.usual}
        return replace(
            self, usual={each: known[each] for each in stops}, dropped=self.dropped - {stop}
        )

    def after_merges(self, survivors: Mapping[str, str]) -> "Lineup":
        if self.usual.keys().isdisjoint(survivors):
            return self
        usual: dict[str, dict[str, float]] = {}
        for stop, requests in self.usual.items():
            merged = usual.setdefault(survivors.get(stop, stop), {})
            merged |= {name: merged.get(name, 0) + mean for name, mean in requests.items()}
        expected = {survivors.get(stop, stop) for stop in self.usual.keys() - self.dropped}
        places = {donor: survivors.get(stop, stop) for donor, stop in self.pickup_after.items()}
        return Lineup(usual, places, self.driver, frozenset(usual.keys() - expected))

    def places_among(self, stops: list[str]) -> PickupAfter:
        return donor_places.among(self.pickup_after, list(self.usual), stops)
