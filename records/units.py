"""Units of food, and the ways in which people spell them."""

import re

DEFAULT_UNIT = "lb"

SPELLINGS = {
    "lb": "lb|lbs|pounds?|#",
    "kg": "kg|kgs|kilos?|kilogram(?:me)?s?",
    "oz": "oz|ounces?",
    "g": "g|gram(?:me)?s?",
    "cases": "cases?|cs",
    "boxes": "box|boxes",
    "crates": "crates?",
    "bags": "bags?",
    "pallets": "pallets?",
    "tons": "tons?|tonnes?",
}


def unit_named(word: str) -> str:
    """One spelling for each unit. A food bank may count in a unit that is not known here."""
    word = word.casefold().strip(" .()[]")
    return next((unit for unit, forms in SPELLINGS.items() if re.fullmatch(forms, word)), word)


def is_same_unit(one: str, other: str) -> bool:
    return unit_named(one).removesuffix("s") == unit_named(other).removesuffix("s")
