"""A client for the API, and made-up records to send through it."""

import itertools
import time

import httpx
from sqlalchemy import select

from records.network import tokens
from records.storage import schema

ADMIN_TOKEN = "a-token-for-tests-only"
DAY = "2026-03-10"

_event_numbers = itertools.count(1)


def admit_admin(bank):
    with bank.edit() as db:
        tokens.ensure_admin(db, ADMIN_TOKEN)


def everything(bank):
    """Every stored row, to compare before and after."""
    with bank.read() as db:
        tables = schema.metadata.sorted_tables
        return [db.execute(select(table).order_by(*table.primary_key)).all() for table in tables]


def gamma(mean, sd):
    return {"kind": "gamma", "mean": mean, "sd": sd}


def fixed(amount):
    return gamma(amount, 0)


def either(*values):
    return {"kind": "discrete", "values": values, "probabilities": [1 / len(values)] * len(values)}


def event(kind, **fields):
    return {"id": f"e{next(_event_numbers)}", "at": f"{DAY}T09:00:00-05:00", "kind": kind, **fields}


def pickup(amount, **fields):
    return event("pickup", amount=amount, **fields)


def delivery(agency, demand, amount, **fields):
    return event("delivery", agency=agency, demand=demand, amount=amount, **fields)


def eventually(check, seconds=90):
    """Poll until `check` gives something true, and return that."""
    deadline = time.monotonic() + seconds
    while not (found := check()):
        assert time.monotonic() < deadline, f"{check} never came true"
        time.sleep(0.05)
    return found


class Api(httpx.Client):
    def __init__(self, url, token=ADMIN_TOKEN, transport=None):
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        # There is no TLS here, and loading certificates is most of what a client costs to make.
        super().__init__(
            base_url=url,
            headers=headers,
            transport=transport,
            timeout=60,
            trust_env=False,
            verify=False,
        )
        self.transport = transport

    @classmethod
    def in_process(cls, app):
        return cls("http://localhost", transport=httpx.WSGITransport(app))

    def with_token(self, token):
        return Api(self.base_url, token, self.transport)

    def ok(self, method, path, body=None, **params):
        response = self.request(method, path, json=body, params=params or None)
        assert response.is_success, response.text
        return response.json() if response.content else None

    def add_agency(self, agency_id, demand, **fields):
        by_category = {"food": demand} if "kind" in demand else demand
        body = {"name": agency_id.title(), "demand": by_category, **fields}
        return self.ok("PUT", f"/agency/{agency_id}", body)

    def add_route(self, route_id, stops, **fields):
        """`stops` is a list of agency ids, or a dict of new agencies' demands."""
        if isinstance(stops, dict):
            for agency_id, demand in stops.items():
                self.add_agency(agency_id, demand)
        body = {"name": route_id.title(), "stops": list(stops), **fields}
        return self.ok("PUT", f"/route/{route_id}", body)

    def add_driver(self, driver_id):
        """Returns the new token of their phone: its `id`, `token` and `link`."""
        self.ok("PUT", f"/driver/{driver_id}", {"name": driver_id.title()})
        return self.ok("POST", "/token", {"role": "driver", "driver": driver_id})

    def allocate(self, route_id, agency, demand, **state):
        question = {"agency": agency, "demand": demand, **state}
        return self.ok("POST", f"/route/{route_id}/allocate", question)

    def record(self, route_id, *events, day=DAY):
        """Returns the status of each event."""
        reply = self.ok("POST", f"/route/{route_id}/run/{day}/events", {"events": events})
        return [result["status"] for result in reply["results"]]

    def run(self, route_id, day=DAY):
        return self.ok("GET", f"/route/{route_id}/run/{day}")

    def wait_for(self, job_id):
        """The job, once it has ended."""

        def ended():
            job = self.ok("GET", f"/job/{job_id}")
            return job["status"] in ("done", "failed") and job

        return eventually(ended)
