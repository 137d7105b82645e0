"""The paper's Table 1: ten sets of stops, five sequences and five loads."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from policy_tables import Demand

# The means and the CVs, each spread evenly from the first figure to the second.
NODE_SETS = {
    "A": ((50, 50), (0.5, 1.5)),
    "B": ((150, 150), (0.5, 1.5)),
    "C": ((50, 50), (0.75, 1.25)),
    "D": ((150, 150), (0.75, 1.25)),
    "E": ((50, 150), (0.5, 0.5)),
    "F": ((50, 150), (1.5, 1.5)),
    "G": ((75, 125), (0.5, 0.5)),
    "H": ((75, 125), (1.5, 1.5)),
    "I": ((50, 150), (0.5, 1.5)),
    "J": ((150, 50), (0.5, 1.5)),
}
SEQUENCES = ("rising", "falling", "peak", "valley", "alternating")
LOADS = (0.5, 0.75, 1.0, 1.25, 1.5)  # times the route's mean demand
SIZES = range(2, 8)


class Route(NamedTuple):
    node_set: str
    sequence: str
    demands: list[Demand]

    @property
    def supplies(self) -> list[float]:
        return [load * sum(demand.mean for demand in self.demands) for load in LOADS]


def node_set(name: str, size: int) -> list[Demand]:
    """In rising order of CV, or of mean where the CVs are equal."""
    means, cvs = (np.linspace(low, high, size).tolist() for low, high in NODE_SETS[name])
    return [Demand.gamma(mean, mean * cv) for mean, cv in zip(means, cvs, strict=True)]


def ranks(sequence: str, size: int) -> list[int]:
    """The paper gives the last three in words; Table 6 shows where their extremes stand."""
    rising = list(range(size))
    match sequence:
        case "rising":
            return rising
        case "falling":
            return rising[::-1]
        case "peak":
            return rising[1::2] + rising[::2][::-1]
        case "valley":
            return [size - 1 - rank for rank in ranks("peak", size)]
    return [size - 1 - place // 2 if place % 2 else place // 2 for place in rising]


def routes(size: int) -> Iterator[Route]:
    for name in NODE_SETS:
        demands = node_set(name, size)
        for sequence in SEQUENCES[:2] if size == 2 else SEQUENCES:
            yield Route(name, sequence, [demands[rank] for rank in ranks(sequence, size)])
