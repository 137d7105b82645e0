"""A dispatcher's own changes to a plan: moving a stop, and pinning it for the next plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from policy_tables import routing
from records.errors import InvalidError
from records.food_bank import FoodBank
from records.limits import MAX_STOPS
from records.planning import proposals
from records.planning.territory import Territory


@dataclass(frozen=True)
class Move:
    stop: str
    trip: str | None  # None takes the stop off the plan
    position: int | None = None  # among the trip's other stops, from 0; by default, the best
    pinned: bool | None = None  # by default, a pin follows its stop


def move(
    bank: FoodBank, proposal_id: str, number: int, move: Move, *, if_revision: int | None = None
) -> None:
    """A move may break a limit or an opening time. The plan then says so, and can be mended."""
    with bank.snapshot() as db:
        proposal, territory = proposals.to_change(db, proposal_id, if_revision), Territory.read(db)
    _check(territory, move)
    layout = proposal.layout(number)
    usable = territory.sites.keys() - territory.unplannable.keys() - {move.stop}
    routes = {trip: [s for s in stops if s != move.stop] for trip, stops in layout.routes.items()}
    reasons = {stop: reason for stop, reason in layout.reasons.items() if stop != move.stop}
    pins = dict(proposal.question.pins)
    was_pinned = pins.pop(move.stop, None) is not None
    if move.trip is None:
        reasons[move.stop] = "It was taken off this plan."
    else:
        others = [stop for stop in routes.get(move.trip, ()) if stop in usable]
        routes[move.trip] = _with_stop(bank, territory, move, move.trip, others)
        if was_pinned if move.pinned is None else move.pinned:
            pins[move.stop] = move.trip
    routes = {trip: stops for trip, stops in routes.items() if stops}
    layouts = list(proposal.layouts)
    rearranged = layout.rearranged or routes != layout.routes
    layouts[number] = replace(layout, routes=routes, reasons=reasons, rearranged=rearranged)
    with bank.write("edit") as db:
        proposals.to_change(db, proposal_id, proposal.revision)
        proposals.change(db, proposal_id, layouts, pins=pins)


def _check(territory: Territory, move: Move) -> None:
    if move.stop not in territory.sites:
        raise InvalidError.at("stop", f"There is no stop '{move.stop}'. It may have been archived.")
    if move.trip is None:
        return
    if move.trip not in territory.trips:
        raise InvalidError.at("trip", f"No truck makes the trip '{move.trip}'.")
    if cause := territory.unplannable.get(move.stop):
        name = territory.sites[move.stop].name
        raise InvalidError.at("stop", f"{name} cannot be put on a route yet. {cause}")


def _with_stop(
    bank: FoodBank, territory: Territory, move: Move, trip: str, others: Sequence[str]
) -> list[str]:
    """The best place breaks the fewest limits and, among those, adds the least driving."""
    if len(territory.route(trip, [*others, move.stop]).stops) > MAX_STOPS:
        raise InvalidError.at("trip", f"A route has at most {MAX_STOPS} stops.")
    orders = [[*others[:place], move.stop, *others[place:]] for place in range(len(others) + 1)]
    if move.position is not None:
        return orders[min(move.position, len(others))]
    travel = territory.travel(bank.osrm_url, [territory.route(trip, orders[0])])

    def cost(order: Sequence[str]) -> tuple[int, float]:
        times = routing.timetable(territory.route(trip, order), travel)
        return len(times.faults), times.distance_km

    return min(orders, key=cost)
