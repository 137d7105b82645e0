"""A new token as a link and a QR code, and whether another device could use them."""

from dataclasses import dataclass
from ipaddress import ip_address
from urllib.parse import urlsplit

import segno
from marshmallow import ValidationError

from api_spec.fields import Name
from records.errors import InvalidError
from records.network import tokens
from server.web.context import current_bank, sign_in_link
from server.web.problems import faults_in


@dataclass(frozen=True)
class Invitation:
    label: str
    link: str

    @property
    def qr_code(self) -> str:
        return segno.make_qr(self.link, error="m").svg_data_uri(scale=6, light="white")

    @property
    def site(self) -> str:
        return urlsplit(self.link).netloc

    @property
    def is_secure(self) -> bool:
        return self.link.startswith("https:")

    @property
    def is_local(self) -> bool:
        """Whether the address means "this computer" to whichever device opens it."""
        host = urlsplit(self.link).hostname or ""
        try:
            address = ip_address(host)
        except ValueError:
            return host.rpartition(".")[2] == "localhost"
        return address.is_loopback or address.is_unspecified


def invite(label: str, *, driver: str | None = None) -> Invitation:
    try:
        Name().deserialize(label)
    except ValidationError as error:
        raise InvalidError(faults_in(error.messages, "label")) from None
    with current_bank().edit() as db:
        _, secret = tokens.issue(db, label=label, driver=driver)
    return Invitation(label, sign_in_link(secret, for_driver=bool(driver)))
