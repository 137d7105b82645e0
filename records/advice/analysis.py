"""A route's analysis: worked out at once when that is quick, and by a worker when it is not."""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import orjson

import policy_tables
from policy_tables import Demand, OrderRules
from records.advice.order_rules import order_rules
from records.errors import InvalidError
from records.food_bank import FoodBank
from records.network import plans, routes
from records.storage import jobs
from records.storage.jobs import Job


@dataclass(frozen=True)
class Inquiry:
    supply: float | None = None  # by default, the route's typical load
    category: str | None = None
    target: float = 0.9
    first: str | None = None
    last: str | None = None
    before: Sequence[tuple[str, str]] = ()


def request(bank: FoodBank, route_id: str, inquiry: Inquiry) -> dict[str, Any] | Job:
    """The analysis, or the job that is working on it: ask again when that is done."""
    with bank.read() as db:
        route, plan = routes.get(db, route_id), plans.get(db, route_id)
    category = plans.choose_category(inquiry.category, plan.categories)
    supply = route.typical_load(category) if inquiry.supply is None else inquiry.supply
    if supply is None:
        raise InvalidError.at("supply", "Give a load, or save a typical load with the route.")
    demands, donations = plan.demands(category), plan.donations(category)
    rules = order_rules(
        list(plan.stops), first=inquiry.first, last=inquiry.last, before=inquiry.before
    )
    arguments = {
        "stops": list(plan.stops),
        "category": category,
        "demands": [demand.to_dict() for demand in demands],
        "donations": [(stop, donation.to_dict()) for stop, donation in donations],
        "supply": float(supply),
        "target": inquiry.target,
        "rules": asdict(rules),
    }
    is_quick = policy_tables.is_quick(demands, donations=donations)
    return work_out(arguments) if is_quick else _from_job(bank, arguments)


def work_out(
    arguments: Mapping[str, Any], progress: Callable[[int, int], None] | None = None
) -> dict[str, Any]:
    analysis = policy_tables.analyse(
        [Demand.from_dict(demand) for demand in arguments["demands"]],
        arguments["supply"],
        rules=OrderRules(**arguments["rules"]),
        target=arguments["target"],
        progress=progress,
        donations=[(stop, Demand.from_dict(each)) for stop, each in arguments.get("donations", ())],
    )
    return {"category": arguments["category"], **analysis.to_dict(arguments["stops"])}


def _from_job(bank: FoodBank, arguments: Mapping[str, Any]) -> dict[str, Any] | Job:
    # The id comes from all that the answer depends on, so the job's result is also its cache.
    job_id = "analysis-" + hashlib.sha256(orjson.dumps(arguments)).hexdigest()[:32]
    with bank.write(job_id) as db:
        job = jobs.ensure(db, jobs.Kind.ANALYSIS, job_id, arguments)
    return dict(job.result) if job.status is jobs.Status.DONE else job
