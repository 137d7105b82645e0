"""Units as sheets write them, and the change from one weight to another."""

import re

from records.sheets.cells import quoted
from records.units import SPELLINGS, is_same_unit, unit_named

_KILOGRAMS = {"lb": 0.45359237, "kg": 1.0, "oz": 0.028349523125, "g": 0.001}
UNIT_WORDS = "|".join(SPELLINGS.values())


def is_weight(unit: str | None) -> bool:
    return unit_named(unit or "") in _KILOGRAMS


def label(unit: str) -> str:
    """What follows a header to name the unit, if it is one that would be read back."""
    return f" ({known})" if (known := unit_in(unit)) and known == unit_named(unit) else ""


def unit_in(header: str) -> str | None:
    """The unit that a header names: "Mean (kg)", "weight_lbs", "Pounds"."""
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header))
    units = {unit_named(word) for word in words} & SPELLINGS.keys()
    weights = units & _KILOGRAMS.keys()
    return min(weights or units, default=None)


def weight_in(title: str) -> str | None:
    """The unit in a remark such as "All weights in kg". "Pound Ridge" names none."""
    found = re.search(r"\b(kgs?|kilos|kilogram(me)?s|lbs?|pounds)\b", title, re.IGNORECASE)
    return unit_named(found[0]) if found else None


def convert(amount: float, unit: str, to: str) -> float:
    if is_same_unit(unit, to):
        return amount
    if unit not in _KILOGRAMS or to not in _KILOGRAMS:
        raise ValueError(f"{quoted(unit)} cannot be turned into {to}. Give the amount in {to}.")
    return round(amount * _KILOGRAMS[unit] / _KILOGRAMS[to], 2)
