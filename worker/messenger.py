"""Sending a message through Apprise, by e-mail, text or anything else that it knows."""

import logging
import re
from typing import Any, TypeAlias

import apprise
from apprise.plugins import N_MGR, url_to_dict

from records.network.agencies import Agency
from records.reminders.outbox import SendingError
from records.reminders.wording import Message

Service: TypeAlias = dict[str, Any]  # one URL, as Apprise has parsed it

_EMAIL = re.compile(r"[\w.+'-]+@[a-z0-9-]+(\.[a-z0-9-]+)*", re.ASCII | re.IGNORECASE)
_PHONE = re.compile(r"\+?[0-9 ().-]{7,20}")


class Messenger:
    """`urls` are Apprise's, with spaces between. Their own recipients are the dispatchers."""

    def __init__(self, urls: str) -> None:
        self._services: list[Service | None] = list(map(url_to_dict, urls.split()))

    def can_reach(self, agency: Agency) -> bool:
        """With a URL that cannot be read, every agency with an address is tried, and that shows."""
        is_broken = not all(self._services)
        return bool(self._way_to(agency) or (is_broken and (agency.email or agency.phone)))

    def to_dispatchers(self, message: Message) -> None:
        _send(self._services, message)

    def to_agency(self, agency: Agency, message: Message) -> None:
        """To its one address, and to none of the URL's own recipients: it holds a private link."""
        service, address, form = self._way_to(agency) or (None, "", None)
        if form and not form.fullmatch(address):
            raise SendingError(f"'{address}' is not one address. Correct it on the agency's page.")
        _send([service and {**service, "targets": [address], "cc": None, "bcc": None}], message)

    def _way_to(self, agency: Agency) -> tuple[Service, str, re.Pattern[str]] | None:
        """E-mail if possible, and else a text. A chat room is no place for a private link."""
        ways = ("target_email", agency.email, _EMAIL), ("target_phone", agency.phone, _PHONE)
        for kind, address, form in ways:
            for service in filter(None, self._services):
                takes = N_MGR[service["schema"]].template_tokens
                if address and kind in takes and not any("channel" in each for each in takes):
                    return service, address.strip(), form
        return None


def _send(services: list[Service | None], message: Message) -> None:
    sender = apprise.Apprise(asset=apprise.AppriseAsset(app_id="Fairstop"))
    for service in services:
        if not (service and sender.add({**service, "format": "text"})):
            raise SendingError("Apprise cannot use FAIRSTOP_NOTIFY_URL. The worker's log says why.")
    # A line break in a title would start another header.
    title = " ".join(message.title.split())
    result = sender.notify(body=message.body, title=title, body_format="text")
    if not result:
        logged = (entry.message for entry in result.logs() if _is_warning(entry.level))
        raise SendingError(next(logged, "The message was refused."))


def _is_warning(level: str) -> bool:
    return logging.getLevelNamesMapping().get(level, 0) >= logging.WARNING
