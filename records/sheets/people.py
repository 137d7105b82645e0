"""Sheets that count people, where Fairstop needs amounts of food."""

import re
from collections.abc import Iterable

from records.sheets.columns import all_words, header_words

PEOPLE = "people|persons|clients|households|hh|families|individuals|guests|neighbou?rs|attendance"

_ONE_OR_MORE = rf"\b({PEOPLE}|headcount|(client|household|family) count)\b"
_REMARK = re.compile(
    rf"\b(numbers?|counts?|counted|figures|amounts|demand|measured)\b.{{0,40}}\b({PEOPLE})\b"
    rf"|\b({PEOPLE}) (served |serviced )?(per|each|at each) \w+"
)
_MAX_REMARK_LENGTH = 500


def cure(unit: str) -> str:
    return f"Say how many {unit} a person gets."


def are_people(word: str) -> bool:
    return bool(re.fullmatch(PEOPLE, word))


def words_without_people(header: str) -> str:
    """`avg` from "Avg. Households Served", and nothing from a header that counts no people."""
    rest, count = re.subn(_ONE_OR_MORE, " ", all_words(header))
    rest = re.sub(r"\b(number|no|count|served|serviced|fed)\b", " ", rest)
    return (header_words(rest) or "amount") if count else ""


def sign_of_people(header: str, remarks: Iterable[str]) -> str | None:
    """The header or the remark which says that the amounts are counts of people."""
    if words_without_people(header):
        return header
    telling = (each for each in remarks if _REMARK.search(all_words(each[:_MAX_REMARK_LENGTH])))
    return next(telling, None)
