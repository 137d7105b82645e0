"""The part of a route's form that says when it runs."""

from datetime import date, timedelta
from typing import Any

from api_spec.fields import Text
from records.schedules.rule import Schedule
from records.schedules.words import INTERVALS, ORDINALS, WEEKDAYS, Recurrence
from server.dispatch.form import Form
from server.web.context import current_bank

CHOICES: dict[str, Any] = {
    "weekdays": WEEKDAYS,
    "ordinals": ORDINALS,
    "intervals": {key: f"{words.capitalize()} week" for key, words in INTERVALS.items()},
}
DATES_SHOWN = 6


def as_fields(schedule: Schedule | None) -> dict[str, Any]:
    if schedule is None:
        return {"repeat": "any"}
    dates = {
        "start": schedule.start,
        "skipped": sorted(schedule.skipped),
        "extra": sorted(schedule.extra),
    }
    if said := Recurrence.of(schedule):
        return {"repeat": "monthly" if said.ordinals else "weekly", **vars(said), **dates}
    return {"repeat": "rule", "rule": schedule.rule, **dates}


def read(form: Form) -> Schedule | None:
    """None if the route may run on any day, or if the form has faults."""
    repeat = form.text("repeat")
    if repeat not in ("weekly", "monthly", "rule"):
        return None
    if repeat == "rule":
        form.has("rule", required=True)
        rule = form.checked("rule", Text(), form.text("rule").upper().removeprefix("RRULE:"))
    else:
        rule = _recurrence(form, monthly=repeat == "monthly").rule
    entered = Schedule(rule, form.day("start"), form.days("skipped"), form.days("extra"))
    return None if form.faults else Schedule.parse(str(entered), current_bank().timezone)


def next_dates(schedule: Schedule | None, today: date) -> list[date]:
    if schedule is None:
        return [today + timedelta(days=ahead) for ahead in range(DATES_SHOWN)]
    return schedule.dates(today, today + timedelta(days=2 * 366))[:DATES_SHOWN]


def _recurrence(form: Form, *, monthly: bool) -> Recurrence:
    weekdays = [day for day in WEEKDAYS if day in form.several("weekdays")]
    if not weekdays:
        form.refuse("weekdays", "Tick at least one day.")
    if monthly:
        ordinals = [nth for nth in ORDINALS if nth in form.several("ordinals")]
        if not ordinals:
            form.refuse("ordinals", "Tick which of them in the month, such as the second.")
        return Recurrence(weekdays, ordinals=ordinals)
    interval = form.text("interval") if form.text("interval") in INTERVALS else "1"
    if interval != "1" and not form.has("start"):
        form.refuse("start", "Give the date of the first run, which settles which weeks.")
    return Recurrence(weekdays, interval)
