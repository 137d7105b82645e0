"""The order in which people expect names."""

import re


def naturally(name: str) -> list[tuple[str, int]]:
    """A sort key that ignores case, and puts Route 2 before Route 10."""
    pieces = re.findall(r"([^0-9]*)([0-9]*)", name.casefold())
    return [(words, int(digits or -1)) for words, digits in pieces]
