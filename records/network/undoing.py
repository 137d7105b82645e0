"""Undoing edits, field by field, without losing what was done to the same records since."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Literal, TypeAlias

from sqlalchemy import Connection, delete

from records.errors import ConflictError
from records.network import agencies, deletion, edits, estimates, plans, routes, terms
from records.network.edits import Edit, State
from records.storage import schema
from records.storage.register import AGENCIES, DONORS, DRIVERS, ROUTES, Register

Choice: TypeAlias = Literal["keep", "discard"]

# Routes go first, since that frees the rest.
_REGISTERS = (ROUTES, AGENCIES, DONORS, DRIVERS)
# Fields that make sense only together are undone together, or not at all.
_TOGETHER = [{"stops", "donors", "pickup_after"}, {"latitude", "longitude"}]
_WORDS = {
    "demand": "estimate",
    "driver_id": "driver",
    "truck_id": "truck",
    "pickup_after": "donors' places",
    "typical_supply": "typical load",
    "stop_minutes": "minutes at the stop",
    "archived": "archiving",
    "pinned": "pin",
    "merged_into": "merged into another",
}


class LaterEditsError(ConflictError):
    """Undoing would lose what was done since, and nobody has chosen what is to become of that."""

    IN_MESSAGE = 20

    def __init__(self, edits: Sequence[str]) -> None:
        self.edits = tuple(edits)
        more = len(edits) - self.IN_MESSAGE
        shown = [*edits[: self.IN_MESSAGE], *[f"And {more:,} more."] * (more > 0)]
        super().__init__(
            f"Nothing was undone, because of what has happened since. {' '.join(shown)} "
            "Choose whether to keep or to discard later edits."
        )


def undo(db: Connection, made: Sequence[Edit], later_edits: Choice | None = None) -> list[str]:
    """Returns a sentence for each thing that stays. Call it inside `FoodBank.edit`.

    What is in use stays even if later edits are discarded.
    """
    kept: list[str] = []
    for register in _REGISTERS:
        theirs = {edit["id"]: edit for edit in made if edit["noun"] == register.noun}
        now = edits.states(db, register, theirs)
        pairs = [(theirs[key], state) for key, state in now.items()]
        added = [(edit, state) for edit, state in pairs if edit["before"] is None]
        on_routes = deletion.routes_with(db, register) if pairs else {}
        for edit, state in pairs:
            visiting = on_routes.get(edit["id"], [])
            kept += _put_back(db, register, edit, state, visiting, later_edits == "discard")
        kept += _take_away(db, register, added, later_edits == "discard")
    if kept and later_edits is None:
        raise LaterEditsError(kept)
    return kept


def left_of(db: Connection, made: Sequence[Edit]) -> list[Edit]:
    """After an undo, the edits of which something still stands."""
    left = []
    for register in _REGISTERS:
        theirs = {edit["id"]: edit for edit in made if edit["noun"] == register.noun}
        now = edits.states(db, register, theirs)
        for key, edit in theirs.items():
            before, after = edit["before"], edit["after"]
            if key in now and (
                before is None or _differing(before, after) - _differing(after, now[key])
            ):
                left.append(edit)
    return left


def _take_away(
    db: Connection, register: Register, added: Sequence[tuple[Edit, State]], discard: bool
) -> list[str]:
    if not added:
        return []
    since = min(datetime.fromisoformat(edit["during"][0]) for edit, _ in added)
    uses = deletion.uses(db, register, [edit["id"] for edit, _ in added], since)
    kept, unwanted = [], []
    for edit, now in added:
        edited = _differing(edit["after"], now) - {"archived"}
        if use := uses.get(edit["id"]):
            kept.append(f"{_subject(register, now)} {use}, so it cannot be removed.")
        elif edited and not discard:
            kept.append(_was_edited(register, now, edited))
        else:
            unwanted.append(edit["id"])
    deletion.remove(db, register, unwanted)
    return kept


def _put_back(
    db: Connection, register: Register, edit: Edit, now: State, visiting: list[str], discard: bool
) -> Iterator[str]:
    if (before := edit["before"]) is None:
        return
    fields = _differing(before, edit["after"]) & now.keys()
    fields.update(*(group for group in _TOGETHER if group & fields))
    clashing = fields & _differing(edit["after"], now) & _differing(before, now)
    if clashing and not discard:
        yield _was_edited(register, now, clashing)
        fields -= clashing.union(*(group for group in _TOGETHER if group & clashing))
    values = {name: before[name] for name in fields}
    if obstacle := _obstacle(db, register, now | values, visiting):
        yield f"{_subject(register, now)} {obstacle}, so it cannot be put back."
    elif values:
        _write(db, register, edit, values)


def _obstacle(db: Connection, register: Register, state: State, visiting: list[str]) -> str | None:
    if register is not ROUTES:
        is_unfit = state["archived"] or state.get("demand") == {}
        return deletion.on_routes(visiting) if visiting and is_unfit else None
    driver = [state["driver_id"]] if state["driver_id"] else []
    for other, keys in [(AGENCIES, state["stops"]), (DONORS, state["donors"]), (DRIVERS, driver)]:
        rows = other.some(db, keys)
        usable = {row.id for row in rows if state["archived"] or not row.archived}
        if gone := [key for key in keys if key not in usable]:
            return f"had the {other.noun} '{gone[0]}', which is no longer in use"
    if lacking := agencies.without_estimate(db, state["stops"]):
        return f"had {min(lacking.values())}, which needs an estimate"
    return None


def _write(db: Connection, register: Register, edit: Edit, values: State) -> None:
    """The edit's own rows leave the record's log, so that past days are as they were too."""
    key, (began, ended) = edit["id"], map(datetime.fromisoformat, edit["during"])
    register.change(db, key, **{name: value for name, value in values.items() if name != "stops"})
    if register is ROUTES:
        if "stops" in values:
            routes.store_stops(db, key, values["stops"])
            plans.check_categories(db, [key], "stops")
        log = schema.route_terms.c
        if values.keys() & log.keys():
            db.execute(
                delete(log.since.table).where(log.route_id == key, log.since.between(began, ended))
            )
        terms.note(db, key)
        plans.mark_changed(db, [key])
    elif register is AGENCIES and values.keys() & {"demand", "pinned"}:
        log = schema.estimates.c
        own = log.agency_id == key, log.entered_at.between(began, ended)
        db.execute(delete(schema.estimates).where(*own))
        agency, entered = agencies.by_id(db, [key])[key], estimates.of_agencies(db, [key])
        if [each[1:] for each in entered.get(key, [])[-1:]] != [(agency.demand, agency.pinned)]:
            estimates.note(db, key, agency.demand, pinned=agency.pinned)
        plans.mark_changed(db, plans.visiting(db, [key]))
    elif register is DONORS and "donation" in values:
        plans.mark_changed(db, plans.counting_on(db, [key]))


def _differing(one: State, other: State) -> set[str]:
    return {name for name in one.keys() & other.keys() if one[name] != other[name]}


def _subject(register: Register, state: State) -> str:
    return f'The {register.noun} "{state["name"]}"'


def _was_edited(register: Register, state: State, fields: set[str]) -> str:
    words = sorted(_WORDS.get(name, name.replace("_", " ")) for name in fields)
    return f"{_subject(register, state)} was edited since: {', '.join(words)}."
