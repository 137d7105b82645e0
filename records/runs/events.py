"""An event is one thing that happened on a run. None is ever changed: a later one undoes it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import datetime
from functools import cache
from typing import Any, ClassVar, Literal, TypeAlias

SkipReason: TypeAlias = Literal["closed", "needs_nothing", "ran_out", "no_time"]


@dataclass(frozen=True, kw_only=True)
class Event:
    kind: ClassVar[str]

    id: str
    at: datetime
    category: str = ""  # an amount that names none is given the route's only one when it is stored
    replaces: str | None = None  # what a correction undoes, and takes the place of
    note: str | None = None
    # The server adds these three.
    driver: str | None = field(default=None, compare=False)  # None if a dispatcher recorded it
    phone: str | None = field(default=None, compare=False)  # the id of the token that sent it
    too_early: bool = field(default=False, compare=False)  # it came before the date of its run


@dataclass(frozen=True, kw_only=True)
class Pickup(Event):
    """Food came onto the truck. An amount of 0 is a donor that had nothing today."""

    kind = "pickup"

    amount: float
    donor: str | None = None  # a donor's id, or any name that the driver typed
    temperature: float | None = None
    temperature_unit: str | None = None


@dataclass(frozen=True, kw_only=True)
class AtAgency(Event):
    agency: str
    # The id that it was recorded with, if that agency has since been merged into this one.
    recorded_as: str | None = field(default=None, compare=False)


@dataclass(frozen=True, kw_only=True)
class Delivery(AtAgency):
    kind = "delivery"

    demand: float
    amount: float
    advised: float | None = None
    policy_version: int | None = None
    top_up: bool | None = None  # leftovers, for an agency that went short earlier in the day
    received_by: str | None = None
    temperature: float | None = None
    temperature_unit: str | None = None


@dataclass(frozen=True, kw_only=True)
class Skip(AtAgency):
    kind = "skip"

    reason: SkipReason | None = None


@dataclass(frozen=True, kw_only=True)
class Loss(Event):
    kind = "loss"

    amount: float


@dataclass(frozen=True, kw_only=True)
class Void(Event):
    kind = "void"

    event: str  # the one that it undoes


@dataclass(frozen=True, kw_only=True)
class Finish(Event):
    kind = "finish"


KINDS = {kind.kind: kind for kind in (Pickup, Delivery, Skip, Loss, Void, Finish)}


def from_fields(values: Mapping[str, Any]) -> Event:
    """The event that a row or a JSON object describes. What its kind has no use for is ignored."""
    kind = KINDS[values["kind"]]
    given = {name: values.get(name) for name in field_names(kind)}
    return kind(**{name: value for name, value in given.items() if value is not None})


@cache
def field_names(kind: type[Event]) -> tuple[str, ...]:
    return tuple(each.name for each in fields(kind))


def after_merges(event: Event, survivors: Mapping[str, str]) -> Event:
    if isinstance(event, AtAgency) and event.agency in survivors:
        return replace(event, agency=survivors[event.agency], recorded_as=event.agency)
    return event


def undone_by(event: Event) -> str | None:
    """The id of the event that this one voids or replaces."""
    return event.event if isinstance(event, Void) else event.replaces


def standing(events: Sequence[Event]) -> list[Event]:
    """The events that count, with each correction in the place of what it replaces.

    Voiding a void, or a correction, brings back what that had undone.
    """
    if not any(map(undone_by, events)):
        return list(events)
    voided = set()
    for event in reversed(events):
        if isinstance(event, Void) and event.id not in voided:
            voided.add(event.event)
    # An event and all its corrections share a place, and the last of them not voided holds it.
    places: dict[str | None, int] = {}
    holders: dict[int, Event] = {}
    for position, event in enumerate(events):
        if not isinstance(event, Void):
            place = places[event.id] = places.get(event.replaces, position)
            if event.id not in voided:
                holders[place] = event
    return [holders[place] for place in sorted(holders)]
