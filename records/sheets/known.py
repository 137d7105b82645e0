"""What the food bank already has, by which a sheet's columns and headings can be told apart."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from slugify import slugify

from records.sheets.names import Directory

_FOODS = re.compile(
    "(fresh-|frozen-|canned-|dry-)?(produce|fruits?|veg(etables?|gies)?|dairy|milk|eggs|meats?"
    "|poultry|fish|seafood|proteins?|bread|bakery|baked-goods|grains?|cereals?|deli|beverages?"
    "|drinks|snacks|grocer(y|ies)|shelf-stable|(non-?)?perishables?|non-?food|prepared(-food)?)"
    "|(fresh|frozen|canned|dry|chilled|refrigerated|ambient)(-goods|-foods?)?"
)


@dataclass(frozen=True)
class Known:
    unit: str = "lb"
    agencies: Directory = field(default_factory=lambda: Directory("agency", {}))
    categories: Collection[str] = ()

    def is_category(self, words: str) -> bool:
        """One of the food bank's own, or a kind of food that many keep apart."""
        slug = slugify(words)
        return slug in self.categories or bool(_FOODS.fullmatch(slug))
