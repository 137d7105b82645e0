"""A distribution in few enough characters to travel in every table."""

import math
from itertools import accumulate, groupby, pairwise
from typing import Any

from policy_tables.demand import Demand

MOST_VALUES = 24
WHOLE = 100_000  # the probabilities of a shortened list are multiples of 1 / WHOLE

Outcomes = list[tuple[float, float]]


def shortened(demand: Demand) -> dict[str, Any]:
    """The distribution as the API writes it, with a long list of values merged to a short one."""
    if demand.kind != "discrete":
        fields = demand.to_dict().items()
        return {name: value if name == "kind" else float(f"{value:.7g}") for name, value in fields}
    if len(demand.values) <= MOST_VALUES:
        return demand.to_dict()
    values, chances = zip(*_merged(list(demand.outcomes or ())), strict=True)
    # Rounding the running total, and not each probability, keeps their sum at 1.
    totals = [round(total * WHOLE) for total in accumulate(chances, initial=0.0)]
    return {
        "kind": "discrete",
        "values": [float(f"{value:.5g}") for value in values],
        "probabilities": [(high - low) / WHOLE for low, high in pairwise(totals)],
    }


def _merged(outcomes: Outcomes) -> Outcomes:
    """Neighbouring requests joined at their mean. A request of 0 stays apart: it is always filled.

    Groups are cut at even steps of √(probability × gap), so that rare large requests, which even
    steps of probability would lump together, keep values of their own.
    """
    if len(outcomes) <= MOST_VALUES:
        return outcomes
    zero, asked = (outcomes[:1], outcomes[1:]) if outcomes[0][0] == 0 else ([], outcomes)
    steps = (math.sqrt(p + q) * math.sqrt(high - low) for (low, p), (high, q) in pairwise(asked))
    places = list(accumulate(steps, initial=0.0))
    width = places[-1] / (MOST_VALUES - 2)
    groups = groupby(zip(places, asked, strict=True), key=lambda pair: round(pair[0] / width))
    return zero + [_joined([outcome for _, outcome in group]) for _, group in groups]


def _joined(outcomes: Outcomes) -> tuple[float, float]:
    total = math.fsum(chance for _, chance in outcomes)
    return math.fsum(value * (chance / total) for value, chance in outcomes), total
