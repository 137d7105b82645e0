"""What a distribution is beyond its mean and spread, in a few words that read back exactly.

    normal                  fixed                    10 @ 0.25, 20 @ 0.75
    gamma, none @ 0.1       normal, none @ 0.1

An empty cell is a gamma distribution that always asks for something.
"""

import re
from collections.abc import Callable
from math import isclose

from policy_tables import Demand
from records.sheets.cells import quoted
from records.sheets.writer import plain

_NUMBER = r"\d*\.?\d+(?:e[-+]?\d+)?"
_NAMED = re.compile(rf"(gamma|normal|fixed)(?:, ?none ?@ ?({_NUMBER}))?")
_LISTED = re.compile(rf" ?({_NUMBER}) ?@ ?({_NUMBER})")


def figures_of(demand: Demand) -> tuple[float, float | None, str]:
    """The usual amount, the standard deviation and the shape."""
    if demand.kind == "discrete":
        pairs = zip(demand.values, demand.probabilities, strict=True)
        listed = ", ".join(f"{plain(value)} @ {plain(chance)}" for value, chance in pairs)
        return round(demand.mean, 2), None, listed
    if demand.kind == "fixed":
        return demand.stated_mean, None, "fixed"
    if demand.zero_probability:
        shape = f"{demand.kind}, none @ {plain(demand.zero_probability)}"
    else:
        shape = "" if demand.kind == "gamma" else demand.kind
    return demand.stated_mean, demand.stated_sd, shape


def shaped(
    shape: str, mean: float | None, sd: float | None, convert: Callable[[float], float]
) -> Demand:
    """`convert` turns a listed amount into the unit of `mean`. Raises ValueError."""
    if named := _NAMED.fullmatch(shape.casefold()):
        if mean is None or (sd is None) != (named[1] == "fixed"):
            needs = "a usual amount alone" if named[1] == "fixed" else "a usual amount and an SD"
            raise ValueError(f"The shape {quoted(shape)} takes {needs}. Or empty the shape.")
        if sd is None:
            return Demand.fixed(mean)
        make = Demand.gamma if named[1] == "gamma" else Demand.normal
        return make(mean, sd, float(named[2] or 0))
    pairs = [found for each in shape.split(",") if (found := _LISTED.fullmatch(each))]
    if len(pairs) != shape.count(",") + 1:
        raise ValueError(f'{quoted(shape)} is not a shape. Write "normal", "fixed" or nothing.')
    values, chances = ([float(pair[at]) for pair in pairs] for at in (1, 2))
    listed = Demand.discrete(map(convert, values), chances)
    if mean is not None and not isclose(mean, listed.mean, abs_tol=0.05):
        raise ValueError(f"The listed amounts average {listed.mean:g}. Change them, or empty them.")
    return listed
