"""How figures, dates and demands are written on the pages."""

import math
from collections.abc import Iterable
from datetime import date, datetime

from flask import Flask

from policy_tables import Demand
from policy_tables.plurals import counted
from records.places import clock, hours
from records.places.points import KM_PER_MILE
from records.schedules import words
from server.web.context import current_bank

_ALL_OF_IT = 0.9999  # short of 1, which an expected fill rate never quite reaches


def install(app: Flask) -> None:
    written = [
        amount,
        percent,
        counted,
        short_day,
        long_day,
        moment,
        time_of_day,
        days,
        distance,
        points,
        change,
        usually,
        as_choices,
    ]
    app.jinja_env.filters.update({write.__name__: write for write in written})
    app.jinja_env.filters["schedule"] = words.in_words


def amount(value: float | None) -> str:
    return "–" if value is None else f"{value:,.2f}".rstrip("0").rstrip(".")


def percent(share: float | None, places: int = 0) -> str:
    """A whole 100% is kept for all of it: 249 of 250 is 99%, as on the agency's own page."""
    if share is None:
        return "–"
    return "99%" if not places and 0.99 < share < _ALL_OF_IT else f"{share:.{places}%}"


def points(gain: float) -> str:
    """A difference between two fill rates."""
    return f"{round(100 * gain, 1) + 0:+.1f} points".replace("-", "−")


def change(share: float) -> str:
    return f"{round(100 * share, 1) + 0:+.1f}%".replace("-", "−")


def distance(km: float | None) -> str:
    """In kilometres where food is weighed in kilograms, and otherwise in miles."""
    if km is None:
        return "–"
    figure, unit = (km, "km") if current_bank().unit == "kg" else (km / KM_PER_MILE, "miles")
    return f"{figure:,.{0 if figure >= 10 else 1}f} {unit}"


def round_step(least: float) -> float:
    """The smallest round figure, such as 20, 25, 50 or 100, that is at least this."""
    power: float = 10 ** math.floor(math.log10(least))
    return next(power * times for times in (1, 2, 2.5, 5, 10) if power * times >= least)


def as_choices(words: Iterable[str]) -> dict[str, str]:
    return {word: word for word in words}


def short_day(day: date) -> str:
    year = "" if day.year == current_bank().today().year else f" {day.year}"
    return f"{day:%a} {day.day} {day:%b}{year}"


def long_day(day: date) -> str:
    return f"{day:%A} {day.day} {day:%B %Y}"


def moment(at: datetime, on: date | None = None) -> str:
    """In the food bank's time zone, and without the date if that is `on`."""
    local = at.astimezone(current_bank().timezone)
    time = clock.in_words(60 * local.hour + local.minute)
    return time if local.date() == on else f"{short_day(local.date())}, {time}"


def time_of_day(minute: float | None) -> str:
    return "–" if minute is None else clock.in_words(minute)


def days(codes: Iterable[str]) -> str:
    return hours.days_in_words(map(list(words.WEEKDAYS).index, codes))


def centre_and_spread(demand: Demand) -> tuple[float, float]:
    """The mean and standard deviation, apart from a stated chance of asking for nothing."""
    if demand.zero_probability:
        return demand.stated_mean, demand.stated_sd
    return demand.mean, demand.sd


def usually(demand: Demand) -> str:
    centre, spread = centre_and_spread(demand)
    places, unit = 0 if centre >= 20 else 1, current_bank().unit
    words = f"{'usually' if spread else 'always'} {amount(round(centre, places))} {unit}"
    if round(spread, places):
        words += f", give or take {amount(round(spread, places))}"
    if demand.zero_probability >= 0.01:
        words += f"; nothing on {percent(demand.zero_probability)} of visits"
    return words
