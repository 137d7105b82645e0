"""A route's analysis: worked out at once when that is quick, and by a worker when it is not."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import orjson

import policy_tables
from policy_tables import Demand, OrderRules
from policy_tables.planning import Progress
from records.advice.order_rules import order_rules
from records.errors import InvalidError
from records.food_bank import FoodBank
from records.network import donor_places, plans, routes
from records.planning.reordering import Search
from records.planning.roads import Roads, UnknownRoadsError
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
    detour: float | None = None  # the most extra distance, as a share of the route's own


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
        "donors": list(plan.donations_by_donor(category)),
        "pickup_after": plan.pickup_after,
        "supply": float(supply),
        "target": inquiry.target,
        "rules": asdict(rules),
        "detour": inquiry.detour,
    }
    try:
        arguments["roads"] = asdict(Roads.of(bank, route))
    except UnknownRoadsError as error:
        arguments["driving_unknown"] = cause = error.faults[0].detail
        if inquiry.detour is not None:
            raise error.at("detour", f"A detour cannot be measured. {cause}") from None
    is_quick = policy_tables.is_quick(demands, donations=donations)
    return work_out(arguments) if is_quick else _from_job(bank, arguments)


def work_out(arguments: Mapping[str, Any], progress: Progress | None = None) -> dict[str, Any]:
    """A job that an earlier release queued lacks the arguments that are read with `get`."""
    stops, supply, rules = arguments["stops"], arguments["supply"], OrderRules(**arguments["rules"])
    demands = [Demand.from_dict(demand) for demand in arguments["demands"]]
    donations = [(stop, Demand.from_dict(each)) for stop, each in arguments.get("donations", ())]
    giving = dict(zip(arguments.get("donors", ()), donations, strict=False))
    halves = 2 if "roads" in arguments else 1

    def half(number: int) -> Progress:
        return lambda done, total: (
            progress and progress((100 * number + 100 * done // total) // halves, 100)
        )

    found = policy_tables.analyse(
        demands,
        supply,
        rules=rules,
        target=arguments["target"],
        progress=half(0),
        donations=donations,
    ).to_dict(stops)
    best, places = found["best_order"], arguments.get("pickup_after", {})
    best["pickup_after"] = donor_places.in_driving_order(places, best["stops"], list(places))
    best["driving"] = None
    if "roads" in arguments:
        amounts = {f"agency.{key}": demand for key, demand in zip(stops, demands, strict=True)}
        amounts |= {f"donor.{key}": donation for key, (_, donation) in giving.items()}
        search = Search(Roads(**arguments["roads"]), amounts, supply, rules, arguments["detour"])
        best = search.drivable(best, half(1))
    return found | {
        "category": arguments["category"],
        "best_order": best,
        "driving_unknown": arguments.get("driving_unknown"),
        "donors": [
            {"name": key, "after": stops[stop], "mean": donation.mean, "sd": donation.sd}
            for key, (stop, donation) in giving.items()
        ],
    }


def _from_job(bank: FoodBank, arguments: Mapping[str, Any]) -> dict[str, Any] | Job:
    # The id comes from all that the answer depends on, so the job's result is also its cache.
    job_id = "analysis-" + hashlib.sha256(orjson.dumps(arguments)).hexdigest()[:32]
    with bank.write(job_id) as db:
        job = jobs.ensure(db, jobs.Kind.ANALYSIS, job_id, arguments)
    return dict(job.result) if job.status is jobs.Status.DONE else job
