"""Advice at a stop: from the published table when that fits, and solved on the spot when not."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from sqlalchemy import Connection

import policy_tables
from policy_tables import Advice, Demand, RouteTable, Table
from records.advice import day_plans, tables
from records.errors import Fault, InvalidError
from records.food_bank import FoodBank
from records.network import donor_places, merged, plans
from records.network.plans import Plan
from records.runs import store
from records.runs.cargo import Cargo
from records.storage.register import ROUTES

WARNINGS = {
    "unusual_demand": "This is far from what the agency usually asks for. Check the figure.",
    "already_served": "This agency already had a delivery in this category on this run.",
    "empty_truck": "There is nothing on the truck in this category.",
}


@dataclass(slots=True)
class Question:
    agency: str
    demand: float
    category: str | None = None
    policy: str = "optimal"
    known_demands: Mapping[str, float] = field(default_factory=dict)
    # The state is either these four, or the run of that date.
    supply: float = 0
    min_fill_rate: float = 1
    remaining: Sequence[str] | None = None
    remaining_donors: Sequence[str] | None = None
    date: datetime.date | None = None


@dataclass(slots=True)
class Answer:
    advice: Advice
    category: str
    source: str
    policy_version: int | None
    warnings: list[str]


class _OnRun(NamedTuple):
    question: Question  # with the run's state
    plan: Plan
    is_served: bool
    is_informed: bool  # of a request in this category, which the route's own table knows nothing of


def advise(bank: FoodBank, route_id: str, version: int | None, question: Question) -> Answer:
    """`version` is the route's current table, which the caller has just read, or None."""
    try:
        return _advise(bank, route_id, version, question)
    except InvalidError:
        # Merges are read only now, so that an ordinary question pays nothing for them.
        with bank.read() as db:
            renamed = _after_merges(question, merged.survivors(db))
        if renamed == question:
            raise
    return _advise(bank, route_id, version, renamed)


def _after_merges(question: Question, survivors: Mapping[str, str]) -> Question:
    agency, remaining = survivors.get(question.agency, question.agency), question.remaining
    if remaining and not survivors.keys().isdisjoint([question.agency, *remaining]):
        later = dict.fromkeys(survivors.get(stop, stop) for stop in remaining)
        remaining = [stop for stop in later if stop != agency]
    known = {survivors.get(stop, stop): each for stop, each in question.known_demands.items()}
    return replace(question, agency=agency, remaining=remaining, known_demands=known)


def _advise(bank: FoodBank, route_id: str, version: int | None, question: Question) -> Answer:
    warnings, plan = [], None
    if question.date:
        on_run = _as_the_run_has_it(bank, route_id, question.date, question)
        question, plan = on_run.question, on_run.plan
        warnings += ["already_served"] * on_run.is_served
        version = None if on_run.is_informed else version

    published = _read_table(bank, route_id, version) if version else None
    if published and _fits(published, question):
        category = plans.choose_category(question.category, published.categories)
        table, stop = published.categories[category], published.stops.index(question.agency)
        increment, route_stops, source = published.increment, len(published.stops), "table"
    else:
        with bank.read() as db:
            plan = plan or plans.get(db, route_id)
            category = plans.choose_category(question.category, plan.categories)
            demands, donations = _what_is_ahead(db, plan, category, question)
        table, stop = _solve(tuple(demands), tuple(donations)), 0
        increment, route_stops, source, version = plan.increment, len(plan.stops), "replanned", None

    advice = table.advise(
        stop,
        supply=question.supply,
        min_fill_rate=question.min_fill_rate,
        demand=question.demand,
        policy=question.policy,
        increment=increment,
        route_stops=route_stops,
    )
    warnings += ["unusual_demand"] * advice.unusual
    warnings += ["empty_truck"] * (question.supply == 0 < question.demand)
    source = "formula" if question.policy == "tnd" else source
    return Answer(advice, category, source, version, warnings)


@lru_cache(maxsize=512)
def _read_table(bank: FoodBank, route_id: str, version: int) -> RouteTable:
    with bank.read() as db:
        return tables.get(db, route_id, version).read()


def _fits(published: RouteTable, question: Question) -> bool:
    """A table's curves hold on the planned order, once no donor is left to come."""
    if question.known_demands or question.agency not in published.stops:
        return False
    ahead = published.stops[published.stops.index(question.agency) :]
    donors = question.remaining_donors
    if donors is None:
        donors = donor_places.ahead_of(published.donors, published.stops, ahead)
    return not donors and (question.remaining is None or tuple(question.remaining) == ahead[1:])


def _what_is_ahead(
    db: Connection, plan: Plan, category: str, question: Question
) -> tuple[list[Demand], list[tuple[int, Demand]]]:
    stops = list(plan.stops)
    order, donors = _order(stops, question), question.remaining_donors
    if donors is None:
        donors = donor_places.ahead_of(plan.pickup_after, stops, order)
    elif unplaced := [donor for donor in donors if donor not in plan.pickup_after]:
        on_route = ROUTES.get(db, plan.route_id).donors
        for donor in set(unplaced).difference(on_route):
            raise InvalidError.at("remaining_donors", f"'{donor}' is not a donor on this route.")
        next_up = dict.fromkeys(unplaced, question.agency)
        plan = plans.with_stops(db, plan, stops, {**plan.pickup_after, **next_up})
    demands = plan.knowing({category: question.known_demands}).demands(category, order)
    return demands, plan.donations(category, order, donors)


@lru_cache(maxsize=16)
def _solve(demands: tuple[Demand, ...], donations: tuple[tuple[int, Demand], ...]) -> Table:
    """A route with donors to come takes far longer to solve, and is asked about again and again."""
    return policy_tables.solve(demands, donations)


def _as_the_run_has_it(
    bank: FoodBank, route_id: str, day: datetime.date, question: Question
) -> _OnRun:
    with bank.snapshot() as db:
        run, usual = store.get(db, route_id, day), plans.get(db, route_id)
        # The driver may serve a stop that this run was meant to leave out.
        stops = list(dict.fromkeys([*run.lineup.usual, *usual.stops]))
        usual = plans.with_stops(db, usual, stops, run.lineup.pickup_after)
        plan = day_plans.informed(db, usual, day)
    category = plans.choose_category(question.category, plan.categories)
    cargo = run.categories.get(category, Cargo())
    remaining = [] if run.finished else [stop for stop in run.remaining if stop != question.agency]
    question = replace(
        question,
        supply=cargo.supply,
        min_fill_rate=cargo.advice_fill_rate,
        remaining=remaining,
        remaining_donors=run.remaining_donors if remaining else [],
    )
    is_informed = any(plan.stops[s].get(category) != usual.stops[s].get(category) for s in stops)
    return _OnRun(question, plan, question.agency in cargo.visits, is_informed)


def _order(stops: list[str], question: Question) -> list[str]:
    """This agency, then those still to come."""
    named = {
        "agency": [question.agency],
        "remaining": question.remaining or [],
        "known_demands": list(question.known_demands),
    }
    faults = [
        Fault(name, f"'{agency}' is not a stop on this route.")
        for name, agencies in named.items()
        for agency in agencies
        if agency not in stops
    ]
    if faults:
        raise InvalidError(faults)
    if question.remaining is None:
        return stops[stops.index(question.agency) :]
    order = [question.agency, *question.remaining]
    if len(set(order)) < len(order):
        raise InvalidError.at("remaining", "Name each later stop once, and leave out this one.")
    return order
