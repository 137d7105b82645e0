"""The stored agency that a row means, where it gives an id, a name or both."""

from records.sheets.cells import EMPTY, Cell, quoted, text_of
from records.sheets.columns import header_words
from records.sheets.likeness import are_alike
from records.sheets.names import Directory, name_in
from records.sheets.sheet import Sheet


class References:
    def __init__(self, sheet: Sheet, column: str, agencies: Directory) -> None:
        self._sheet, self._column, self._agencies = sheet, column, agencies
        self._unknown_ids: dict[str, str] = {}
        self.ids = sheet.column("agency_id")
        """The cells to pass to `find`. They are empty if the column holds some other id."""
        if "agency_id" in sheet.cells and not self._are_agencies_ids():
            self.ids = [""] * len(sheet)

    def find(self, name: Cell, given: Cell) -> str:
        """Raises ValueError for an agency that is unknown, and for an id and a name at odds."""
        found = self._find(name, given)
        return self._agencies.survivors.get(found, found)

    def _find(self, name: Cell, given: Cell) -> str:
        agencies = self._agencies
        if not text_of(given):
            return agencies.find(name)
        if not text_of(name):
            return agencies.with_id(given) or agencies.find(given)
        by_id = agencies.with_id(given)
        if by_id is None:
            return self._by_name(name_in(name), text_of(given))
        if by_id in agencies.all_named(name_in(name)):
            return by_id
        by_name, stored = agencies.lookup(name_in(name)), agencies.names[by_id]
        if by_name is None and (self._sheet.is_export or are_alike(name_in(name), stored)):
            self._sheet.warnings.append(f"{quoted(name)} is taken by its id as {quoted(stored)}.")
        elif agencies.survivors.get(by_name or "", by_name) != agencies.survivors.get(by_id, by_id):
            raise ValueError(
                f"The id {quoted(given)} is {quoted(stored)}, not {quoted(name)}. Correct one of "
                f'them. To go by names alone leave "agency_id" out, and to go by ids map '
                f'{quoted(self._sheet.header("agency_id"))} to "{self._column}".'
            )
        return by_id

    def read(self) -> list[str | None]:
        """The agency of each row."""
        sheet = self._sheet
        if "agency_id" not in sheet.cells:
            return sheet.read(self._column, self._agencies.find, needed=True)

        def agency(cells: tuple[Cell, Cell]) -> str:
            if cells == ("", ""):
                raise ValueError(EMPTY)
            return self.find(*cells)

        pairs = list(zip(sheet.cells[self._column], self.ids, strict=True))
        return sheet.read_each(self._column, pairs, agency)

    def _by_name(self, name: str, given: str) -> str:
        found = self._agencies.find(name)
        if not self._unknown_ids:
            header = quoted(self._sheet.header("agency_id"))
            self._sheet.warnings.append(
                f"Some ids in {header}, such as {quoted(given)}, are not Fairstop's. "
                "Those agencies were found by name."
            )
        if (other := self._unknown_ids.setdefault(found, given)) != given:
            raise ValueError(
                f"{quoted(name)} has both the ids {quoted(other)} and {quoted(given)}, and one "
                "agency of that name is stored. Correct the id, or add the other agency first."
            )
        return found

    def _are_agencies_ids(self) -> bool:
        """A plain "ID" may as well number the rows, so most of it must agree with the names."""
        sheet, agencies = self._sheet, self._agencies
        header = sheet.header("agency_id")
        if header_words(header) not in ("id", "code") or "agency_id" in sheet.options.columns:
            return True
        ids_by_name: dict[str, Cell] = {}
        for name, given in zip(sheet.cells[self._column], self.ids, strict=True):
            if "" not in (name, given) and ids_by_name.setdefault(str(name), given) != given:
                return False
        agreeing = [
            agencies.with_id(text_of(given)[:100] or "-") in agencies.all_named(text_of(name))
            for name, given in ids_by_name.items()
        ]
        if 2 * sum(agreeing) <= len(agreeing):
            sheet.warnings.append(f"{quoted(header)} does not match the names, so it is not read.")
            return False
        return True
