"""The loading sheet: a day's food, shared among its trucks so that the worst route does best.

The loads stay as they were saved, since a truck may be half loaded. Their fill rates follow the
day's plans, and the sheet says when sharing again would give other loads.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

from policy_tables.routing.loads import load_of
from policy_tables.routing.room import room
from policy_tables.routing.weighing import PLACES, weigh_out
from records.agenda import saved_loads
from records.agenda.saved_loads import Amounts
from records.errors import ConflictError
from records.food_bank import FoodBank
from records.planning import departures
from records.planning.departures import Departure

DRIFT = 0.03  # a load moves by about this share with each night's learning, which is no news
MOST_WATCHED = 50  # routes; each takes about 6 ms to share again


class Notice(NamedTuple):
    code: str
    detail: str


@dataclass(frozen=True)
class Line:
    departure: Departure
    load: Amounts  # for a truck that has left, what it took
    fill_rates: Mapping[str, float]  # in the categories that its stops ask for
    expected_min_fill_rate: float  # over those that the food bank has any of
    is_full: bool
    load_if_shared_again: Amounts | None  # None if that would be about the same


@dataclass(frozen=True)
class Sheet:
    date: date
    food: Amounts
    saved_at: datetime
    lines: Sequence[Line]
    left_over: Amounts
    notices: Sequence[Notice]

    @property
    def outdated(self) -> bool:
        return any(line.load_if_shared_again is not None for line in self.lines)

    @property
    def expected_min_fill_rate(self) -> float | None:
        return min((line.expected_min_fill_rate for line in self.lines), default=None)


def share(bank: FoodBank, day: date, food: Amounts) -> None:
    """Make the day's sheet, or replace it. `food` includes what trucks have already left with."""
    if day < bank.today():
        raise ConflictError(f"{day} is past, so there is no truck left to load. Check the date.")
    with bank.snapshot() as db:
        going, saved = departures.on(bank, db, day), saved_loads.get(db, day)
    if not going:
        raise ConflictError(f"No route goes out on {day}. Check the date.")
    before = saved.by_route if saved else {}
    gone = {each.route.id for each in going if each.has_left}
    kept = {key: load for key, load in before.items() if key in gone}
    # Solving can take seconds, so it holds no lock. A plan that changes meanwhile shows as usual.
    shared = _shared(going, _with_every_category(food, going), before)
    with bank.edit() as db:
        saved_loads.save(db, day, food, kept | shared)


def read(bank: FoodBank, day: date) -> Sheet | None:
    with bank.snapshot() as db:
        if (saved := saved_loads.get(db, day)) is None:
            return None
        going = departures.on(bank, db, day)
    food, suggested = _with_every_category(saved.food, going), saved.by_route
    on_truck = {each.route.id: _on_truck(each, food, suggested) for each in going}
    afresh = _shared(going, food, suggested) if day >= bank.today() else {}
    left = {
        name: round(amount - sum(load[name] for load in on_truck.values()), PLACES)
        for name, amount in food.items()
    }
    stocked = {name for name, amount in food.items() if amount > 0}
    overdrawn = {name for name, amount in left.items() if amount < 0}
    lines = [
        _line(each, on_truck[each.route.id], afresh.get(each.route.id), stocked, overdrawn)
        for each in going
    ]
    left_over = {name: max(amount, 0.0) for name, amount in left.items()}
    notices = list(_notices(food, left, lines, bank.unit))
    return Sheet(day, food, saved.saved_at, lines, left_over, notices)


def is_outdated(bank: FoodBank, day: date) -> bool:
    """For a page that must be quick, so a sheet of very many routes is not looked into."""
    with bank.read() as db:
        saved = saved_loads.get(db, day)
    if saved is None or day < bank.today() or len(saved.by_route) > MOST_WATCHED:
        return False
    sheet = read(bank, day)
    return sheet is not None and sheet.outdated


def _with_every_category(food: Amounts, going: Sequence[Departure]) -> dict[str, float]:
    asked = {category for each in going for category in each.plan.categories}
    return {category: food.get(category, 0.0) for category in sorted({*food, *asked})}


def _on_truck(each: Departure, food: Amounts, suggested: Mapping[str, Amounts]) -> Amounts:
    load = suggested.get(each.route.id, {})
    load = each.taken(load) if each.has_left else load
    return {category: load.get(category, 0.0) for category in food}


def _shared(
    going: Sequence[Departure], food: Amounts, suggested: Mapping[str, Amounts]
) -> dict[str, Amounts]:
    """By route, the loads of the trucks that are still at the depot."""
    gone = [_on_truck(each, food, suggested) for each in going if each.has_left]
    left = {name: max(food[name] - sum(load[name] for load in gone), 0.0) for name in food}
    waiting = [each for each in going if not each.has_left]
    found = weigh_out([each.for_planner() for each in waiting], left, [w.step for w in waiting])
    return {
        each.route.id: {category: load.amounts[category] for category in each.plan.categories}
        for each, load in zip(waiting, found, strict=True)
    }


def _line(
    each: Departure, load: Amounts, afresh: Amounts | None, stocked: set[str], overdrawn: set[str]
) -> Line:
    route = each.for_planner()
    rates = load_of(route, load).fill_rates
    room_left = round(room(route, load) - sum(load.values()), PLACES)

    def moves(category: str, new: float) -> bool:
        old = load[category]
        cannot_stay = new < old and (category in overdrawn or room_left < 0)
        return cannot_stay or abs(new - old) > max(each.step, DRIFT * old)

    if afresh is not None:
        afresh = {category: afresh.get(category, 0.0) for category in load}
        afresh = afresh if any(map(moves, afresh, afresh.values())) else None
    # A category of which there is none would put every route at 0, and hide how they differ.
    counted = [rate for category, rate in rates.items() if category in stocked or rate > 0]
    return Line(
        departure=each,
        load=load,
        fill_rates=rates,
        expected_min_fill_rate=min(counted or rates.values(), default=1.0),
        is_full=room_left < each.step,
        load_if_shared_again=afresh,
    )


def _notices(food: Amounts, left: Amounts, lines: Sequence[Line], unit: str) -> Iterator[Notice]:
    for category, amount in food.items():
        rates = [line.fill_rates[category] for line in lines if category in line.fill_rates]
        if left[category] < 0:
            yield Notice(
                "too_little",
                f"The loads of {category}, with those of trucks that have left, come to "
                f"{amount - left[category]:,.10g} {unit}. The day's food is {amount:,.10g} {unit}.",
            )
        elif amount and not rates:
            yield Notice(
                "not_carried", f"No stop on this day asks for {category}, so it stays at the depot."
            )
        elif not amount and 0 in rates:
            yield Notice(
                "none_at_depot",
                f"There is no {category}, so stops that ask for it get only what donors bring.",
            )
