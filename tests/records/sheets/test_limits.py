"""Files that are too large, that only seem small, or that are simply broken."""

import random
import struct
import sys
from contextlib import suppress

import pytest

from records.errors import InvalidError, TooLargeError
from records.sheets import table, template, workbook
from tests.records.sheets.files import agencies, faults, history, ods, repacked, routes, xls, xlsx

ROWS = [["Agency", "Mean"], ["Oak", 80]]
capped = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux caps a process's memory.")


def test_a_file_past_20_mb_is_refused():
    with pytest.raises(TooLargeError, match="20 MB"):
        agencies(b"x" * (20 * 2**20 + 1))


def test_a_sheet_may_reach_the_row_limit_but_not_pass_it(monkeypatch):
    monkeypatch.setattr(table, "MAX_ROWS", 2)
    assert len(agencies("Agency,Mean\nA,1\n\nB,1\n,")) == 2
    with pytest.raises(TooLargeError, match="more than 2 rows"):
        agencies("Agency,Mean\nA,1\nB,1\nC,1")


@pytest.mark.parametrize(
    ("file", "limit"),
    [
        ("Agency,Mean\n" + "oak,1\n" * 500_001, "500,000 rows"),
        ("Agency,Mean\n" + "\n" * 2_000_000, "1,048,576 lines"),
        ("Agency,Mean\n" + "ab," * 100_000, "262,144 characters"),
        ("Agency,Mean\n" + "".join(f"a{n},1\n" for n in range(5_001)), "5,000 agencies"),
    ],
    ids=["rows", "empty lines", "one long line", "agencies"],
)
def test_a_refusal_names_the_limit(file, limit):
    with pytest.raises(TooLargeError, match=limit):
        agencies(file)


def test_a_sheet_that_is_wrong_throughout_names_a_thousand_rows_and_says_so():
    found = faults(agencies, "Agency,Mean\n" + "".join(f"a{n},abc\n" for n in range(1_500)))
    assert [fault.row for fault in found] == [*range(2, 1_002), None]
    assert "stopped after 1,000" in found[-1].detail


def test_a_workbook_that_declares_gigabytes_is_refused_unopened():
    book = bytearray(xlsx(ROWS))
    struct.pack_into("<I", book, book.index(b"PK\x01\x02") + 24, 3 * 2**30)
    with pytest.raises(TooLargeError, match="250 MB"):
        agencies(bytes(book))


@capped
def test_one_far_away_cell_cannot_exhaust_memory():
    far = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    with pytest.raises(TooLargeError, match="stray cells"):
        agencies(repacked(xlsx(ROWS), lambda _, part: part.replace(b"</sheetData>", far)))


@capped
def test_huge_repeat_counts_cannot_exhaust_memory():
    with pytest.raises(TooLargeError, match="stray cells"):
        agencies(ods([[1]], rows_repeated=1_000_000, cells_repeated=16_000))


def test_a_workbook_that_takes_too_long_is_given_up(monkeypatch):
    monkeypatch.setattr(workbook, "_MAX_SECONDS", 0.001)
    with pytest.raises(TooLargeError, match="seconds"):
        agencies(xlsx(ROWS))


SCRAPS = [b",", b";", b'"', b"\n", b"\0", b"\xff", b"-", b".", b"9" * 30, b" kg", b"e9", b"/", b" "]
SCRAPS += [each.encode() for each in ("²", "٣", "İ", " from ", "FREQ=", "Total", "(")]


def mangled(data, chance):
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(data) + 1)
        scrap = chance.choice([*SCRAPS, b"", chance.randbytes(2)])
        data = data[:at] + scrap + data[at + chance.choice([0, 0, 1, 3]) :]
    return data


def survivors(read, files):
    """How many files are read. The rest must be refused: any other error fails the test."""
    count = 0
    for file in files:
        with suppress(InvalidError, TooLargeError):
            count += bool(read(file))
    return count


@pytest.mark.parametrize(
    ("read", "kind"), [(agencies, "agencies"), (routes, "routes"), (history, "history")]
)
def test_mangled_text_is_read_or_refused(read, kind):
    clean = (
        template(kind, "lb").replace(b"Example Pantry", b"oak").replace(b"Example Shelter", b"elm")
    )
    chance = random.Random(kind)
    assert 0 < survivors(read, (mangled(clean, chance) for _ in range(300))) < 300


def test_mangled_workbooks_are_read_or_refused():
    chance = random.Random(1)

    def mangle_cells(name, part):
        return mangled(part, chance) if name.endswith(("sheet1.xml", "content.xml")) else part

    books = [mangled(save(ROWS), chance) for save in (xlsx, xls, ods) for _ in range(4)]
    books += [repacked(save(ROWS), mangle_cells) for save in (xlsx, ods) for _ in range(6)]
    assert 0 < survivors(agencies, books) < len(books)
