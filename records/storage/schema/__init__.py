"""The SQL tables. A change here needs a migration in `migrations/versions`."""

from records.storage.schema.access import agency_links, sign_ins, tokens
from records.storage.schema.agenda import (
    calls,
    closures,
    holidays,
    run_changes,
    stand_ins,
    stated_requests,
    stop_changes,
)
from records.storage.schema.housekeeping import edition, installation, jobs, reminders
from records.storage.schema.mending import (
    changes,
    history,
    imports,
    removed_visits,
    replaced_history,
)
from records.storage.schema.network import (
    agencies,
    donors,
    drivers,
    estimates,
    food_bank,
    last_versions,
    route_terms,
    routes,
    stops,
    tables,
    trucks,
    wordings,
)
from records.storage.schema.parts import metadata
from records.storage.schema.planning import loading_sheets, proposals
from records.storage.schema.recorded import events, runs

__all__ = [
    "agencies",
    "agency_links",
    "calls",
    "changes",
    "closures",
    "donors",
    "drivers",
    "edition",
    "estimates",
    "events",
    "food_bank",
    "history",
    "holidays",
    "imports",
    "installation",
    "jobs",
    "last_versions",
    "loading_sheets",
    "metadata",
    "proposals",
    "reminders",
    "removed_visits",
    "replaced_history",
    "route_terms",
    "routes",
    "run_changes",
    "runs",
    "sign_ins",
    "stand_ins",
    "stated_requests",
    "stop_changes",
    "stops",
    "tables",
    "tokens",
    "trucks",
    "wordings",
]
