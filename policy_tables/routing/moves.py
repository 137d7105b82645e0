"""Small random changes to a plan: moving, swapping and reordering stops."""

from collections.abc import Sequence
from itertools import pairwise
from random import Random
from typing import TypeVar

import numpy as np

from policy_tables.routing.problem import DEPOT, Problem
from policy_tables.routing.room import usual

NEIGHBOURS = 14

Tour = tuple[int, ...]  # a truck's sites in order, by their number: the problem's first site is 1
Change = dict[int, Tour]  # the new tour of each truck that changes
Item = TypeVar("Item")


class Moves:
    def __init__(self, problem: Problem, random: Random) -> None:
        places = [DEPOT, *(site.place for site in problem.sites)]
        km = problem.travel.km[np.ix_(places, places)]
        self._km: list[list[float]] = km.tolist()
        nearest = np.argsort((km + km.T)[:, 1:], kind="stable")[:, : NEIGHBOURS + 1] + 1
        self._near: list[list[int]] = nearest.tolist()
        self._sites = range(1, len(places))
        self._most = [truck.most_stops for truck in problem.trucks]
        self._agencies = len(problem.agencies)
        sizes = [0.0, *(usual(site, problem.supply) for site in problem.sites)]
        self._sizes = sizes if problem.equal_loads else []
        self._chance = random.random

    def km(self, tour: Tour) -> float:
        km = self._km
        return sum([km[a][b] for a, b in pairwise((DEPOT, *tour, DEPOT))])

    def propose(self, tours: Sequence[Tour], truck_of: Sequence[int]) -> Change:
        """A change that may well break a constraint, or none at all."""
        site = self._any(self._sites)
        truck, kind = truck_of[site], self._chance()
        if kind < 0.3 or len(tours) == 1:
            return {truck: self._reordered(tours[truck], site)}
        if kind < 0.33:
            return self._with_any_truck(tours, truck, site)
        neighbour = self._any(self._near[site])
        other = truck_of[neighbour]
        ours, theirs = tours[truck], tours[other]
        if other == truck:
            return {truck: self._reordered(ours, site)} if kind < 0.5 else {}
        if kind < 0.43:
            return self._crossed(truck, ours, other, theirs, site, neighbour)
        if kind < 0.68 and self._has_room(other, theirs, site):
            return {truck: _without(ours, site), other: self._with(theirs, site)}
        # The site takes the place of someone on the neighbour's route, who must then go elsewhere.
        ousted = self._alike(site, neighbour, self._any(theirs))
        change = {other: self._replaced(theirs, ousted, site)}
        if kind > 0.8 and (third := truck_of[next_ := self._any(self._near[ousted])]) not in (
            truck,
            other,
        ):
            change[third] = self._replaced(tours[third], next_, ousted)
            ousted = next_
        return change | {truck: self._replaced(ours, site, ousted)}

    def _reordered(self, tour: Tour, site: int) -> Tour:
        here, there = tour.index(site), self._any(range(len(tour)))
        first, last = min(here, there), max(here, there)
        kind = self._chance()
        if kind < 0.35:
            rest = _without(tour, site)
            return (*rest[:there], site, *rest[there:])
        if kind < 0.65:
            return tour[:first] + tour[first : last + 1][::-1] + tour[last + 1 :]
        if kind < 0.78:
            swapped = {site: tour[there], tour[there]: site}
            return tuple(swapped.get(stop, stop) for stop in tour)
        turned = tour[here:] + tour[:here] if kind < 0.9 else tour
        return turned[::-1] if kind > 0.84 else turned

    def _with_any_truck(self, tours: Sequence[Tour], truck: int, site: int) -> Change:
        """These reach trucks that are idle or far away, and try a whole route on another day."""
        other = self._any(range(len(tours)))
        ours, theirs, kind = tours[truck], tours[other], self._chance()
        if other == truck:
            return {}
        if kind < 0.3:
            return {truck: theirs, other: ours}
        if kind < 0.6:
            return {truck: _without(ours, site), other: self._with(theirs, site)}
        cut = ours.index(site)
        return {truck: ours[:cut], other: theirs + ours[cut:]}

    def _crossed(
        self, truck: int, ours: Tour, other: int, theirs: Tour, site: int, neighbour: int
    ) -> Change:
        """Cut both routes, and join the site to its neighbour."""
        if self._chance() < 0.5:
            theirs = theirs[::-1]
        cut, their_cut = ours.index(site) + 1, theirs.index(neighbour)
        change = {truck: ours[:cut] + theirs[their_cut:], other: theirs[:their_cut] + ours[cut:]}
        return change if all(self._stops(change[n]) <= self._most[n] for n in change) else {}

    def _alike(self, site: int, one: int, other: int) -> int:
        """Where loads are equal, only sites of about one size can trade places."""
        sizes = self._sizes
        if sizes and self._chance() < 0.8:
            return one if abs(sizes[one] - sizes[site]) < abs(sizes[other] - sizes[site]) else other
        return one if self._chance() < 0.5 else other

    def _replaced(self, tour: Tour, old: int, new: int) -> Tour:
        if self._chance() < 0.15:
            return tuple(new if site == old else site for site in tour)
        return self._with(_without(tour, old), new)

    def _with(self, tour: Tour, site: int) -> Tour:
        """Mostly where it adds the least driving, but hours or fairness may want it elsewhere."""
        if self._chance() < 0.1:
            place = self._any(range(len(tour) + 1))
        else:
            km, onward = self._km, self._km[site]
            added = [km[a][site] + onward[b] - km[a][b] for a, b in pairwise((DEPOT, *tour, DEPOT))]
            place = added.index(min(added))
        return (*tour[:place], site, *tour[place:])

    def _has_room(self, truck: int, tour: Tour, site: int) -> bool:
        return self._stops((*tour, site)) <= self._most[truck]

    def _stops(self, tour: Tour) -> int:
        return sum([site <= self._agencies for site in tour])

    def _any(self, items: Sequence[Item]) -> Item:
        # Of Random's methods, only `random` is promised to repeat across Python versions.
        return items[int(self._chance() * len(items))]


def _without(tour: Tour, site: int) -> Tour:
    place = tour.index(site)
    return tour[:place] + tour[place + 1 :]
