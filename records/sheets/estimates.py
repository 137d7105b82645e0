"""An agency's demand from what a dispatcher knows of it."""

import re
from statistics import NormalDist

from policy_tables import Demand
from records.sheets.cells import Cell, text_of

ASSUMED_SPREAD = 0.25
"""The standard deviation, as a share of the mean, where nothing says how much requests vary."""

# "Between low and high" is taken to hold on nine visits in ten.
_RANGE_IN_SDS = 2 * NormalDist().inv_cdf(0.95)

_AMOUNT = r"\d(?:[\d.,]*\d)?(?: ?(?!to\b|and\b|between\b|from\b)[a-z]+)?"
_PHRASE = re.compile(
    rf"(?:(?:usually |about )?(?P<usual>{_AMOUNT})(?:[,;]? \(?|\())??(?:between |from )?"
    rf"(?P<low>{_AMOUNT})(?: ?[-–] ?| to | and )(?P<high>{_AMOUNT})\)?"
)
_MAX_PHRASE_LENGTH = 80


def estimate_from_range(usual: float | None, low: float, high: float) -> Demand:
    """The demand for "usually 200, between 120 and 300". `usual` defaults to the middle.

    Raises ValueError when the figures are out of order.
    """
    if low > high:
        raise ValueError(f"The low request, {low:g}, is above the high one, {high:g}.")
    if usual is None:
        usual = (low + high) / 2
    if not low <= usual <= high:
        raise ValueError(f"The usual request, {usual:g}, is not between {low:g} and {high:g}.")
    return Demand.gamma(usual, round((high - low) / _RANGE_IN_SDS, 2))


def split_range(cell: Cell) -> tuple[str, str, str] | None:
    """The usual, low and high amounts in "200 (120-300)", "120 to 300" or the like."""
    text = text_of(cell).casefold()
    if len(text) > _MAX_PHRASE_LENGTH or not (found := _PHRASE.fullmatch(text)):
        return None
    amounts = [found["usual"] or "", found["low"], found["high"]]
    # In "120-300 kg" the unit is said once for all.
    unit = "".join(re.findall("[a-z]+", " ".join(amounts))[:1])
    usual, low, high = (each + unit if each[-1:].isdigit() else each for each in amounts)
    return usual, low, high
