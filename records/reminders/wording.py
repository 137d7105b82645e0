"""What reminders say. They are short, since one may go as a text message."""

from datetime import date
from typing import NamedTuple

from records.food_bank import FoodBank
from records.languages import ENGLISH, _, local_date, speaking
from records.network import depot, links
from records.network.agencies import Agency
from records.storage.register import ROUTES


class Message(NamedTuple):
    title: str
    body: str


def visit(bank: FoodBank, agency: Agency, day: date, site: str) -> Message:
    """Each call makes a short-lived link of its own."""
    with bank.write() as db:
        link, sender = links.address(site, links.issue_brief(db, agency.id)), depot.get(db).name
    link += f"?lang={agency.language}" if agency.language else ""
    with speaking(agency.language or ENGLISH):
        facts = {"date": local_date(day), "food_bank": sender or _("Your food bank")}
        lines = [
            _("%(food_bank)s comes to %(agency)s on %(date)s.", agency=agency.name, **facts),
            _("Tell us what you need, or that you are closed:") + f"\n{link}",
            _("To stop these reminders:") + f"\n{link}#reminders",
        ]
        return Message(_("%(food_bank)s comes on %(date)s", **facts), "\n\n".join(lines))


def not_started(bank: FoodBank, route_id: str, day: date) -> Message:
    with bank.read() as db:
        name = ROUTES.get(db, route_id, archived_too=True).name
    body = (
        f"{name} is due today, and Fairstop has heard nothing from it. "
        "The phone may have no signal, or the driver may be working from paper."
    )
    return Message(f"{name} has not started", body + _link(bank, f"/route/{route_id}/run/{day}"))


def night_failed(bank: FoodBank, cause: str | None) -> Message:
    body = f"Fairstop could not prepare every route last night.\n\n{(cause or '')[:500]}"
    return Message("Last night's work failed", body + _link(bank, ""))


def _link(bank: FoodBank, page: str) -> str:
    return f"\n\n{bank.public_url}/dispatch{page}" if bank.public_url else ""
