"""Shared loads as a warehouse can weigh them out: in whole cases, and no more than helps."""

import math
from collections.abc import Sequence

from policy_tables.routing.curves import value_curve
from policy_tables.routing.loads import Load, load_of, share_load
from policy_tables.routing.problem import Amounts, Route
from policy_tables.routing.room import room

ENOUGH = 0.995  # beyond this fill rate, more food serves only requests that almost never come
PLACES = 6


def weigh_out(routes: Sequence[Route], supply: Amounts, steps: Sequence[float]) -> list[Load]:
    """`share_load`, with each route's amounts in multiples of its step.

    Every amount is rounded down. The worst off then get one step more, while food and room last.
    """
    amounts = [dict.fromkeys(supply, 0.0) for _ in routes]
    short = []
    for number, load in enumerate(share_load(routes, supply)):
        for category, share in load.amounts.items():
            if curve := value_curve(routes[number].sites, category):
                # Dividing gives a route of known requests all that it asks for.
                wanted = round(min(share, curve.reach(ENOUGH) / ENOUGH) / steps[number], PLACES)
                amount = round(math.floor(wanted) * steps[number], PLACES)
                amounts[number][category] = amount
                if wanted % 1:
                    short.append((curve.at(amount), number, category))
    for _, number, category in sorted(short):
        food_left = supply[category] - sum(each[category] for each in amounts)
        room_left = room(routes[number], supply) - sum(amounts[number].values())
        if round(min(food_left, room_left) - steps[number], PLACES) >= 0:
            amounts[number][category] = round(amounts[number][category] + steps[number], PLACES)
    return [load_of(route, each) for route, each in zip(routes, amounts, strict=True)]
