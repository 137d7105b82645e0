"""What a user can say about a sheet that the sheet itself leaves open."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class SheetOptions:
    """Every choice is optional. What is left out is worked out from the file, or asked for."""

    sheet: str | None = None
    """The tab to read, in a workbook that has several."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """From a column's name here, such as `mean`, to its header in the file. "" leaves it unread."""

    date_order: Literal["month-first", "day-first"] | None = None
    decimal_mark: Literal["point", "comma"] | None = None

    unit: str | None = None
    """The unit of the amounts for which the sheet names none."""

    per_person: float | None = None
    """The food for one person or household, in the food bank's unit, where a sheet counts those."""
