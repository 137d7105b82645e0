"""An event is one thing that happened on a run. None is ever changed: a later one undoes it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime


@dataclass(frozen=True)
class Event:
    id: str
    at: datetime
    kind: str  # pickup, delivery, skip, loss, void or finish
    category: str | None = None
    amount: float | None = None
    agency: str | None = None
    demand: float | None = None
    advised: float | None = None
    policy_version: int | None = None
    donor: str | None = None
    event: str | None = None  # what a void undoes
    replaces: str | None = None  # what a correction undoes, and takes the place of
    # The server adds these two.
    driver: str | None = field(default=None, compare=False)
    stops: Sequence[str] | None = field(default=None, compare=False)

    @property
    def undoes(self) -> str | None:
        return self.event if self.kind == "void" else self.replaces


def standing(events: Sequence[Event]) -> list[Event]:
    """The events that count, with each correction in the place of what it replaces.

    Voiding a void, or a correction, brings back what that had undone.
    """
    voided: set[str | None] = set()
    for event in reversed(events):
        if event.kind == "void" and event.id not in voided:
            voided.add(event.event)
    # An event and all its corrections share a place, and the last of them not voided holds it.
    places: dict[str | None, int] = {}
    holders: dict[int, Event] = {}
    for position, event in enumerate(events):
        if event.kind != "void":
            place = places[event.id] = places.get(event.replaces, position)
            if event.id not in voided:
                holders[place] = event
    return [holders[place] for place in sorted(holders)]
