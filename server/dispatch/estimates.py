"""The part of a form that says "usually 200, between 120 and 300", by category."""

from collections.abc import Sequence

from policy_tables import Demand
from records.ids import id_for
from records.network.demands import Demands
from records.sheets import estimate_from_range
from records.sheets.estimates import ASSUMED_SPREAD
from records.sheets.identity import DEFAULT_CATEGORY
from server.dispatch.form import Form

NEW_ROWS = [f"+{number}" for number in range(4)]
"""A stored category's row is named for it. No category starts with a sign."""


def read(form: Form, stored: Demands) -> dict[str, Demand]:
    """A row left empty keeps what is stored, which may say more than three figures can."""
    demand = {
        category: _estimate(form, category) or old
        for category, old in stored.items()
        if category not in form.several("dropped")
    }
    for row in NEW_ROWS:
        if (estimate := _estimate(form, row)) and (category := _category(form, row)):
            if category in demand:
                form.refuse(f"category.{row}", "This category already has a row.")
            demand[category] = estimate
    return demand


def blank_row(categories: Sequence[str]) -> dict[str, str]:
    """The first new row names the food bank's category, if it has but one."""
    only = categories[0] if len(categories) == 1 else "" if categories else DEFAULT_CATEGORY
    return {f"category.{NEW_ROWS[0]}": only}


def _category(form: Form, row: str) -> str | None:
    try:
        return id_for(form.text(f"category.{row}"))
    except ValueError:
        form.refuse(f"category.{row}", "Give the category a short name, such as produce.")
        return None


def _estimate(form: Form, row: str) -> Demand | None:
    has_range = form.has(f"low.{row}") or form.has(f"high.{row}")
    usual = form.number(f"usual.{row}")
    low, high = (form.number(f"{end}.{row}", required=has_range) for end in ("low", "high"))
    try:
        if low is not None and high is not None:
            return estimate_from_range(usual, low, high)
        return None if usual is None else Demand.gamma(usual, usual * ASSUMED_SPREAD)
    except ValueError as error:
        form.refuse(f"usual.{row}", str(error))
        return None
