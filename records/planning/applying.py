"""Making a plan the routes in use, in one step, and undoing that."""

from dataclasses import replace

from sqlalchemy import Connection

from records.errors import ConflictError, StaleError
from records.food_bank import FoodBank
from records.network import changes, edits, names, routes, undoing
from records.network.routes import Route
from records.planning import comparison, proposals
from records.planning.comparison import PlannedRoute
from records.planning.territory import Territory
from records.runs import intake
from records.storage.register import ROUTES


def apply(bank: FoodBank, proposal_id: str, number: int, *, if_revision: int | None = None) -> str:
    """Returns what was done, in words. Runs under way keep the stops that they set out with."""
    found = comparison.compare(bank, proposal_id)
    found.proposal.layout(number)
    plan = found.plans[number]
    if not plan.routes:
        raise ConflictError("This plan has no route left. Plan again.")
    replaced = [planned.replaces for planned in plan.routes if planned.replaces]
    seen = {route.id: route.revision for route in (*replaced, *plan.retires)}
    with bank.edit() as db:
        # Both the dispatcher and the figures above must have gone by the plan as it now is.
        for revision in if_revision, found.proposal.revision:
            proposals.to_change(db, proposal_id, revision)
        if seen != {route.id: route.revision for route in routes.listing(db)}:
            raise StaleError("Someone changed a route just now. Look at the plan again.")
        new = [_as_route(db, found.territory, planned) for planned in plan.routes]
        intake.hold_as_they_are(db, list(seen))
        with edits.noted(db, {ROUTES: {*seen, *(route.id for route in new)}}) as made:
            for route in plan.retires:
                routes.archive(db, route.id)
            for route in new:
                routes.save(db, route)
        proposals.change(db, proposal_id, applied=number, edits=made)
        counts = {
            "added": len(new) - len(replaced),
            "carried on": len(replaced),
            "archived": len(plan.retires),
        }
        done = ", ".join(f"{count:,} {what}" for what, count in counts.items() if count)
        summary = f"Applied a plan for the week's routes: {done}."
        changes.note(db, summary)
    return summary


def undo(bank: FoodBank, proposal_id: str, later_edits: undoing.Choice | None = None) -> list[str]:
    """Returns a sentence for each thing that stays as it is.

    Raises LaterEditsError if there would be any and `later_edits` does not say what to do.
    """
    with bank.edit() as db:
        if proposals.get(db, proposal_id).applied is None:
            raise ConflictError("None of these plans is applied, so there is nothing to undo.")
        made = proposals.edits(db, proposal_id)
        intake.hold_as_they_are(db, [edit["id"] for edit in made])
        kept = undoing.undo(db, made, later_edits)
        proposals.change(db, proposal_id, applied=None, edits=None)
        changes.note(db, "Undid a plan for the week.")
    return kept


def _as_route(db: Connection, territory: Territory, planned: PlannedRoute) -> Route:
    old = planned.replaces or Route(names.new_id(db, ROUTES, planned.name), planned.name, ())
    # No plan can place a donor that is not on the map, and that is no reason to lose its food.
    unplaced = [donor for donor in old.donors if f"donor.{donor}" in territory.misplaced]
    places = {donor: stop for donor, stop in old.pickup_after.items() if donor in unplaced}
    loads = {category: old.typical_load(category) for category in territory.usual_requests}
    return replace(
        old,
        stops=tuple(planned.route.stops),
        donors=(*unplaced, *planned.route.donors),
        pickup_after=places | planned.route.pickup_after,
        typical_supply={k: v for k, v in (loads | dict(planned.load)).items() if v is not None},
        schedule=planned.schedule,
        truck=planned.truck.id if planned.truck else None,
        start=round(planned.timetable.start),
    )
