"""An agency's demand or a donor's donation by category, and the form in which it is stored."""

from collections.abc import Mapping
from typing import Any, TypeAlias, TypeVar

from policy_tables import Demand
from records.errors import Fault, InvalidError

Demands: TypeAlias = Mapping[str, Demand]
T = TypeVar("T")


def load(stored: Mapping[str, Any], field: str = "demand") -> dict[str, Demand]:
    demands, faults = {}, []
    for category, distribution in stored.items():
        try:
            demands[category] = Demand.from_dict(distribution)
        except ValueError as error:
            faults.append(Fault(f"{field}.{category}", str(error)))
    if faults:
        raise InvalidError(faults)
    return demands


def dump(demands: Demands) -> dict[str, Any]:
    return {category: demand.to_dict() for category, demand in demands.items()}


def believed(entered: Mapping[str, T], learned: Mapping[str, T], *, pinned: bool) -> dict[str, T]:
    """What tables are solved with. The entered figures alone decide which categories exist."""
    if pinned:
        return dict(entered)
    return {category: learned.get(category, demand) for category, demand in entered.items()}


def still_fitting(learned: Demands, entered: Demands, newly_entered: Demands) -> dict[str, Demand]:
    """A fit leans on its estimate, so a new estimate stands alone until the next refit."""
    return {
        category: fit
        for category, fit in learned.items()
        if entered.get(category) == newly_entered.get(category)
    }
