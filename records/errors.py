"""Every way in which Fairstop refuses something. Each message names the cause and the cure."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong. In a sheet, `field` is the column and `row` counts from 1."""

    field: str
    detail: str
    row: int | None = None

    def __str__(self) -> str:
        place = [f"row {self.row}" if self.row else "", self.field]
        where = ", ".join(filter(None, place))
        return f"{where}: {self.detail}" if where else self.detail


class FairstopError(Exception):
    """A refusal whose message is fit to show to a user. Nothing was stored."""


class InvalidError(FairstopError):
    """Values that break a rule."""

    FAULTS_IN_MESSAGE = 10

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    @classmethod
    def at(cls, field: str, detail: str) -> "InvalidError":
        return cls([Fault(field, detail)])

    def __str__(self) -> str:
        shown = [str(fault) for fault in self.faults[: self.FAULTS_IN_MESSAGE]]
        if more := len(self.faults) - len(shown):
            shown.append(f"And {more:,} more.")
        return "\n".join(shown)


class NotFoundError(FairstopError):
    """There is no such record, or it is archived."""


class ConflictError(FairstopError):
    """The change clashes with what is stored."""


class StaleError(ConflictError):
    """Someone else changed the record since it was read."""


class TooLargeError(FairstopError):
    """An input is past one of the limits."""


class UnavailableError(FairstopError):
    """The database cannot be reached or written just now. Trying again later is safe."""
