"""An almost empty sheet of each kind, for people to fill in."""

from records.sheets.columns import Kind
from records.sheets.units import label

_LINES: dict[Kind, list[str]] = {
    "agencies": [
        "Agency,Category,Usual request{unit},Low,High,Address,Phone,Notes",
        "Example Pantry,food,200,120,300,1 Example Street,,Use the back door",
        "Example Shelter,food,80,50,120,2 Example Street,,",
    ],
    "routes": [
        "Route,Order,Agency,Driver,Donors,Typical load{unit},Schedule",
        'Example Route,1,Example Pantry,Driver 1,Example Market,250,"Mon, Thu"',
        "Example Route,2,Example Shelter,,,,",
    ],
    "history": [
        "Date,Agency,Category,Requested{unit}",
        "2025-01-06,Example Pantry,food,180",
        "2025-01-06,Example Shelter,food,95",
    ],
}


def template(kind: Kind, unit: str) -> bytes:
    """CSV with a byte-order mark, which is what makes Excel keep it in UTF-8."""
    return "\r\n".join([*_LINES[kind], ""]).format(unit=label(unit)).encode("utf-8-sig")
