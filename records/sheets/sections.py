"""Rows with one filled cell: headings between the records, and notes below them."""

import re
from collections.abc import Mapping

from records.lists import first_few
from records.sheets.cells import quoted, text_of
from records.sheets.known import Known
from records.sheets.schedules import is_weekday
from records.sheets.sheet import REST, Sheet

_HEADING = re.compile(
    r"(?i)[-=*#].*|.*:|(notes?|source|updated|last updated|as of|page)\b.*"
    r"|.*\b(county|counties|region|district|zone|area|pantries|shelters|kitchens|agencies|sites"
    r"|partners|programs|schools|routes)( \(.*\))?"
    r"|(region|zone|area|district|county|group)\b[ :]*\w{1,2}|"
    r"(north|south|east|west|central)+(ern)?( ?(side|tier|end))?"
)
_AGENCY = re.compile(
    r"(?i)\b(pantry|shelter|kitchen|church|cent(er|re)|mission|house|school|shelf|bank|cupboard"
    r"|ministr(y|ies)|army|fridge|hall|table|closet|inc)\b"
)
_WORDS_IN_A_NOTE = 10
_CARRIED = {
    "agencies": ("name", "category"),
    "routes": ("name", "id"),
    "history": ("agency", "date", "category"),
}


def take_out_headings(sheet: Sheet, lone: Mapping[int, str], known: Known) -> None:
    """`lone` has the text of each row with one filled cell, by index.

    A heading that gives the agency, date, category or weekday of the rows below is passed to them.
    """
    if sheet.kind == "agencies":
        lone = dict(sorted({**_headings_beside_clutter(sheet), **lone}.items()))
    opens_with_heading = 0 in lone and not _AGENCY.search(lone[0])
    gone, left_out = set(), []
    read = {name: cells for name, cells in sheet.cells.items() if name != REST}
    columns = [next((name for name in read if read[name][at] != ""), None) for at in lone]
    for (index, text), column in zip(lone.items(), columns, strict=True):
        if _pass_down(sheet, index, column, lone, known):
            gone.add(index)
        elif not _is_record(sheet, column, text, known, among_headings=opens_with_heading):
            gone.add(index)
            left_out.append(index)
    sheet.remarks += [lone[index] for index in left_out]
    shown = first_few([quoted(lone[index]) for index in left_out])
    cure = " If that is an agency, fill in another of its cells." * (sheet.kind == "agencies")
    numbers = [sheet.numbers[index] for index in left_out]
    sheet.warn(numbers, f"left out as a heading or a note: {shown}.{cure}")
    if gone:
        sheet.keep([index for index in range(len(sheet)) if index not in gone])


def _headings_beside_clutter(sheet: Sheet) -> dict[int, str]:
    """A plain heading is still one when a column that is not read has a number or a tick for it."""
    others = [cells for name, cells in sheet.cells.items() if name not in ("name", "id")]
    return {
        index: text_of(name)
        for index, name in enumerate(sheet.cells["name"] if others and not sheet.is_export else [])
        if all(cells[index] == "" for cells in others) and _HEADING.fullmatch(text_of(name)[:200])
    }


def _is_record(
    sheet: Sheet, column: str | None, text: str, known: Known, *, among_headings: bool
) -> bool:
    if column and re.fullmatch(r"[\d.,]+", text):
        return True  # a figure that has lost the rest of its row is a fault, not a heading
    is_heading = len(text.split()) >= _WORDS_IN_A_NOTE or bool(_HEADING.fullmatch(text[:200]))
    if sheet.kind == "routes":
        is_listed = known.agencies.knows(text) or bool(re.search("[;,>→]", text))
        return column not in (None, "name", "id", "position") and (is_listed or not is_heading)
    if sheet.kind == "history" or column != "name":
        return bool(sheet.layout.across) and known.agencies.knows(text)  # it had no visits
    if known.agencies.knows(text):
        return True
    is_heading |= (
        text.isupper()
        and " " in text
        and not _AGENCY.search(text)
        and not all(str(each).isupper() for each in sheet.cells["name"])
    )
    has_other_columns = len(sheet.layout.headers) > 1
    return not is_heading and (
        bool(_AGENCY.search(text)) or not among_headings or not has_other_columns
    )


def _pass_down(
    sheet: Sheet, index: int, column: str | None, lone: Mapping[int, str], known: Known
) -> bool:
    # Without categories an agency has one row, so an empty name below it is a slip.
    has_groups = sheet.kind != "agencies" or "category" in sheet.layout.columns
    is_naming = has_groups and column in _CARRIED[sheet.kind]
    if column and is_naming and sheet.cells[column][index + 1 : index + 2] == [""]:
        return _fill_below(sheet, index, column, lone)
    text = lone[index]
    if known.agencies.knows(text):
        return False
    if sheet.kind == "routes":
        is_heading = is_weekday(text) and "schedule" not in sheet.layout.columns
        return is_heading and _fill_below(sheet, index, "schedule", lone)
    given = {*sheet.layout.columns, *(each.heads for each in sheet.layout.across)}
    if "category" in given or not known.is_category(text):
        return False
    sheet.warn([sheet.numbers[index]], f"{quoted(text)} is the category of the rows below.")
    return _fill_below(sheet, index, "category", lone)


def _fill_below(sheet: Sheet, index: int, column: str, lone: Mapping[int, str]) -> bool:
    """Down to the next row that has its own value or, failing a column, to the next heading."""
    if column not in sheet.cells:
        sheet.cells[column] = [""] * len(sheet)
    cells, has_column = sheet.cells[column], column in sheet.layout.columns
    for below in range(index + 1, len(sheet)):
        if has_column and cells[below] != "":
            break
        if below not in lone or sheet.kind == "routes":
            cells[below] = lone[index]
        elif not has_column:
            break
    return True
