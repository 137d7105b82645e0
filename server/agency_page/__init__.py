"""An agency's own page, which its private link opens. It needs no account, cookie or script.

Every answer is a POST, since mail scanners open links. The secret in the path stands in for a
CSRF token: no other site knows it.
"""

from collections.abc import Mapping
from http import HTTPStatus

from flask import Blueprint, Response, current_app, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException, NotFound, TooManyRequests

from records.asking import answers, own_page, typed_amounts
from records.errors import ConflictError, FairstopError, InvalidError
from records.languages import _, names
from records.network import changes, links, tokens
from server.agency_page.request_form import RequestForm
from server.web import guesses
from server.web.context import current_bank
from server.web.language import translated
from server.web.parsing import read_day
from server.web.problems import status_of
from server.web.proxies import client_address

blueprint = Blueprint("agency_page", __name__, template_folder="templates")

_PAGE = f"{links.PATH}<path:secret>"
_LARGEST_FORM = 2**15


@blueprint.get(_PAGE)
@translated
def show(secret: str) -> ResponseReturnValue:
    return _render(_holder(secret), done=request.args.get("done"))


@blueprint.post(_PAGE)
@translated
def answer(secret: str) -> ResponseReturnValue:
    agency_id = _holder(secret)
    request.max_content_length = _LARGEST_FORM
    changes.author.set(None)  # this thread may last have served a dispatcher
    action = request.form.get("action", "state")
    try:
        if action != "state":
            _act(agency_id, action, request.form)
        elif not (form := RequestForm(request.form)).send(current_bank(), agency_id):
            status = HTTPStatus.UNPROCESSABLE_ENTITY if form.faults else HTTPStatus.OK
            return _render(agency_id, form=form), status
    except ConflictError as error:
        return _render(agency_id, refusal=str(error)), HTTPStatus.CONFLICT
    language = request.args.get("lang") if request.args.get("lang") in names() else None
    return redirect(url_for(".show", secret=secret, lang=language, done=action), 303)


def _act(agency_id: str, action: str, form: Mapping[str, str]) -> None:
    bank = current_bank()
    with bank.edit() as db:
        if action == "close":
            day = read_day(form.get("date", ""))
            answers.close(db, agency_id, form.get("route", ""), day, bank.today())
        elif action == "reopen":
            answers.reopen(db, agency_id, read_day(form.get("date", "")), bank.today())
        elif action in ("remind", "do-not-remind"):
            answers.set_reminders(db, agency_id, wanted=action == "remind")
        else:
            raise InvalidError.at("action", "The page has no such button.")


def _holder(secret: str) -> str:
    with current_bank().read() as db:
        if agency_id := links.holder(db, secret):
            return agency_id
    if current_app.extensions["guesses"].is_too_many(client_address(), tokens.digest(secret)):
        raise TooManyRequests(retry_after=guesses.WINDOW_SECONDS)
    raise NotFound


def _render(agency_id: str, **values: object) -> str:
    page = own_page.read(current_bank(), agency_id)
    return render_template(
        "agency_page/page.html", page=page, written=typed_amounts.written, **values
    )


@blueprint.errorhandler(FairstopError)
@blueprint.errorhandler(HTTPException)
@translated
def _trouble(error: FairstopError | HTTPException) -> ResponseReturnValue:
    """A link that never was, one that has expired and one that was retired all look alike."""
    status = status_of(error) if isinstance(error, FairstopError) else error.code or 500
    causes = {
        404: _(
            "This link does not work, or no longer does. Please ask your food bank for another."
        ),
        429: _("Too many wrong links were tried. Please wait a minute."),
    }
    cause = causes.get(status, _("That did not work. Please go back and try again in a moment."))
    waits = {"Retry-After": str(guesses.WINDOW_SECONDS)} if status == 429 else {}
    return render_template("agency_page/trouble.html", cause=cause), status, waits


@blueprint.after_request
def _keep_private(response: Response) -> Response:
    response.cache_control.no_store = True
    response.headers["Referrer-Policy"] = "no-referrer"
    response.headers["X-Robots-Tag"] = "noindex, nofollow"
    return response
