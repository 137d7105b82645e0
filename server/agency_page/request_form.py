"""The form for one visit: what was typed, what is wrong with it, and what looks unusual."""

from collections.abc import Mapping

from records.asking import answers, own_page, typed_amounts
from records.food_bank import FoodBank
from records.network import agencies
from records.network.agencies import Agency
from server.web.parsing import read_day


class RequestForm:
    def __init__(self, fields: Mapping[str, str]) -> None:
        self._fields = fields
        self.route_id, self.date = fields.get("route", ""), read_day(fields.get("date", ""))
        self.typed: dict[str, str] = {}
        self.faults: dict[str, str] = {}
        self.unusual: dict[str, float] = {}
        self._is_vouched_for = True

    def send(self, bank: FoodBank, agency_id: str) -> bool:
        """False if the agency has to look at its figures again, and nothing was stored."""
        with bank.snapshot() as db:
            answers.check_is_open(db, agency_id, self.route_id, self.date, bank.today())
            agency = agencies.get(db, agency_id)
        requests = self._read(agency, bank.unit)
        if self.faults or not self._is_vouched_for:
            return False
        with bank.edit() as db:
            answers.state(db, self.route_id, self.date, agency_id, requests)
        return True

    def _read(self, agency: Agency, unit: str) -> dict[str | None, float]:
        """An unusual figure is taken when it comes back unchanged after being questioned."""
        requests: dict[str | None, float] = {}
        for category, usual in agency.believed.items():
            if (typed := self._fields.get(f"amount.{category}")) is None:
                continue
            self.typed[category] = typed
            try:
                amount = requests[category] = typed_amounts.read(typed, unit)
            except ValueError as error:
                self.faults[category] = str(error)
                continue
            if own_page.is_unusual(amount, usual):
                self.unusual[category] = amount
                self._is_vouched_for &= self._fields.get(f"questioned.{category}") == str(amount)
        return requests
