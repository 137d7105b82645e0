"""From the options and the sheet of `fairstop routes` to what the planner takes."""

import math
from collections.abc import Callable, Sequence

from policy_tables.routing import Agency, Unserved
from records.errors import Fault, InvalidError
from records.limits import MAX_AMOUNT
from records.network.sites import USUAL_STOP_MINUTES
from records.places import zips
from records.places.checks import misplaced
from records.places.hours import ALL_DAY, DAY_NAMES, Hours
from records.places.points import Point
from records.sheets import AgencyRow
from records.sheets.names import Directory

MOST_SUPPLY = 1_000 * MAX_AMOUNT

Warn = Callable[[str], object]


def supply(text: str) -> tuple[str | None, float]:
    """A total, or a category's, as in produce=900."""
    category, _, amount = text.rpartition("=")
    if not 0 <= _number(amount) <= MOST_SUPPLY:
        raise ValueError(f"Give an amount from 0 to {MOST_SUPPLY:,}, not {amount}.")
    return category.strip() or None, float(amount)


def share(text: str) -> float:
    """Above 1 it must be a percentage, since 5 is far more likely a slip than 500%."""
    percent = text.strip().endswith("%")
    number = _number(text.strip().removesuffix("%"))
    if not 0 <= number <= (10_000 if percent else 1):
        raise ValueError(
            f"Give a share from 0 to 1 or a percentage, such as 0.05 or 5%, not {text}."
        )
    return number / 100 if percent else number


def positive(text: str) -> float:
    if not 0 < _number(text) < math.inf:
        raise ValueError(f"Give a number above 0, not {text}.")
    return float(text)


def days(text: str) -> list[int]:
    week = Hours.parse(text).week
    if any(spans not in ((), (ALL_DAY,)) for spans in week):
        raise ValueError("Give days alone, such as Mon-Fri. Times go in --start and --shift.")
    return [day for day, spans in enumerate(week) if spans]


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise ValueError(f"'{text}' is not a number. Write one such as 1200 or 0.5.") from None


def supply_by_category(
    amounts: Sequence[tuple[str | None, float]], rows: Sequence[AgencyRow], warn: Warn
) -> dict[str, float]:
    categories = sorted({category for row in rows for category in row.demand})
    if not categories:
        raise InvalidError.at("", "No agency in the sheet has an estimate of its demand.")
    directory = Directory("category", {category: category for category in categories})
    food: dict[str, float] = {}
    for name, amount in amounts:
        if name is None and len(categories) > 1:
            raise InvalidError.at(
                "--supply",
                f"The sheet has the categories {', '.join(categories)}. Give the food of each, "
                f"as in --supply {categories[0]}=900.",
            )
        category = categories[0] if name is None else directory.lookup(name)
        if category is None:
            cause = f"The sheet has no category '{name}'. It has: {', '.join(categories)}."
            raise InvalidError.at("--supply", cause)
        if category in food:
            raise InvalidError.at("--supply", f"The supply of {category} is given twice.")
        food[category] = amount
    if others := [category for category in categories if category not in food]:
        warn(f"No supply is given for {', '.join(others)}, so the plan leaves that out.")
    return food


def agencies(
    rows: Sequence[AgencyRow], depot: Point, warn: Warn
) -> tuple[list[Agency], list[Point], list[Unserved]]:
    """Those that can be planned, the point of each place from the depot on, and the others."""
    unserved = [
        Unserved(Agency(row.id, {}, name=row.name), f"{row.name} needs an estimate of its demand.")
        for row in rows
        if not row.demand
    ]
    rows = [row for row in rows if row.demand]
    found = [zips.locate(row.latitude, row.longitude, row.address or "") for row in rows]
    points = {number: location and location.point for number, location in enumerate(found)}
    if faults := misplaced(depot, points):
        raise InvalidError(Fault(rows[number].name, fault) for number, fault in faults.items())
    if rough := sum(location.rough for location in found if location):
        warn(
            f"{rough:,} of the {len(rows):,} agencies are placed by ZIP code alone, which can be "
            f"some miles off. {zips.CREDIT}"
        )
    planned = [
        Agency(
            row.id,
            row.demand,
            place,
            name=row.name,
            hours=dict(enumerate(row.hours.week)) if row.hours else None,
            minutes=row.stop_minutes or USUAL_STOP_MINUTES,
        )
        for place, row in enumerate(rows, start=1)
    ]
    return planned, [depot, *filter(None, points.values())], unserved


def best_day(agencies: Sequence[Agency], warn: Warn) -> int | None:
    """The first weekday on which the most agencies are open, or None if none has hours."""
    if all(agency.hours is None for agency in agencies):
        return None
    open_on = [sum(bool(agency.windows(day)) for agency in agencies) for day in range(7)]
    day = open_on.index(max(open_on))
    if open_on[day] < len(agencies):
        warn(
            f"No day suits every agency, so this plan is for {DAY_NAMES[day]}. Try --days Mon-Fri."
        )
    return day
