"""Ids made from what people call things."""

import hashlib
import re
import unicodedata

from slugify import slugify

from records.limits import MAX_ID_LENGTH

_ID = re.compile(rf"[a-z0-9][a-z0-9_-]{{0,{MAX_ID_LENGTH - 1}}}")
_DIGEST_LENGTH = 6


def id_for(name: str) -> str:
    """The same id for the same name, in any script and any letter case."""
    name = " ".join(unicodedata.normalize("NFC", name).casefold().split())
    if not name:
        raise ValueError("Use some letters or digits.")
    if _ID.fullmatch(name):
        return name
    slug = slugify(re.sub("['’]", "", name))
    if _ID.fullmatch(slug) and is_latin(name):
        return slug
    # Many names in other scripts share a spelling in Latin letters, and long names a beginning.
    digest = hashlib.sha256(name.encode()).hexdigest()[:_DIGEST_LENGTH]
    return f"{slug[: MAX_ID_LENGTH - _DIGEST_LENGTH - 1].rstrip('-')}-{digest}".lstrip("-")


def is_latin(name: str) -> bool:
    return all("LATIN" in unicodedata.name(each, "") for each in name if each.isalpha())
