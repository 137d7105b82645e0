"""Signing in. A browser signs in with a token, and revoking the token signs it out."""

import re

from flask import Blueprint, Flask, Request, g, redirect, request, session, url_for
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface
from flask_wtf.csrf import generate_csrf, validate_csrf
from werkzeug.exceptions import BadRequest, Unauthorized
from wtforms import ValidationError

from records.errors import InvalidError
from records.network import changes, sign_ins
from server.dispatch.form import Form
from server.dispatch.pages import GET_AND_POST, Reply, done, render
from server.dispatch.previewed_file import MAX_FORM_BYTES
from server.web import access, parsing
from server.web.context import current_bank

blueprint = Blueprint("sign_in", __name__)

_HOME = "/dispatch"
_OUR_PAGE = re.compile(r"/dispatch([/?][!-~]*)?")


def install(app: Flask) -> None:
    installation = app.extensions["bank"].installation
    app.secret_key = installation.cookie_key
    app.session_interface = _PagesOnly()
    app.jinja_env.globals["csrf_token"] = generate_csrf
    app.config.update(
        # Cookies ignore ports, so a demo beside a real food bank needs a name of its own.
        SESSION_COOKIE_NAME=f"fairstop-{installation.id}",
        SESSION_COOKIE_PATH=_HOME,
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=app.extensions["settings"].is_https,
        PERMANENT_SESSION_LIFETIME=sign_ins.LIFETIME,
        # Or a page that refreshes itself could put back a cookie that signing out just cleared.
        SESSION_REFRESH_EACH_REQUEST=False,
        WTF_CSRF_TIME_LIMIT=None,
    )


class _PagesOnly(SecureCookieSessionInterface):
    """The API has no cookies, and its requests should not pay for looking."""

    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        return super().open_session(app, request) if request.path.startswith(_HOME) else None


def guard() -> Reply | None:
    """Runs before every page."""
    if request.endpoint != "dispatch.sign_in.show":
        with current_bank().read() as db:
            found = sign_ins.caller(db, session.get("secret", ""))
        if found is None or found.driver:
            wanted = request.full_path.rstrip("?") if request.method == "GET" else _HOME
            back = None if wanted == _HOME else wanted
            return redirect(url_for("dispatch.sign_in.show", next=back), 303)
        g.caller = found
        changes.author.set(found.token_id)
        request.max_content_length = request.max_form_memory_size = MAX_FORM_BYTES
        parsing.read_path(request.view_args or {})
    if request.method == "POST":
        try:
            validate_csrf(request.form.get("csrf_token"))
        except ValidationError:
            raise BadRequest(
                "Nothing was changed, because the form did not come from a current Fairstop page. "
                "Go back, reload the page and try again. Cookies must be allowed."
            ) from None
    return None


@blueprint.route("/sign-in", methods=GET_AND_POST)
def show() -> Reply:
    form = Form()
    if form.submitted:
        with form.attempt():
            # A whole sign-in link does as well as the token in it.
            _admit(form.text("token").rpartition("#token=")[2])
            wanted = request.args.get("next", "")
            return redirect(wanted if _OUR_PAGE.fullmatch(wanted) else _HOME, 303)
    return render("sign_in", form)


@blueprint.post("/sign-out")
def leave() -> Reply:
    with current_bank().write() as db:
        sign_ins.end(db, session["secret"])
    session.clear()
    return done("You are signed out.", ".show")


def _admit(secret: str) -> None:
    try:
        found = access.authenticate(secret)
    except Unauthorized as error:
        raise InvalidError.at("token", error.description or "") from None
    if found.driver:
        raise InvalidError.at("token", "This token is for a driver's phone. Use a dispatcher's.")
    session.clear()
    with current_bank().write() as db:
        session["secret"] = sign_ins.begin(db, secret)
    session.permanent = True
