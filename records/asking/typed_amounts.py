"""Amounts as volunteers type them, on phones of any language."""

import re

from babel import numbers

from records.languages import _, local_number, spoken
from records.limits import MAX_AMOUNT

_PLAIN = re.compile(r"\d+[.,]?\d*|[.,]\d+", re.ASCII)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_GROUPED = re.compile(r"(\d{1,3}([., ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", re.ASCII)


def read(typed: str, unit: str) -> float:
    """A comma or a point is a decimal mark. Raises a ValueError that is worded for the agency.

    1,250 and 1.250 mean different things to different people, so neither is guessed at.
    """
    text = " ".join(typed.lower().split())
    text = re.sub(rf" ?{re.escape(unit.lower())}s?\.?$", "", text)
    if _EITHER_WAY.fullmatch(text):
        whole = int(re.sub(r"\D", "", text))
        raise ValueError(
            _(
                "This could be read in two ways. Please write %(large)s or %(small)s.",
                large=whole,
                small=written(whole / 1000),
            )
        )
    if _PLAIN.fullmatch(text):
        amount = float(text.replace(",", "."))
    elif grouped := _GROUPED.fullmatch(text):
        amount = float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    else:
        raise ValueError(_("Please write a number, such as 120. Write 0 if you need none."))
    if amount > MAX_AMOUNT:
        raise ValueError(_("Please write a number up to %(most)s.", most=local_number(MAX_AMOUNT)))
    return round(amount, 2)


def written(amount: float) -> str:
    """For a field, in a form that `read` takes back."""
    return numbers.format_decimal(round(amount, 2), locale=spoken(), group_separator=False)


def rounded(usual: float) -> float:
    return round(usual, 0 if usual >= 10 else 1)
