"""Choosing the dates of a report or a handout."""

from datetime import date, timedelta

from flask import request

from server.dispatch.form import Form
from server.web.context import current_bank


def shortcuts() -> dict[str, dict[str, date]]:
    today = current_bank().today()
    new_year, end_of_month = today.replace(month=1, day=1), today.replace(day=1) - timedelta(days=1)
    end_of_year = new_year - timedelta(days=1)
    return {
        "Last 30 days": {"from": today - timedelta(days=29), "to": today},
        "Last month": {"from": end_of_month.replace(day=1), "to": end_of_month},
        "This year": {"from": new_year, "to": today},
        "Last year": {"from": end_of_year.replace(month=1, day=1), "to": end_of_year},
    }


def form(usual: str) -> Form:
    """The dates in the query, or else those of the shortcut named."""
    return Form(shortcuts()[usual] | request.args.to_dict())


def chosen(form: Form) -> tuple[date, date]:
    first, last = form.day("from", required=True), form.day("to", required=True)
    if first is None or last is None:
        raise form.refusal()
    return first, last
