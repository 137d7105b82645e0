"""Which header is which column, by its words and by what stands below it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from records.errors import Fault
from records.limits import MAX_STOPS
from records.sheets import measures
from records.sheets.cells import quoted
from records.sheets.columns import AGENCY, AGENCY_ID, AMOUNTS, COLUMNS, Column, Kind
from records.sheets.dates import is_date
from records.sheets.glimpse import Glimpse
from records.sheets.known import Known
from records.sheets.people import words_without_people
from records.sheets.schedules import is_weekday

_NAMING = {("agencies", "name"), ("routes", "stops"), ("history", "agency")}
_NO_NAME = re.compile(r"(?i)yes|no|true|false|[xyn]|\d\d?(:\d\d)+ ?([ap]m)?|\d\d? ?[ap]m")
_STREET = re.compile(r"\d+\w? \w+ \w")
_BY_POST = "mail|mailing|billing"
# Ranks beyond those of any header's own words.
_BY_CONTENT, _LAST_RESORT = 50, 100


@dataclass
class Recognition:
    """Each column in turn takes the free header that fits it best."""

    kind: Kind
    known: Known
    row: int
    title: str
    free: list[Glimpse]
    settled: Mapping[str, Glimpse | None]
    """The columns that the user mapped, or left unread."""
    found: dict[str, Glimpse] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def recognise(self, *, counting_people: bool) -> None:
        for column in COLUMNS[self.kind]:
            if column.name not in self.settled:
                self._take(column, self._candidates(column, counting_people))
        if self.kind == "routes":
            self._check_route_ids()
            self._look_for_days()
        if self.kind == "agencies":
            self._check_name()
            if self._is_open("address"):
                self._look_for_street()
            if "address" in self.found:
                self._complete_street(self.found["address"])

    def column(self, name: str) -> Glimpse | None:
        return self.found.get(name) or self.settled.get(name)

    def ask(self, name: str, detail: str) -> None:
        self.faults.append(Fault(name, detail, self.row))

    def give_up(self, *names: str) -> None:
        """Leave these columns unread after all, with any doubt about them."""
        self.free += [self.found.pop(name) for name in names if name in self.found]
        self.faults = [fault for fault in self.faults if fault.field not in names]

    def _is_open(self, name: str) -> bool:
        return name not in self.found and name not in self.settled

    def _assign(self, name: str, glimpse: Glimpse) -> None:
        self.found[name] = glimpse
        self.free.remove(glimpse)

    def _candidates(self, column: Column, counting_people: bool) -> list[tuple[int, Glimpse]]:
        if counting_people and column.name in AMOUNTS[self.kind]:
            ranks = [(column.rank(words_without_people(each.written)), each) for each in self.free]
            if people := [(rank, each) for rank, each in ranks if rank is not None]:
                return people
        ranks = [(self._rank(column, each), each) for each in self.free]
        return [(rank, each) for rank, each in ranks if rank is not None]

    def _rank(self, column: Column, glimpse: Glimpse) -> int | None:
        rank, agencies = column.rank(glimpse.words), self.known.agencies
        if (self.kind, column.name) in _NAMING:
            return self._rank_as_name(rank, glimpse)
        if rank is None:
            return None
        if column.name == "name" and glimpse.words == "name" and glimpse.holds_names_from(agencies):
            return _LAST_RESORT  # it names the stops, if anything else can name the route
        is_amount = column.name in AMOUNTS[self.kind]
        if _is_belied(column.name, glimpse) or (is_amount and measures.is_per_item(glimpse)):
            return None
        return rank

    def _rank_as_name(self, rank: int | None, glimpse: Glimpse) -> int | None:
        """A number never beats the name beside it, whatever their headers say."""
        has_names = self.kind != "agencies" and glimpse.holds_names_from(self.known.agencies)
        if rank is None:
            # Where agencies are called 1, 2 and 3, amounts can pass for their names.
            return _BY_CONTENT if has_names and not glimpse.holds_whole_numbers() else None
        if re.fullmatch(f"{AGENCY_ID}|(fairstop )?id", glimpse.words):
            return _LAST_RESORT + (glimpse.words == "id") * _BY_CONTENT
        is_a_place = glimpse.words == "location" and not has_names
        return rank + _LAST_RESORT if glimpse.holds_whole_numbers() or is_a_place else rank

    def _take(self, column: Column, candidates: Sequence[tuple[int, Glimpse]]) -> None:
        if not candidates:
            return
        least = min(rank for rank, _ in candidates)
        best = [each for rank, each in candidates if rank == least]
        if column.name in AMOUNTS[self.kind]:
            everyone = [each for _, each in candidates]
            best, remark = measures.choose(best, everyone, self.known.unit)
            self.warnings += filter(None, [remark])
        if len(best) == 1 or column.descriptive:
            self._assign(column.name, best[0])
        else:
            rivals = " and ".join(quoted(each.header) for each in best)
            self.ask(column.name, f'{rivals} could each be "{column.meaning}". Map the one to use.')

    def _check_name(self) -> None:
        """In a list of contacts, a plain "Name" is the person's."""
        if (name := self.found.get("name")) and name.words == "name":
            self.warnings += [
                f"{quoted(name.header)} is read, and not {quoted(each.header)}. If that has the "
                'agencies\' names, map it to "name".'
                for each in self.free
                if re.fullmatch(AGENCY, each.words) and not each.holds_whole_numbers()
            ]

    def _check_route_ids(self) -> None:
        """A plain "ID" that changes within a route is the stop's, not the route's."""
        ids, names = self.found.get("id"), self.column("name")
        if not (ids and names) or ids.says("route|fairstop"):
            return
        pairs = {pair for pair in zip(names.cells, ids.cells, strict=True) if pair[1] != ""}
        if len({name for name, _ in pairs} - {""}) < len(pairs):
            self.give_up("id")
            if self._is_open("agency_id"):
                self._assign("agency_id", ids)

    def _look_for_days(self) -> None:
        """Days under another header may be the route's, or only when its agencies are open."""
        if not self._is_open("schedule"):
            return
        if (weeks := self.found.get("weeks")) and _holds_days(weeks):
            self.found["schedule"] = self.found.pop("weeks")
            return
        self.warnings += [
            f"{quoted(each.header)} is not read as the days on which a route runs. If it has "
            'those, map it to "schedule".'
            for each in [*self.free, *filter(None, [self.found.get("days")])]
            if _holds_days(each) and not each.says("donor")
        ]

    def _complete_street(self, street: Glimpse) -> None:
        """From a bare "Number" beside streets that have none, and from a repeated header."""
        lacks_number = street.values and not any(each[0].isdigit() for each in street.values)
        for glimpse in list(self.free):
            names: tuple[str, ...] = ()
            if glimpse.written == street.written:
                names = ("suite", "building")
            elif lacks_number and street.says("street") and glimpse.written.casefold() == "number":
                names = ("house",)
            if name := next(filter(self._is_open, names), None):
                self._assign(name, glimpse)
        # The town and ZIP of a mailing address say nothing of where another street is.
        if not street.says(_BY_POST) and any(e.says(f"({_BY_POST}) addr\\w*") for e in self.free):
            parts = [name for name in ("city", "state", "zip") if name in self.found]
            self.give_up(*(name for name in parts if self.found[name].says(_BY_POST)))

    def _look_for_street(self) -> None:
        for glimpse in self.free:
            if glimpse.says(r"location|where|addr\w*") and glimpse.mostly(_STREET.match):
                self._assign("address", glimpse)
                return


def _holds_days(glimpse: Glimpse) -> bool:
    return glimpse.mostly(lambda text: any(map(is_weekday, re.findall(r"\w{3,}", text[:100]))))


def _is_belied(column: str, glimpse: Glimpse) -> bool:
    """Whether the values show that a header with two meanings has the other one."""
    has_figures = any(each[0].isdigit() for each in glimpse.values)
    match column, glimpse.words:
        case "position", "stop":
            return not glimpse.holds_whole_numbers()
        case "position", _ if glimpse.says(
            r"visit(ing)?|delivery|drop|driving|route|run|order \w+"
        ):
            return not glimpse.holds_whole_numbers() or glimpse.size > MAX_STOPS  # an order's id
        case "donors", _:
            return glimpse.mostly(_NO_NAME.fullmatch)
        case "agency_id", _:
            is_called_id = glimpse.says(r"id|code|number|no|num|ref\w*|key")
            return not (is_called_id or glimpse.holds_whole_numbers())
        case ("days", "open") | ("unit", _):
            return has_figures
        case "suite" | "building", "unit":
            return not has_figures
        case "weeks", _:
            return any(map(is_date, glimpse.values))
    return False
