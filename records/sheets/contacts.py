"""Where an agency's reminders go, and in which language."""

import re

from babel import Locale
from slugify import slugify

from records import languages
from records.sheets.cells import Cell, quoted, text_of

# The API's schemas publish the same pattern.
EMAIL = r"[\w.+'&-]{1,64}@(?:[\w-]{1,63}\.){1,8}[\w-]{2,63}"


def read_email(cell: Cell) -> str:
    """Mail programs copy an address as "Name <address>", and spreadsheets as a link."""
    if found := re.fullmatch(rf"(?i)(?:[^@<]*<|mailto:)?({EMAIL})>?", text_of(cell)):
        return found[1]
    raise ValueError(f"{quoted(cell)} is not one address, such as pantry@example.org.")


def read_language(cell: Cell) -> str:
    """From a code such as es-MX, or a name such as Spanish or Español."""
    written = slugify(text_of(cell)[:100])
    for code in languages.names():
        names = (slugify(Locale(code).get_language_name(each) or "") for each in languages.names())
        if re.fullmatch(f"{code}(-[a-z]{{2}})?", written) or written in names:
            return code
    raise ValueError(f"{quoted(cell)} is not one of: {', '.join(languages.names().values())}.")
