"""Shared loads as a warehouse can weigh them out: in whole cases, and no more than helps."""

import math
from collections.abc import Sequence
from dataclasses import replace
from heapq import heapify, heappop, heappush

from policy_tables.routing.loads import Load, load_of, share_load, value_curves
from policy_tables.routing.problem import Amounts, Route
from policy_tables.routing.room import room

ENOUGH = 0.995  # beyond this fill rate, more food serves only requests that almost never come
PLACES = 6


def weigh_out(routes: Sequence[Route], supply: Amounts, steps: Sequence[float]) -> list[Load]:
    """`share_load`, with each route's amounts in multiples of its step.

    Rounding an exact share down could leave a small route with nothing. So a step for each route
    is held back from the sharing, and the worst off then get a step at a time.
    """
    curves = value_curves(routes, supply)
    # Dividing gives a route of known requests all that it asks for.
    enough = {part: round(curve.reach(ENOUGH) / ENOUGH, PLACES) for part, curve in curves.items()}
    food_left, room_left = dict(supply), [room(route, supply) for route in routes]
    amounts = [dict.fromkeys(supply, 0.0) for _ in routes]

    def add(number: int, category: str, amount: float) -> None:
        amounts[number][category] = round(amounts[number][category] + amount, PLACES)
        food_left[category] = round(food_left[category] - amount, PLACES)
        room_left[number] = round(room_left[number] - amount, PLACES)

    shares = _with_steps_held_back(routes, supply, steps)
    for number, category in curves:
        share = min(shares[number].amounts[category], enough[number, category])
        add(number, category, math.floor(share / steps[number]) * steps[number])
    waiting = [(curve.at(amounts[n][name]), n, name) for (n, name), curve in curves.items()]
    heapify(waiting)
    while waiting:
        _, number, category = heappop(waiting)
        fits = steps[number] <= min(food_left[category], room_left[number])
        if fits and amounts[number][category] < enough[number, category]:
            add(number, category, steps[number])
            rate = curves[number, category].at(amounts[number][category])
            heappush(waiting, (rate, number, category))
    return [load_of(route, each) for route, each in zip(routes, amounts, strict=True)]


def _with_steps_held_back(
    routes: Sequence[Route], supply: Amounts, steps: Sequence[float]
) -> list[Load]:
    def smaller(route: Route, step: float) -> Route:
        capacity = max(route.truck.capacity - step * len(supply), 10.0**-PLACES)
        return replace(route, truck=replace(route.truck, capacity=capacity))

    less = {category: max(amount - sum(steps), 0.0) for category, amount in supply.items()}
    return share_load(list(map(smaller, routes, steps)), less)
