"""Stated requests: what agencies say, ahead of one run, that they will ask for."""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any, NamedTuple, TypeAlias

from sqlalchemy import Connection, delete, insert, select

from policy_tables import Demand
from records.storage import schema

_stated = schema.stated_requests.c


class Stated(NamedTuple):
    amount: float
    counted: Mapping[str, Any]  # the distribution that the run is planned with, as it is stored

    @property
    def demand(self) -> Demand:
        return Demand.from_dict(self.counted)


StatedDemands: TypeAlias = Mapping[str, Mapping[str, Stated]]  # by category, then by agency


def get(db: Connection, route_id: str, day: date) -> StatedDemands:
    return of_runs(db, [route_id], day, day).get((route_id, day), {})


def of_runs(
    db: Connection, route_ids: Collection[str], first: date, last: date
) -> dict[tuple[str, date], StatedDemands]:
    """By route and date. An agency may have closed or left the route since it answered."""
    query = select(schema.stated_requests).where(
        _stated.route_id.in_(route_ids), _stated.date.between(first, last)
    )
    found: dict[tuple[str, date], dict[str, dict[str, Stated]]] = {}
    for row in db.execute(query.order_by(*schema.stated_requests.primary_key)):
        by_category = found.setdefault((row.route_id, row.date), {})
        by_category.setdefault(row.category, {})[row.agency_id] = Stated(row.amount, row.counted)
    return dict(found)


def amounts(stated: StatedDemands, stops: Collection[str]) -> dict[str, dict[str, float]]:
    """The figures that these stops gave, by category and then by agency."""
    found = {
        category: {agency: each.amount for agency, each in by_agency.items() if agency in stops}
        for category, by_agency in stated.items()
    }
    return {category: by_agency for category, by_agency in found.items() if by_agency}


def put(
    db: Connection,
    route_id: str,
    day: date,
    agency_id: str,
    category: str,
    *,
    amount: float,
    usual: Demand,
    counted: Demand,
) -> None:
    remove(db, route_id, day, agency_id, category)
    key = {"route_id": route_id, "date": day, "agency_id": agency_id, "category": category}
    figures = {"amount": amount, "usual": usual.mean, "counted": counted.to_dict()}
    db.execute(insert(schema.stated_requests), key | figures)


def remove(db: Connection, route_id: str, day: date, agency_id: str, category: str) -> None:
    of_run = delete(schema.stated_requests).where(_stated.route_id == route_id, _stated.date == day)
    db.execute(of_run.where(_stated.agency_id == agency_id, _stated.category == category))
