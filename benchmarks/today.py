"""Today's page with five years of runs stored, against one month: `python -m benchmarks.today`.

Two SQLite food banks have the same routes and the same day driven, and differ only in their
past. They are asked for the page in turn, through the whole app but no socket.
"""

import sys
import tempfile
import time
from contextlib import ExitStack, closing
from datetime import timedelta
from pathlib import Path
from statistics import median

from flask.testing import FlaskClient
from sqlalchemy import insert

from benchmarks import past
from benchmarks.past import ROUTES, STOPS
from benchmarks.report import Row, report
from records.food_bank import FoodBank
from records.network import sign_ins, tokens
from records.storage import schema
from server.app import create_app
from server.settings import Settings

PASTS = {"one month": 30, "five years": 1826}
ROUNDS = 100
MOST_RATIO = 2

_TOKEN = "a-token-for-this-benchmark"


def main() -> int:
    with ExitStack() as cleanup:
        folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
        clients, events = {}, {}
        for span, days in PASTS.items():
            settings = Settings(data_dir=folder / str(days))
            bank = cleanup.enter_context(closing(settings.open_bank()))
            events[span] = _drive(bank, days)
            clients[span] = _signed_in(settings, bank)
        rounds = [[_time_page(client) for client in clients.values()] for _ in range(ROUNDS)]
    month, years = medians = [median(times) for times in zip(*rounds, strict=True)]
    rows = [
        Row(f"today's page, {span} stored ({events[span]:,} events)", f"{1000 * seconds:.1f} ms")
        for span, seconds in zip(PASTS, medians, strict=True)
    ]
    ratio = years / month
    verdict = f"at most {MOST_RATIO}×", ratio <= MOST_RATIO
    return report([*rows, Row("five years against one month", f"{ratio:.2f}×", *verdict)])


def _drive(bank: FoodBank, days: int) -> int:
    """Every route goes out every day, with a stand-in and a call. Returns the count of events."""
    stops = past.set_up(bank)
    dates = [bank.today() - timedelta(days=ago) for ago in range(days)]
    runs = [{"route_id": route, "date": day} for day in dates for route in stops]
    with bank.write() as db:
        db.execute(insert(schema.stand_ins).values(driver_id=past.DRIVER), runs)
        call = insert(schema.calls).values(agency_id="agency-0-0", category="food", demand=90)
        db.execute(call, runs)
    return past.drive(bank, stops, days)


def _signed_in(settings: Settings, bank: FoodBank) -> FlaskClient:
    client = create_app(settings, bank).test_client()
    with client.session_transaction("/dispatch") as session, bank.write() as db:
        tokens.ensure_admin(db, _TOKEN)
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
