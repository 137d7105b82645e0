"""The columns of each kind of sheet, and the header words by which people know them."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from slugify import slugify

from records.sheets.units import UNIT_WORDS

Kind = Literal["agencies", "routes", "history"]

OWN_ID = "Fairstop id"
"""The header that marks a sheet as one that Fairstop wrote, whose ids are beyond doubt."""

_MAX_HEADER_LENGTH = 80
PER_VISIT = "(per|each|a) (visit|stop|delivery|trip|run|distribution)"
_FILLER = re.compile(rf"\b({PER_VISIT}|of|the|in|s|{UNIT_WORDS})\b")
_WHOLE = "(total|net|gross|ext|extended|line|est|approx|actual)"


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


def all_words(header: str) -> str:
    """The header in lower case and without punctuation."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).replace("#", " number ")
    return re.sub(r"\b(wg?t|poundage)\b", "weight", slugify(spaced, separator=" "))


def header_words(header: str) -> str:
    """The words that carry meaning: `avg demand` from "Avg. Demand per Visit (lbs)"."""
    if len(header) > _MAX_HEADER_LENGTH:
        return ""
    words = all_words(header.replace("$", " dollars "))  # so that money is never an amount
    rest = " ".join(_FILLER.sub("", words).split())
    names_unit = len(words) > 1 and re.search(rf"\b({UNIT_WORDS}|weight)\b", words)
    return "weight" if names_unit and re.fullmatch(f"{_WHOLE}? ?(weight)?", rest) else rest


AGENCY = "((partner|member) )?(agency|site|pantry|partner|organi[sz]ation|org|program(me)?)"
_ID = "(id|code|number|no|num|ref|reference|key)"
_SIZE = "(weight|amount|quantity|qty|volume)"
_NEED = f"(demand|requests?|requested|needs?|needed|orders?|ordered|asked( for)?|{_SIZE})"
_NOT_AN_ORDER_NUMBER = "(?!orders?$)"  # alone, "Order" is as often a number or a place in line
MEAN = "(mean|average|avg|usual|usually|typical|expected|estimated?|normal)"
_SD = "(sd|st ?dev|std( ?dev(iation)?)?|stdev [sp]|standard dev(iation)?|deviation|sigma|spread)"
GIVEN = "(delivered|received|given|distributed|allocated|shipped|delivery|allocation)"
AGENCY_ID = f"({AGENCY}|customer|account|acct|member|location|recipient) {_ID}"
_AGENCY_NAME = (f"{AGENCY}( name)?|name {AGENCY}", "(stop|location|customer|recipient)( name)?")
_VISIT = "(stop|visit(ing)?|delivery|drop( off)?|driving|route|run)"
_WHERE = f"(street|delivery|physical|location|ship(ping)?( to)?|{AGENCY})"
_POST = "(mail(ing)?|postal|billing)"


def is_bare_amount(header: str) -> bool:
    """Whether the header, like "Weight", leaves open whether that was requested or delivered."""
    return bool(re.fullmatch(_SIZE, header_words(header)))


def _of_need(word: str) -> str:
    """The word alone, or before or after a word for the request."""
    need = f"{_NEED}( {_NEED}| size)?"
    return f"{word}( {need})?|{need} {word}"


def _descriptive(name: str, meaning: str, *patterns: str) -> Column:
    return Column(name, meaning, patterns, descriptive=True)


def _part_of_address(name: str, meaning: str, words: str, *others: str) -> Column:
    """Where the truck goes comes before where the post does."""
    forms = (f"({words})", f"({_WHERE} )?(addr(ess)? )?({words})", *others)
    by_post = f"{_POST} (addr(ess)? )?({'|'.join([words, *others])})"
    return _descriptive(name, meaning, *forms, by_post)


def _of_donor(column: Column) -> Column:
    patterns = tuple(f"(donor|pick ?up) ({each})" for each in column.patterns) + column.patterns
    return replace(column, meaning=f"{column.meaning} (donor)", patterns=patterns)


