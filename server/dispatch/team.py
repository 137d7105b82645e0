"""Sign-ins for fellow dispatchers."""

from flask import Blueprint

from records.network import tokens
from server.dispatch.form import Form
from server.dispatch.invitation import invite
from server.dispatch.pages import GET_AND_POST, Listing, Reply, done, render
from server.web.access import caller
from server.web.context import current_bank

blueprint = Blueprint("team", __name__)


@blueprint.route("/team", methods=GET_AND_POST)
def index() -> Reply:
    form, invitation = Form(), None
    if form.submitted:
        with form.attempt():
            form.has("label", required=True)
            invitation = invite(form.text("label"))
    with current_bank().read() as db:
        team = [token for token in tokens.listing(db) if token.driver is None]
    team.sort(key=lambda token: token.created_at)
    listing = Listing.of(team, lambda token: token.label)
    return render("team", form, listing=listing, invitation=invitation, own=caller().token_id)


@blueprint.post("/team/<token_id>/revoke")
def revoke(token_id: str) -> Reply:
    with current_bank().edit() as db:
        tokens.revoke(db, token_id)
    return done("That sign-in no longer works.", ".index")
