"""What every view needs from the running app."""

from flask import current_app, request

from records.food_bank import FoodBank
from server.settings import Settings


def current_bank() -> FoodBank:
    bank: FoodBank = current_app.extensions["bank"]
    return bank


def current_settings() -> Settings:
    settings: Settings = current_app.extensions["settings"]
    return settings


def site_address() -> str:
    return current_settings().public_url or request.host_url.rstrip("/")


def sign_in_link(secret: str, *, for_driver: bool) -> str:
    """The secret rides in the fragment, which browsers never send, so no log can hold it."""
    return f"{site_address()}{'/driver' if for_driver else '/dispatch/sign-in'}#token={secret}"
