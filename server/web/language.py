"""Pages in the reader's language. Those that do not ask for it stay English."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec

from babel import Locale
from flask import Flask, Response, make_response, request
from flask.typing import ResponseReturnValue

from records import languages

P = ParamSpec("P")


def install(app: Flask) -> None:
    jinja = app.jinja_env
    jinja.add_extension("jinja2.ext.i18n")
    jinja.policies["ext.i18n.trimmed"] = True
    jinja.install_gettext_callables(  # type: ignore[attr-defined]
        lambda message: languages.translations().gettext(message),
        lambda one, many, count: languages.translations().ngettext(one, many, count),
        newstyle=True,
    )
    jinja.globals.update(spoken=languages.spoken, language_names=languages.names)
    jinja.filters.update(
        local_number=languages.local_number,
        local_percent=languages.local_percent,
        local_date=languages.local_date,
        local_time=languages.local_time,
    )


def translated(view: Callable[P, ResponseReturnValue]) -> Callable[P, Response]:
    """Runs a view in the language that `?lang=` names, or else the browser's."""

    @wraps(view)
    def in_language(*args: P.args, **kwargs: P.kwargs) -> Response:
        locale = requested()
        with languages.speaking(locale):
            response = make_response(view(*args, **kwargs))
        response.vary.add("Accept-Language")
        response.content_language.add(locale.language)
        return response

    return in_language


def requested() -> Locale:
    """A switch to `es` on a phone that lists `es-MX` keeps that region's numbers and dates."""
    browser = list(request.accept_languages.values())
    if (switched := request.args.get("lang")) not in languages.names():
        return languages.choose(browser)
    regional = [tag for tag in browser if tag.lower().startswith(f"{switched}-")]
    return languages.choose([*regional, str(switched)])
