import random
from datetime import UTC, date, datetime

import pytest

import policy_tables
from records.reports.replay_sample import load_of
from records.runs.cargo import Visit
from records.runs.events import from_fields
from records.runs.fold import fold
from records.runs.lineup import Lineup

STOPS, CATEGORIES = "abcd", ("food", "meat")


def muddled_day(chance):
    """Any order, with skips, losses, top-ups, a stop off the route and a donor at any moment."""
    for category in CATEGORIES:
        yield {"kind": "pickup", "category": category, "amount": chance.choice([0, 40, 100])}
    for _ in range(chance.randint(0, 9)):
        yield {
            "kind": chance.choice(["delivery"] * 6 + ["skip", "skip", "pickup", "loss", "finish"]),
            "agency": chance.choice(STOPS + "z"),
            "category": chance.choice(CATEGORIES),
            "demand": chance.choice([0, 20, 50]),
            "amount": chance.choice([0, 20, 20, 40]),
            "donor": chance.choice(["grocer", "grocer", None]),
            "reason": chance.choice([None, "closed", "ran_out", "no_time"]),
            "top_up": chance.random() < 0.1,
        }


def test_a_load_has_the_folds_lowest_fill_rate_which_never_beats_hindsight():
    chance, loads = random.Random(1), 0
    usual = {stop: dict.fromkeys(CATEGORIES, 30) for stop in STOPS}
    for _ in range(1_500):
        lineup = Lineup(usual, {"grocer": chance.choice(STOPS)}, dropped=frozenset("c"))
        entries = enumerate(muddled_day(chance))
        events = [from_fields({"id": str(n), "at": datetime.now(UTC), **e}) for n, e in entries]
        run = fold(lineup, events, day_is_over=True)
        for category, cargo in run.categories.items():
            if load := load_of(date(2026, 3, 10), run, category):
                loads += 1
                lowest = min(each.fill_rate for each in map(Visit, load.requests, load.received))
                supply, pickups = (
                    (load.loaded, []) if load.went_back else (load.supply, load.pickups)
                )
                best = policy_tables.best_in_hindsight(supply, load.requests, pickups=pickups)
                assert lowest == pytest.approx(cargo.min_fill_rate)
                assert lowest <= best.min_fill_rate + 1e-9, events
    assert loads > 500
