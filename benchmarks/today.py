"""Today's page with five years of runs stored, against one month: `python -m benchmarks.today`.

Two SQLite food banks have the same routes and the same day under way, and differ only in their
past. They are asked for the page in turn, through the whole app but no socket.
"""

import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from datetime import date, timedelta
from pathlib import Path
from statistics import median
from typing import Any

from flask.testing import FlaskClient
from sqlalchemy import func, insert, select

from benchmarks.report import Row, report
from policy_tables import Demand
from records.food_bank import FoodBank
from records.network import agencies, drivers, routes, sign_ins, tokens
from records.schedules.rule import Schedule
from records.storage import schema
from server.app import create_app
from server.settings import Settings

ROUTES, STOPS = 30, 8
PASTS = {"one month": 30, "five years": 1826}
ROUNDS = 100
MOST_RATIO = 2

_TOKEN = "a-token-for-this-benchmark"
_STOPS = {f"route-{r}": tuple(f"agency-{r}-{s}" for s in range(STOPS)) for r in range(ROUTES)}


def main() -> int:
    with ExitStack() as cleanup:
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
        clients, events = {}, {}
        for past, days in PASTS.items():
            settings = Settings(data_dir=folder / str(days))
            bank = cleanup.enter_context(closing(settings.open_bank()))
            _set_up(bank)
            events[past] = _drive(bank, days)
            clients[past] = _signed_in(settings, bank)
        rounds = [[_time_page(client) for client in clients.values()] for _ in range(ROUNDS)]
    month, years = medians = [median(times) for times in zip(*rounds, strict=True)]
    rows = [
        Row(f"today's page, {past} stored ({events[past]:,} events)", f"{1000 * seconds:.1f} ms")
        for past, seconds in zip(PASTS, medians, strict=True)
    ]
    ratio = years / month
    verdict = f"at most {MOST_RATIO}×", ratio <= MOST_RATIO
    return report([*rows, Row("five years against one month", f"{ratio:.2f}×", *verdict)])


def _set_up(bank: FoodBank) -> None:
    with bank.edit() as db:
        tokens.ensure_admin(db, _TOKEN)
        drivers.save(db, drivers.Driver("van", "Van driver"))
        for route, stops in _STOPS.items():
            for stop in stops:
                agencies.save(db, agencies.Agency(stop, stop, {"food": Demand.gamma(100, 30)}))
            routes.save(db, routes.Route(route, route, stops, schedule=Schedule("FREQ=DAILY")))


def _drive(bank: FoodBank, days: int) -> int:
    """Every route goes out every day, with a stand-in and a call. Returns the count of events."""
    with bank.write() as db:
        for ago in range(days, -1, -1):
            day = bank.today() - timedelta(days=ago)
            runs = [{"route_id": route, "date": day} for route in _STOPS]
            events = [event for route in _STOPS for event in _events(bank, route, day)]
            db.execute(insert(schema.events), events)
            db.execute(insert(schema.stand_ins).values(driver_id="van"), runs)
            call = insert(schema.calls).values(agency_id="agency-0-0", category="food", demand=90)
            db.execute(call, runs)
        return db.scalar(select(func.count()).select_from(schema.events)) or 0


def _events(bank: FoodBank, route: str, day: date) -> Iterator[dict[str, Any]]:
    now = bank.now()
    shared = {"route_id": route, "date": day, "at": now.isoformat(), "received_at": now}
    steps = [("pickup", None, None, 700), *(("delivery", stop, 100, 85) for stop in _STOPS[route])]
    for number, (kind, agency, demand, amount) in enumerate(steps):
        figures = {"category": "food", "demand": demand, "amount": amount}
        yield {**shared, "id": str(number), "kind": kind, "agency": agency, **figures}


def _signed_in(settings: Settings, bank: FoodBank) -> FlaskClient:
    client = create_app(settings, bank).test_client()
    with client.session_transaction("/dispatch") as session, bank.write() as db:
        session["secret"] = sign_ins.begin(db, _TOKEN)
    return client


def _time_page(client: FlaskClient) -> float:
    started = time.perf_counter()
    page = client.get("/dispatch").text
    seconds = time.perf_counter() - started
    if page.count(f"{STOPS} of {STOPS}") != ROUTES:
        raise RuntimeError("The page does not show today's runs.")
    return seconds


if __name__ == "__main__":
    sys.exit(main())
