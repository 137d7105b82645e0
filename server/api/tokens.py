"""Tokens."""

from typing import Any

from api_spec import tokens as schemas
from api_spec.common import page_of
from records.network import tokens
from server.api.blueprint import Blueprint, page
from server.web.context import current_bank, sign_in_link

blueprint = Blueprint("tokens", "One secret for each phone, browser or program.")


@blueprint.post("/token")
@blueprint.arguments(schemas.Token)
@blueprint.response(201, schemas.NewToken)
def issue_token(body: dict[str, Any]) -> object:
    """Make a token"""
    with current_bank().edit() as db:
        label = body.get("label", body["role"])
        token, secret = tokens.issue(db, label=label, driver=body.get("driver"))
    link = sign_in_link(secret, for_driver=bool(token.driver))
    return vars(token) | {"role": token.role, "token": secret, "link": link}


@blueprint.get("/token")
@blueprint.arguments(schemas.TokenQuery, location="query")
@blueprint.response(200, page_of(schemas.Token))
def list_tokens(query: dict[str, Any]) -> object:
    """List the tokens in force"""
    with current_bank().read() as db:
        return page(tokens.listing(db, **query), query)


@blueprint.delete("/token/<token_id>")
@blueprint.response(204)
def revoke_token(token_id: str) -> None:
    """Revoke a token

    Events that it recorded keep their driver. The last dispatcher token is refused with 409.
    """
    with current_bank().edit() as db:
        tokens.revoke(db, token_id)
