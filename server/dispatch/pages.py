"""What the views share: rendering, moving on after a change, and long lists."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from math import ceil
from typing import Any, Generic, TypeAlias, TypeVar
from urllib.parse import urlencode

from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from sqlalchemy import Connection

from api_spec.fields import SLUG
from records.network import names, sites
from records.storage import jobs
from records.storage.jobs import Job
from records.storage.register import AGENCIES, DONORS, Register
from server.dispatch.form import Form
from server.web.context import current_bank
from server.web.parsing import read_day

T = TypeVar("T")
Reply: TypeAlias = ResponseReturnValue

GET_AND_POST = ["GET", "POST"]
PAGE_SIZE = 50


def render(template: str, form: Form | None = None, *, status: int = 200, **values: Any) -> Reply:
    bank = current_bank()
    page = render_template(
        f"dispatch/{template}.html", form=form, unit=bank.unit, today=bank.today(), **values
    )
    return page, form.status if form else status


def done(message: str, endpoint: str, **arguments: Any) -> Reply:
    """Say what was changed on the next page, which is safe to reload."""
    flash(message)
    return redirect(url_for(endpoint, **arguments), 303)


def with_query(**changes: object) -> str:
    return f"{request.path}?{urlencode({**request.args, **changes})}"


def chosen_day() -> date:
    """The date in the query, or else today."""
    return read_day(request.args["date"]) if request.args.get("date") else current_bank().today()


def followed_job(db: Connection) -> Job | None:
    """The job that the query names, whose progress the page shows."""
    job_id = request.args.get("job", "")
    return jobs.find(db, job_id) if SLUG.fullmatch(job_id) else None


@dataclass(frozen=True)
class Listing(Generic[T]):
    """The page of a list that the query's `search` and `page` ask for."""

    rows: Sequence[T]
    search: str
    total: int
    number: int
    last: int

    @classmethod
    def of(cls, rows: Iterable[T], name_of: Callable[[T], str]) -> "Listing[T]":
        search = request.args.get("search", "").strip()
        found = [row for row in rows if search.casefold() in name_of(row).casefold()]
        last = ceil(len(found) / PAGE_SIZE) or 1
        number = min(max(request.args.get("page", 1, type=int), 1), last)
        return cls(found[(number - 1) * PAGE_SIZE :][:PAGE_SIZE], search, len(found), number, last)

    def link(self, number: int) -> str:
        return with_query(page=number)


def listing_of(db: Connection, register: Register) -> Listing[str]:
    """A page of ids, in order of name. A search also finds a site by its town or address."""
    known = names.in_use(db, register)
    if register in (AGENCIES, DONORS) and request.args.get("search"):
        places = sites.in_use(db, register)
        for key in known.keys() & places.keys():
            known[key] += f"\n{places[key].town}\n{places[key].address}"
    return Listing.of(known, known.__getitem__)
