from datetime import datetime, timedelta

import pytest

from records.network import routes
from records.planning import loading, timetables, week
from records.runs import store
from server.cli.demo import past, records


@pytest.mark.parametrize("day", ["2026-03-09", "2026-03-14"], ids=["Monday", "Saturday"])
def test_the_demo_has_something_to_show_on_any_day(bank, monkeypatch, day):
    monkeypatch.setattr(bank, "now", lambda: datetime.fromisoformat(f"{day}T09:00-05:00"))
    today = bank.today()
    records.create(bank)
    past.create(bank)
    records.arrange_today(bank)

    sheet = loading.read(bank, today)
    assert (len(sheet.lines), sheet.outdated, sheet.notices) == (3, False, [])
    shown = week.around(bank, today)
    assert (len(shown.clashes), len(shown.unrouted)) == (1, 1)
    with bank.read() as db:
        runs = store.between(db, today - timedelta(weeks=past.WEEKS), today)
        in_use = routes.listing(db)
    assert len(runs) == past.WEEKS * len(in_use)
    assert not any(run.flags for run in runs.values())
    assert runs[today - timedelta(weeks=1), records.LAKESIDE.id].went_without
    assert not any(timetables.of_route(bank, route, None).faults for route in in_use)
