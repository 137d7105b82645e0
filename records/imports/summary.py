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
    dry_run: bool
    layout: Layout
    created: int
    updated: int
    unchanged: int
    preview: tuple[PreviewRow, ...]
    """The first records as they are stored, in the food bank's unit. All have the same keys."""
    warnings: tuple[str, ...]

    @classmethod
    def of(
        cls, sheet: Sheet, outcomes: Counter[Outcome], rows: Iterable[PreviewRow], *, dry_run: bool
    ) -> "Summary":
        return cls(
            kind=sheet.kind,
            dry_run=dry_run,
            layout=sheet.layout,
            created=outcomes[Outcome.CREATED],
            updated=outcomes[Outcome.UPDATED],
            unchanged=outcomes[Outcome.UNCHANGED],
            preview=tuple(islice(rows, PREVIEW_ROWS)),
            warnings=tuple(sheet.warnings),
        )


def outcome_of(stored: object | None, new: object) -> Outcome:
    if stored is None:
        return Outcome.CREATED
    return Outcome.UNCHANGED if stored == new else Outcome.UPDATED
