"""Speaking to drivers and agencies in their language. A language is one `.po` file in this folder.

Messages are written in English, as `_("Hello, %(name)s", name=name)`. They stay English except
inside `with speaking(locale):`, which serves a page and the worker's reminders alike.
"""

import datetime
import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path

from babel import Locale, UnknownLocaleError, dates, numbers
from babel.messages import Catalog, mofile, pofile

FOLDER = Path(__file__).parent
ENGLISH = "en"

_spoken: ContextVar[Locale | None] = ContextVar("locale", default=None)


@cache
def names() -> dict[str, str]:
    """Each language's code, and its name in that language."""
    codes = [ENGLISH, *sorted(path.stem for path in FOLDER.glob("*.po"))]
    return {code: str(Locale.parse(code).language_name).capitalize() for code in codes}


def choose(preferred: Iterable[str]) -> Locale:
    """The first of these tags, such as `es-MX`, whose language there is, or else English.

    The region is kept, because it decides how numbers and dates are written.
    """
    for tag in preferred:
        language = tag.replace("_", "-").partition("-")[0].lower()
        if language in names():
            try:
                return Locale.parse(tag.replace("-", "_"))
            except (ValueError, UnknownLocaleError):
                return Locale(language)
    return Locale(ENGLISH)


@contextmanager
def speaking(locale: Locale | str) -> Iterator[None]:
    token = _spoken.set(choose([locale]) if isinstance(locale, str) else locale)
    try:
        yield
    finally:
        _spoken.reset(token)


def spoken() -> Locale:
    return _spoken.get() or Locale(ENGLISH)


def catalogue(language: str) -> Catalog:
    with (FOLDER / f"{language}.po").open("rb") as file:
        return pofile.read_po(file, locale=language, abort_invalid=True)


def translations() -> NullTranslations:
    """Those of the language being spoken."""
    return _compiled(spoken().language)


def gettext(message: str, **values: object) -> str:
    """A percent sign in a message is doubled, as in templates."""
    return translations().gettext(message) % values


_ = gettext


def ngettext(one: str, many: str, num: int, **values: object) -> str:
    """The count is `%(num)s` in the message."""
    return translations().ngettext(one, many, num) % {"num": num, **values}


def local_number(value: float) -> str:
    return numbers.format_decimal(round(value, 2), locale=spoken())


def local_percent(share: float) -> str:
    return numbers.format_percent(share, locale=spoken())


def local_date(day: datetime.date, length: str = "full") -> str:
    """`length` is full, long, medium or short."""
    return dates.format_date(day, length, locale=spoken())


def local_time(time: datetime.time | datetime.datetime) -> str:
    return dates.format_time(time, "short", locale=spoken())


@cache
def _compiled(language: str) -> NullTranslations:
    """Compiled in memory, so that there is no `.mo` file to go stale."""
    if language == ENGLISH:
        return NullTranslations()
    compiled = io.BytesIO()
    mofile.write_mo(compiled, catalogue(language))
    compiled.seek(0)
    return GNUTranslations(compiled)
