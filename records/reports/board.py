"""A report cut down to one page for the board. Every figure is the report's own."""

from dataclasses import dataclass
from datetime import date, timedelta

from records.food_bank import FoodBank
from records.network import depot
from records.network.depot import Depot
from records.reports import Report
from records.reports.period import Period
from records.reports.totals import MonthTotal, tidy
from records.units import unit_named

POUNDS_PER_MEAL = 1.2  # as Feeding America counts

_KG = 1 / 0.45359237
# A ton is left out, since it may be short, long or metric.
_POUNDS_IN = {"lb": 1, "kg": _KG, "g": _KG / 1000, "oz": 1 / 16}


@dataclass(frozen=True)
class BoardReport:
    food_bank: Depot
    period: Period
    report: Report

    @property
    def pounds(self) -> float | None:
        """Handed over. None where food is counted in something that is no weight."""
        factor = _POUNDS_IN.get(unit_named(self.report.unit))
        return None if factor is None else tidy(factor * self.report.delivered)

    @property
    def meals(self) -> int | None:
        return None if self.pounds is None else round(self.pounds / POUNDS_PER_MEAL)

    @property
    def months(self) -> list[MonthTotal]:
        """From the first month with a run to the last, with any empty ones between."""
        known, months = {total.month: total for total in self.report.months}, []
        month = min(known, default=date.max)
        while known and month <= max(known):
            months.append(known.get(month, MonthTotal(month, 0, 0)))
            month = _after(month)
        return months

    def is_part_of(self, month: date) -> bool:
        """Whether the period holds only some of the month, so that its figure is not a fall."""
        return month < self.period.first or _after(month) - timedelta(days=1) > self.period.end


def of(bank: FoodBank, report: Report) -> BoardReport:
    with bank.read() as db:
        return BoardReport(depot.get(db), Period.of(bank, report.first, report.last), report)


def _after(month: date) -> date:
    return (month + timedelta(days=31)).replace(day=1)
