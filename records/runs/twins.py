"""Twins: two stops of one run whose agencies were merged afterwards."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from records.runs.events import AtAgency, Event
from records.runs.fold import Run, fold
from records.runs.lineup import Lineup


def keep_estimates(run: Run, stored: Lineup, survivors: Mapping[str, str]) -> None:
    """Give each survivor what its twins went without, so that a merge changes no amount.

    The run has them as one stop, which counts as served if either was. So it is folded once more
    with its line-up as it was `stored`.
    """
    now = {stop: survivors.get(stop, stop) for stop in stored.usual}
    doubled = {stop for stop, count in Counter(now.values()).items() if count > 1}
    if not doubled:
        return
    dropped = stored.dropped.union(stop for stop in now if now[stop] in run.lineup.dropped)
    events = [_as_recorded(event, stored) for event in run.standing]
    apart = fold(replace(stored, dropped=dropped), events, day_is_over=run.is_over)
    for category, cargo in run.categories.items():
        lacking = apart.cargo(category).went_without
        for survivor in doubled:
            cargo.went_without.pop(survivor, None)
            if usual := sum(each for stop, each in lacking.items() if now[stop] == survivor):
                cargo.went_without[survivor] = usual


def _as_recorded(event: Event, stored: Lineup) -> Event:
    if isinstance(event, AtAgency) and event.recorded_as and event.recorded_as in stored.usual:
        return replace(event, agency=event.recorded_as, recorded_as=None)
    return event
