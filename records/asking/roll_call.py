"""Who has answered for a run, and whom it is still most worth phoning."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import accumulate

from sqlalchemy import Connection

from policy_tables import Demand
from records.advice import day_plans
from records.agenda import calls, stated
from records.agenda.stated import StatedDemands
from records.network import agencies
from records.network.agencies import Agency
from records.network.plans import KnownDemands, Plan
from records.runs.fold import Run

_VAGUE_CV = 0.2  # a stated request that leaves this much doubt is still worth a call


@dataclass(frozen=True)
class Answer:
    agency: str
    category: str
    stated: float
    counted: Demand
    phoned: float | None  # which wins


@dataclass(frozen=True)
class RollCall:
    answers: list[Answer]  # in driving order
    answered: list[str]  # on their page or by phone
    waiting: list[str]  # stops to come that have done neither
    to_phone: list[Agency]  # the most worthwhile first


def of_run(db: Connection, route_id: str, day: date, run: Run) -> RollCall:
    return of_runs(db, day, {route_id: run})[route_id]


def of_runs(db: Connection, day: date, runs: Mapping[str, Run]) -> dict[str, RollCall]:
    """For one day's runs, by route. Nothing is solved, so a page of them is quick."""
    plans = day_plans.of_runs(db, {(day, route_id): run for route_id, run in runs.items()})
    said, phoned = stated.of_runs(db, runs, day, day), calls.of_runs(db, runs, day, day)
    found, ranked = {}, {}
    for route_id, run in runs.items():
        plan, known = plans[day, route_id], phoned.get((route_id, day), {})
        answers = _answers(plan, said.get((route_id, day), {}), known)
        heard = {answer.agency for answer in answers}.union(*known.values())
        to_come = [] if run.is_over else run.remaining
        waiting = [stop for stop in to_come if stop not in heard]
        found[route_id] = answers, [stop for stop in plan.stops if stop in heard], waiting
        ranked[route_id] = _to_phone(plan, to_come, answers)
    known_agencies = agencies.by_id(db, {stop for stops in ranked.values() for stop in stops})
    return {
        route_id: RollCall(*found[route_id], [known_agencies[stop] for stop in ranked[route_id]])
        for route_id in runs
    }


def worth_of_calls(demands: Sequence[Demand]) -> list[float]:
    """A quick stand-in for `value_of_information`, good only for ranking the stops.

    An answer is worth more the less certain the request is, and the more food is handed over
    before the truck would learn it anyway. So a call to the first stop is worth nothing.
    """
    *before, total = accumulate((demand.mean for demand in demands), initial=0.0)
    if not total:
        return [0.0] * len(demands)
    return [
        (demand.sd / total) ** 2 * (earlier / total) ** 0.5
        for demand, earlier in zip(demands, before, strict=True)
    ]


def _answers(plan: Plan, said: StatedDemands, phoned: KnownDemands) -> list[Answer]:
    return [
        Answer(stop, category, each.amount, each.demand, phoned.get(category, {}).get(stop))
        for stop, asks in plan.stops.items()
        for category in asks
        if (each := said.get(category, {}).get(stop))
    ]


def _to_phone(plan: Plan, to_come: list[str], answers: list[Answer]) -> list[str]:
    clear = {(a.agency, a.category) for a in answers if a.counted.sd <= _VAGUE_CV * a.counted.mean}
    worth = dict.fromkeys(to_come, 0.0)
    for category in plan.categories if to_come else ():
        gains = worth_of_calls(plan.demands(category, to_come))
        for stop, gain in zip(to_come, gains, strict=True):
            worth[stop] += 0 if (stop, category) in clear else gain
    return sorted((stop for stop in to_come if worth[stop]), key=lambda stop: -worth[stop])
