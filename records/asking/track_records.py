"""What agencies stated, beside what they then asked for at the truck."""

from collections import defaultdict
from datetime import date

from sqlalchemy import Connection, select

from records.learning import history, trust
from records.learning.trust import Outcome, Trust
from records.network import merged
from records.runs.events import Delivery, Skip
from records.runs.store import RunKey, standing_events
from records.storage import schema

_stated = schema.stated_requests.c
_DAYS_READ = 4 * trust.VISITS_USED  # with a stated request, as not each ends in a delivery


def outcomes(
    db: Connection, agency_id: str, last: date = date.max
) -> dict[str, list[tuple[date, Outcome]]]:
    """By category, oldest first. A visit that was taken out of the history is left out."""
    theirs = _stated.agency_id == agency_id, _stated.date <= last
    days = select(_stated.date).where(*theirs).distinct().order_by(_stated.date.desc())
    first = min(db.scalars(days.limit(_DAYS_READ)), default=None)
    if first is None:
        return {}
    asked: dict[tuple[RunKey, str], float] = {}
    survivors = merged.survivors(db)
    at_agency = "agency", [agency_id], first, last
    for run, each in standing_events(db, Delivery, *at_agency, survivors=survivors):
        asked[run, each.category] = max(each.demand, asked.get((run, each.category), 0))
    skips = standing_events(db, Skip, *at_agency, survivors=survivors)
    needed_nothing = {run for run, skip in skips if skip.reason == "needs_nothing"}
    removed = history.removed(db, [agency_id])

    found = defaultdict(list)
    query = select(schema.stated_requests).where(*theirs, _stated.date >= first)
    for row in db.execute(query.order_by(_stated.date, _stated.route_id)):
        run = row.date, row.route_id
        request = asked.get((run, row.category), 0.0 if run in needed_nothing else None)
        if request is not None and (agency_id, row.category, row.date) not in removed:
            found[row.category].append((row.date, Outcome(row.amount, request, row.usual)))
    return dict(found)


def trust_in(db: Connection, agency_id: str, last: date = date.max) -> dict[str, Trust]:
    """For each category in which a stated request has been put to the test."""
    return {
        category: trust.learn([outcome for _, outcome in dated])
        for category, dated in outcomes(db, agency_id, last).items()
    }