_CATEGORY = Column(
    "category",
    "Category of food",
    ("((food|product|item) )?category( name)?", "(food|product) (type|group)|type food|commodity"),
)
_UNIT = Column("unit", "Unit of the row's amounts", (f"({_SIZE} )?(units?|uom)( measure)?",))
_LINE = "(addr(ess)?|street)( ?line)? ?"
_SUITE = "(suite|ste|apt|apartment|floor|room|unit)( (suite|unit|apt|number|no))?"
PLACE = (
    _part_of_address(
        "address",
        "Address",
        f"({_WHERE} )?addr(ess)?( ?line)?( ?1)?",
        f"({_WHERE} )?(street( name| ?1)?|road|line ?1|add ?1)",
        "(full|complete|main|primary) address",
    ),
    _descriptive("house", "House number", "(street|house|building|st) (number|no|num)"),
    _descriptive(
        "suite",
        "Second line of the address",
        f"({_WHERE} )?({_LINE}2|line ?2|add ?2)",
        _SUITE,
    ),
    _descriptive(
        "building", "Third line of the address", f"({_WHERE} )?({_LINE}3|line ?3|add ?3)", _SUITE
    ),
    _part_of_address(
        "city",
        "Town",
        "city|town|village",
        "(city|town) (town|city|village|name)|municipality|locality|suburb",
        "(city|town) (state|st)(( and)? zip( ?code)?)?|city zip|csz",
    ),
    _part_of_address(
        "state", "State", "state|province|st", "state (province|code|cd|abbr|zip)|prov"
    ),
    _part_of_address(
        "zip",
        "ZIP or postal code",
        "zip( ?code)?|post(al)? ?code",
        "zip( ?5| 4| cd| postal( code)?)|postal( zip( code)?)?",
    ),
    _descriptive(
        "phone",
        "Phone",
        f"((contact|{AGENCY}) )?(phone|telephone|tel)( {_ID})?",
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
    _descriptive(
        "hours",
        "Opening hours",
        "(receiving|delivery|dock) (hours|times?|window)",
        "((open(ing)?|operating|business) )?(hours|times)( open| operation)?|time window",
        "days? (and )?(hours|times?)( open| operation)?",
    ),
    _descriptive(
        "days",
        "Opening days",
        "(open(ing)?|receiving|operating) days?|days? (open|operation)",
        "(delivery )?days?|open",
    ),
    _descriptive("opens", "Opens at", "opens( at)?|open(ing)? (time|from|at)|open"),
    _descriptive("closes", "Closes at", "closes?( at)?|clos(e|ing) time|open until"),
    _descriptive(
        "minutes",
        "Minutes at the stop",
        "(minutes|mins|time) (at|on) (stop|site)( minutes| mins?)?|minutes",
        "(stop|service|unload(ing)?|dwell) (time|minutes|mins|duration)( minutes| mins?)?",
    ),
)

COLUMNS: dict[Kind, tuple[Column, ...]] = {
    "agencies": (
        Column(
            "name",
            "Agency's name",
            (f"{AGENCY} name|name {AGENCY}", "name", *_AGENCY_NAME),
            required=True,
        ),
        Column("id", "Agency's id or number", ("fairstop id", f"{AGENCY} {_ID}", "id|code|slug")),
        _CATEGORY,
        Column(
            "mean", "Usual request", (_of_need(MEAN), f"{_NOT_AN_ORDER_NUMBER}{_NEED}( {_NEED})?")
        ),
        Column("sd", "Standard deviation of the request", (_of_need(_SD),)),
        Column("low", "Low request", (_of_need("(low|lowest|min|minimum|least|smallest)"),)),
        Column("high", "High request", (_of_need("(high|highest|max|maximum|most|largest)"),)),
        _UNIT,
        _descriptive("shape", "Shape of the requests", "shape requests"),
        _descriptive("pinned", "Estimate is pinned", "estimate pinned"),
        _descriptive("email", "Email", f"((contact|primary|{AGENCY}) )?e ?mail( addr(ess)?)?"),
        _descriptive("language", "Language", "((preferred|primary) )?lang(uage)?|idioma"),
        *PLACE,
    ),
    "routes": (
        Column(
            "name",
            "Route's name",
            ("route name|name route", "route|run", "name", f"route {_ID}", "truck|vehicle|van"),
            required=True,
        ),
        Column("id", "Route's id or number", ("fairstop id", f"route {_ID}", "id|code|slug")),
        Column(
            "stops",
            "Agency, or all the stops",
            (*_AGENCY_NAME, "(stops|agencies|sites)( order)?|name", "destination", AGENCY_ID),
            required=True,
        ),
        _descriptive("agency_id", "Agency's id, beside its name", AGENCY_ID, AGENCY),
        Column(
            "position",
            "Stop's place on the route",
            (
                f"(stop )?(order|sequence|seq|position)|stop {_ID}",
                "stop|number|no",
                f"{_VISIT} (order|sequence|seq|position)( {_ID})?|(drop|seq|sequence) {_ID}",
                "order (number|no|num)",
            ),
        ),
        Column("driver", "Driver", ("(assigned )?driver( name)?", f"(assigned )?driver {_ID}")),
        _descriptive("driver_id", "Driver's id, beside the name", f"driver {_ID}"),
        _descriptive("driver_phone", "Driver's phone", f"driver (phone|mobile|cell)( {_ID})?"),
        Column("donors", "Donors", ("donors?( names?)?|pick ?ups?( from)?",)),
        _descriptive("donor_id", "Donor's id, beside the name", f"donor {_ID}"),
        _descriptive(
            "type",
            "Pickup or delivery",
            "(stop )?(type|kind)|action|activity",
            "pick ?up (or )?(delivery|drop( off)?)|delivery (or )?pick ?up",
        ),
        Column("load", "Typical load", (f"({MEAN} )?(truck )?(load|supply)( {_SIZE})?",)),
        Column("increment", "Step in which food is handed over", ("increment|step|round to",)),
        _UNIT,
        Column(
            "schedule",
            "Days on which it runs",
            (
                "schedule",
                "(week ?)?days?( week)?|when",
                "(delivery|route|run|service) (days?|schedule)|runs( on)?|dow",
                "days? wk|sched|sched(uled?)? days?",
            ),
        ),
        _descriptive("weeks", "In which weeks", "frequency|how often", "weeks?( month)?"),
        _descriptive(
            "donation",
            "Usual donation",
            f"({MEAN} )?(donation|donated|pick ?up {_SIZE})( {_SIZE})?|{MEAN} pick ?up",
            f"{MEAN}( {_SIZE})?|{_SIZE}",
        ),
        *map(_of_donor, PLACE),
    ),
    "history": (
        Column(
            "agency",
            "Agency's name or id",
            (*_AGENCY_NAME, "name", AGENCY_ID, "(fairstop )?id"),
            required=True,
        ),
        _descriptive(
            "agency_id", "Agency's id, beside its name", "fairstop id", AGENCY_ID, AGENCY, "id|code"
        ),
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
            (
                f"{_NOT_AN_ORDER_NUMBER}(?!{_SIZE}$)({_SIZE} )?{_NEED}( {_SIZE})?",
                _SIZE,
                f"{_WHOLE} ({_SIZE} )?(requested|ordered)( {_SIZE})?",
            ),
        ),
        Column(
            "delivered",
            "Amount delivered",
            (f"({_SIZE} )?{GIVEN}( {_SIZE})?", f"{_WHOLE} ({_SIZE} )?{GIVEN}( {_SIZE})?"),
        ),
        _UNIT,
    ),
}

AMOUNTS: dict[Kind, tuple[str, ...]] = {
    "agencies": ("mean", "sd", "low", "high"),
    "routes": ("load",),
    "history": ("requested", "delivered"),
}
"""The columns that hold amounts of food, the chief one first."""


def column_of(kind: Kind, name: str) -> Column:
    return next(column for column in COLUMNS[kind] if column.name == name)
