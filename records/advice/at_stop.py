"""Advice at a stop: from the published table when that fits, and solved on the spot when not."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

import policy_tables
from policy_tables import Advice, RouteTable
from records.advice import tables
from records.agenda import calls
from records.errors import Fault, InvalidError
from records.food_bank import FoodBank
from records.network import plans
from records.runs import store
from records.runs.fold import Cargo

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
    # The state is either these three, or the run of that date.
    supply: float = 0
    min_fill_rate: float = 1
    remaining: Sequence[str] | None = None
    date: datetime.date | None = None


@dataclass(slots=True)
class Answer:
    advice: Advice
    category: str
    source: str
    policy_version: int | None
    warnings: list[str]


def advise(bank: FoodBank, route_id: str, version: int | None, question: Question) -> Answer:
    """`version` is the route's current table, which the caller has just read, or None."""
    warnings = []
    if question.date:
        question, already_served = _with_state_of_run(bank, route_id, question.date, question)
        warnings += ["already_served"] * already_served

    published = _read_table(bank, route_id, version) if version else None
    if published and _fits(published, question):
        category = plans.choose_category(question.category, published.categories)
        table, stop = published.categories[category], published.stops.index(question.agency)
        increment, source = published.increment, "table"
    else:
        with bank.read() as db:
            plan = plans.get(db, route_id)
        category = plans.choose_category(question.category, plan.categories)
        order = _order(list(plan.stops), question)
        demands = plan.knowing({category: question.known_demands}).demands(category, order)
        table, stop = policy_tables.solve(demands), 0
        increment, source, version = plan.increment, "replanned", None

    advice = table.advise(
        stop,
        supply=question.supply,
        min_fill_rate=question.min_fill_rate,
        demand=question.demand,
        policy=question.policy,
        increment=increment,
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
    if question.known_demands or question.agency not in published.stops:
        return False
    tail = published.stops[published.stops.index(question.agency) + 1 :]
    return question.remaining is None or tuple(question.remaining) == tail


def _with_state_of_run(
    bank: FoodBank, route_id: str, day: datetime.date, question: Question
) -> tuple[Question, bool]:
    with bank.read() as db:
        categories = plans.categories(db, route_id)
        run, phoned = store.get(db, route_id, day), calls.get(db, route_id, day)
    category = plans.choose_category(question.category, categories)
    cargo = run.categories.get(category, Cargo())
    remaining = [] if run.finished else [stop for stop in run.remaining if stop != question.agency]
    stated = replace(
        question,
        supply=cargo.supply,
        min_fill_rate=cargo.advice_fill_rate,
        remaining=remaining,
        known_demands={**phoned.get(category, {}), **question.known_demands},
    )
    return stated, question.agency in cargo.visits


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
