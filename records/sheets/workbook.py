"""Rows from xlsx, xls and ods, unpacked in a process of their own.

A workbook of a few kilobytes can ask for gigabytes: one far-away cell is enough, because the
library holds a sheet as a full rectangle, and it aborts when memory runs out. The child process
has a cap on memory and time, so such a file costs the server nothing but a refusal.
"""

import io
import json
import re
import subprocess
import sys
import tempfile
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path

import orjson

from records.errors import InvalidError, TooLargeError
from records.limits import MAX_ROWS
from records.sheets.cells import Grid, quoted

MAX_UNPACKED_BYTES = 250 * 2**20
_MAX_SECONDS = 60
_MAX_ROWS = MAX_ROWS + 100  # with any title and headers, still enough to be refused
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ODS = b"opendocument.spreadsheet"
_STYLES = frozenset(["xl/styles.xml", "styles.xml", "content.xml"])
_STYLE_BYTES = 2**20  # number formats come first
_ZIP_FORMAT = re.compile(
    rb'formatCode="(\[[^]"]{0,30}\])?00000(?!0)'  # xlsx
    rb'|min-integer-digits="5"'  # ods
    rb"|(?s:\x1e\x04.{6})\x00(\[[^]]{0,30}\])?00000(?!0)"  # xls
)
_UNPACKER = Path(__file__).with_name("unpacker.py")
_TOO_LARGE = (
    f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 2**20} MB. Delete stray cells far "
    "below or beside the table, or save the sheet as CSV."
)
_DAMAGED = "The file is damaged, or is not a spreadsheet. Save it again as xlsx or CSV."


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def read_workbook(data: bytes, sheet: str | None, likely_name: str) -> Grid:
    """Read `sheet`, or else the one whose name matches `likely_name`, or else the first."""
    if data.startswith(_ZIP) and _unpacked_size(data) > MAX_UNPACKED_BYTES:
        raise TooLargeError(_TOO_LARGE)
    lines = io.BytesIO(_unpack(data, sheet, likely_name))
    match orjson.loads(lines.readline()):
        case {"refusal": "password"}:
            raise InvalidError.at("", "The workbook has a password. Save a copy without one.")
        case {"sheet": None, "sheets": names} if sheet:
            choices = ", ".join(map(quoted, names))
            raise InvalidError.at("sheet", f"There is no sheet {quoted(sheet)}. Choose: {choices}.")
        case {"sheet": name, "sheets": names}:
            rows = map(orjson.loads, lines)
            return Grid(rows, sheet=name, sheets=tuple(names), formats_zips=_formats_zips(data))
    raise InvalidError.at("", _DAMAGED)


def _formats_zips(data: bytes) -> bool:
    """The library gives no cell's format, so this looks among those that the file defines."""
    if data.startswith(_OLE):
        return bool(_ZIP_FORMAT.search(data))
    with suppress(zipfile.BadZipFile, zlib.error), zipfile.ZipFile(io.BytesIO(data)) as archive:
        for name in _STYLES.intersection(archive.namelist()):
            with archive.open(name) as styles:
                if _ZIP_FORMAT.search(styles.read(_STYLE_BYTES)):
                    return True
    return False


def _unpacked_size(data: bytes) -> int:
    """The size that the archive declares. If it lies, the child's caps still hold."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InvalidError.at("", _DAMAGED) from None


def _unpack(data: bytes, sheet: str | None, likely_name: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        # Left to tell ods by content, the library reports one that is too large as unknown.
        path = Path(folder, "workbook.ods" if _ODS in data[:100] else "workbook")
        path.write_bytes(data)
        request = {"path": str(path), "sheet": sheet, "likely_name": likely_name, "most": _MAX_ROWS}
        try:
            child = subprocess.run(
                [sys.executable, "-P", _UNPACKER],
                input=json.dumps(request).encode(),
                capture_output=True,
                timeout=_MAX_SECONDS,
            )
        except subprocess.TimeoutExpired:
            raise TooLargeError(
                f"The workbook takes over {_MAX_SECONDS} seconds to read. Save the sheet as CSV."
            ) from None
    if child.returncode == 0:
        return child.stdout
    if re.search(b"MemoryError|memory allocation|limit exceeded", child.stderr):
        raise TooLargeError(_TOO_LARGE)
    raise InvalidError.at("", _DAMAGED)
