"""What an import did or, in a dry run, would do."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice

from records.sheets import Kind, Layout
from records.sheets.sheet import Sheet
from records.storage.register import Outcome

PREVIEW_ROWS = 10

PreviewRow = Mapping[str, str | float | None]


@dataclass(frozen=True)
class Summary:
    kind: Kind
    layout: Layout
    created: int
    updated: int
    unchanged: int
    preview: tuple[PreviewRow, ...]
    """The first records as they are stored, in the food bank's unit. All have the same keys."""
    warnings: tuple[str, ...]
    counts_people: bool
    """The figures are, or seem to be, counts of people, for which an amount per person is asked."""
    id: str | None = None
    """What undoes it. A dry run has none."""

    @property
    def dry_run(self) -> bool:
        return self.id is None

    @classmethod
    def of(cls, sheet: Sheet, outcomes: Counter[Outcome], rows: Iterable[PreviewRow]) -> "Summary":
        return cls(
            kind=sheet.kind,
            layout=sheet.layout,
            created=outcomes[Outcome.CREATED],
            updated=outcomes[Outcome.UPDATED],
            unchanged=outcomes[Outcome.UNCHANGED],
            preview=tuple(islice(rows, PREVIEW_ROWS)),
            warnings=tuple(dict.fromkeys(sheet.warnings)),
            counts_people=sheet.counts_people,
        )


def outcome_of(stored: object | None, new: object) -> Outcome:
    if stored is None:
        return Outcome.CREATED
    return Outcome.UNCHANGED if stored == new else Outcome.UPDATED
