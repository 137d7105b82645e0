"""A rough place from the ZIP code of a US address. No geocoder is called."""

import re
from functools import cache

from records.places.points import Location, Point

CREDIT = "ZIP code locations are from GeoNames (geonames.org), under CC BY 4.0."

_COUNTRY = r"(?:[\s,]+(?:USA?|U\.S\.(?:A\.)?|United States(?: of America)?))?"
# Five digits count only at the end, where they are no house number. Four digits are a ZIP whose
# zero a spreadsheet dropped, if they follow a state whose codes start with one.
_ZIP = re.compile(
    rf"(?:(?<![\w#-])(?<!box )(\d{{5}})|\b(?:CT|MA|ME|NH|NJ|RI|VT)[\s,]+(\d{{4}}))"
    rf"(?:-\d{{4}})?{_COUNTRY}[\s.]*$",
    re.IGNORECASE | re.ASCII,
)
_TOWN = re.compile(
    rf"(?:^|[,\n])\s*([^\W\d][^,\n\d]*?)[,\s]+[A-Z]{{2}}(?:[,\s]+\d{{4,5}}(?:-\d{{4}})?)?{_COUNTRY}$"
)
_END = 100  # the characters of an address in which a town, a state and a ZIP can be


def locate(latitude: float | None, longitude: float | None, address: str) -> Location | None:
    """The coordinates if both are given, or else the middle of the address's ZIP code."""
    if latitude is not None and longitude is not None:
        return Location(Point(latitude, longitude), rough=False)
    found = _ZIP.search(" ".join(address[-_END:].split()))
    middle = found and _middle((found[1] or found[2]).zfill(5))
    return Location(middle, rough=True) if middle else None


def town_in(address: str) -> str:
    """The town of an address that ends as in "Ithaca, NY 14850", or else nothing."""
    found = _TOWN.search(address.strip()[-_END:])
    return found[1] if found and (found.start() or "," in address) else ""


@cache
def _middle(code: str) -> Point | None:
    import zipcodes  # takes over half a second and 55 MB, so only a place without coordinates pays

    for entry in zipcodes.matching(code):  # type: ignore[no-untyped-call]
        # Military and some retired codes have no place, which the data gives as 0 or as nothing.
        if float(entry["lat"] or 0) and float(entry["long"] or 0):
            return Point(float(entry["lat"]), float(entry["long"]))
    return None
