"""The columns of each kind of sheet, and the header words by which people know them."""

import re
from dataclasses import dataclass
from typing import Literal

from slugify import slugify

from records.sheets.units import UNIT_WORDS

Kind = Literal["agencies", "routes", "history"]

_MAX_HEADER_LENGTH = 80
_PER_VISIT = "(per|each|a) (visit|stop|delivery|trip|run|distribution)"
_FILLER = re.compile(rf"\b({_PER_VISIT}|of|the|in|s|{UNIT_WORDS})\b")


@dataclass(frozen=True)
class Column:
    name: str
    meaning: str
    patterns: tuple[str, ...]
    """Whole headers, as `header_words` gives them. An earlier pattern beats a later one."""
    required: bool = False
    descriptive: bool = False
    """Advice does not depend on it, so of two headers that fit equally the first will do."""

    def rank(self, words: str) -> int | None:
        fits = (at for at, pattern in enumerate(self.patterns) if re.fullmatch(pattern, words))
        return next(fits, None)


def header_words(header: str) -> str:
    """The words that carry meaning: `avg demand` from "Avg. Demand per Visit (lbs)"."""
    if len(header) > _MAX_HEADER_LENGTH:
        return ""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).replace("#", " number ")
    words = slugify(spaced, separator=" ")
    bare_unit = re.fullmatch(rf"(total |net )?({UNIT_WORDS})", words) and len(words) > 1
    return "weight" if bare_unit else " ".join(_FILLER.sub("", words).split())


_AGENCY = "((partner|member) )?(agency|site|pantry|partner|organi[sz]ation|org|program(me)?)"
_ID = "(id|code|number|no|num|ref|reference|key)"
_SIZE = "(weight|amount|quantity|qty|volume)"
_NEED = f"(demand|requests?|requested|needs?|needed|orders?|ordered|asked( for)?|{_SIZE})"
_NOT_AN_ORDER_NUMBER = "(?!orders?$)"  # alone, "Order" is as often a number or a place in line
_MEAN = "(mean|average|avg|usual|usually|typical|expected|estimated?|normal)"
_SD = "(sd|st ?dev|std( ?dev(iation)?)?|stdev [sp]|standard dev(iation)?|deviation|sigma|spread)"
_GIVEN = "(delivered|received|given|distributed|allocated|shipped|delivery|allocation)"


def is_bare_amount(header: str) -> bool:
    """Whether the header, like "Weight", leaves open whether that was requested or delivered."""
    return bool(re.fullmatch(_SIZE, header_words(header)))


def _of_need(word: str) -> str:
    """The word alone, or before or after a word for the request."""
    need = f"{_NEED}( {_NEED}| size)?"
    return f"{word}( {need})?|{need} {word}"


def _descriptive(name: str, meaning: str, *patterns: str) -> Column:
    return Column(name, meaning, patterns, descriptive=True)


_CATEGORY = Column(
    "category",
    "Category of food",
    ("((food|product|item) )?category( name)?", "(food|product) (type|group)|type food|commodity"),
)
_UNIT = Column("unit", "Unit of the row's amounts", (f"({_SIZE} )?(units?|uom)( measure)?",))
_AGENCY_REFERENCE = (
    f"{_AGENCY} {_ID}",
    f"{_AGENCY}( name)?|name {_AGENCY}",
    "(stop|location|customer|recipient)( name)?",
)

COLUMNS: dict[Kind, tuple[Column, ...]] = {
    "agencies": (
        Column(
            "name",
            "Agency's name",
            (f"{_AGENCY} name|name {_AGENCY}", "name", *_AGENCY_REFERENCE[1:]),
            required=True,
        ),
        Column("id", "Agency's id or number", (f"{_AGENCY} {_ID}", "id|code|slug")),
        _CATEGORY,
        Column(
            "mean", "Usual request", (_of_need(_MEAN), f"{_NOT_AN_ORDER_NUMBER}{_NEED}( {_NEED})?")
        ),
        Column("sd", "Standard deviation of the request", (_of_need(_SD),)),
        Column("low", "Low request", (_of_need("(low|lowest|min|minimum|least|smallest)"),)),
        Column("high", "High request", (_of_need("(high|highest|max|maximum|most|largest)"),)),
        _UNIT,
        _descriptive(
            "address", "Address", f"((street|delivery|{_AGENCY}) )?address( line)?( ?1)?", "street"
        ),
        _descriptive("city", "City", "city|town|village"),
        _descriptive("state", "State", "state|province|st"),
        _descriptive("zip", "ZIP or postal code", "zip( ?code)?|post(al)? ?code"),
        _descriptive(
            "phone",
            "Phone",
            f"((contact|{_AGENCY}) )?(phone|telephone|tel)( {_ID})?",
            "mobile|cell( phone)?|contact number",
        ),
        _descriptive(
            "notes",
            "Notes for the driver",
            "((driver|delivery) )?(notes?|instructions)",
            "comments?|remarks?|directions",
        ),
        _descriptive("latitude", "Latitude", "lat(itude)?"),
        _descriptive("longitude", "Longitude", "lon(g(itude)?)?|lng"),
    ),
    "routes": (
        Column(
            "name",
            "Route's name",
            ("route name|name route", "route|run", "name", f"route {_ID}"),
            required=True,
        ),
        Column("id", "Route's id or number", (f"route {_ID}", "id|code|slug")),
        Column(
            "stops",
            "Agency, or all the stops",
            (*_AGENCY_REFERENCE, "(stops|agencies|sites)( order)?|name"),
            required=True,
        ),
        Column(
            "position",
            "Stop's place on the route",
            (f"(stop )?(order|sequence|seq|position)|stop {_ID}", "stop|number|no"),
        ),
        Column("driver", "Driver", (f"(assigned )?driver( name| {_ID})?",)),
        Column("donors", "Donors", ("donors?( names?)?|pick ?ups?( from)?",)),
        Column("load", "Typical load", (f"({_MEAN} )?(truck )?(load|supply)( {_SIZE})?",)),
        Column("increment", "Step in which food is handed over", ("increment|step|round to",)),
        _UNIT,
        Column("schedule", "Days on which it runs", ("schedule", "(week ?)?days?( week)?|when")),
    ),
    "history": (
        Column("agency", "Agency's name or id", (*_AGENCY_REFERENCE, "name|id"), True),
        Column(
            "date",
            "Date of the visit",
            (
                "((visit|delivery|distribution|service|run) )?date( visit| delivery)?",
                "(order|request) date|date ?time|timestamp|day|when",
            ),
            required=True,
        ),
        _CATEGORY,
        Column(
            "requested",
            "Amount requested",
            (f"{_NOT_AN_ORDER_NUMBER}(?!{_SIZE}$)({_SIZE} )?{_NEED}( {_SIZE})?", _SIZE),
        ),
        Column("delivered", "Amount delivered", (f"({_SIZE} )?{_GIVEN}( {_SIZE})?",)),
        _UNIT,
    ),
}
