"""Made-up files in each format, and short ways to read them."""

import datetime
import io
import zipfile

import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from records.errors import InvalidError
from records.sheets import SheetOptions, read_agencies
from records.sheets.history import history_in
from records.sheets.known import Known
from records.sheets.names import Directory
from records.sheets.routes import routes_in
from records.sheets.table import open_sheet

NAMES = {"mill": "Mill Street", "oak": "Oak Hall", "elm": "Elm Court, East", "cafe": "Café Señor"}
KNOWN = Known("lb", Directory("agency", NAMES))
TODAY = datetime.date(2026, 6, 1)


def as_bytes(file):
    return file.encode() if isinstance(file, str) else file


def agencies(file, bank_unit="lb", warn=None, **options):
    return read_agencies(as_bytes(file), unit=bank_unit, options=SheetOptions(**options), warn=warn)


def means(file, **options):
    return [agency.demand["food"].stated_mean for agency in agencies(file, **options)]


def history(file, warn=None, **options):
    sheet = open_sheet("history", as_bytes(file), SheetOptions(**options), KNOWN)
    rows = history_in(sheet, unit="lb", agencies=KNOWN.agencies, today=TODAY)
    if warn:
        warn("\n".join(sheet.warnings))
    return rows


def routes(file, **options):
    return routes_in(
        open_sheet("routes", as_bytes(file), SheetOptions(**options), KNOWN),
        unit="lb",
        names={},
        agencies=KNOWN.agencies,
        donations={},
        donors=Directory("donor", {}),
        drivers=Directory("driver", {}),
    )


def faults(read, file, **options):
    with pytest.raises(InvalidError) as refusal:
        read(file, **options)
    return refusal.value.faults


def places(read, file, **options):
    return [(fault.row, fault.field) for fault in faults(read, file, **options)]


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def xlsx(rows=None, **tabs):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in (tabs or {"Sheet1": rows}).items():
        tab = book.create_sheet(name)
        for row in content:
            tab.append(row)
    return saved(book)


def xls(rows):
    book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="M/D/YY")
    tab = book.add_sheet("Sheet1")
    for down, row in enumerate(rows):
        for across, value in enumerate(row):
            if isinstance(value, datetime.date):
                tab.write(down, across, value, as_date)
            elif value is not None:
                tab.write(down, across, value)
    return saved(book)


def ods(rows, rows_repeated=1, cells_repeated=1):
    book, tab = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Sheet1")
    for row in rows:
        line = table.TableRow(numberrowsrepeated=rows_repeated)
        for value in row or [None]:
            line.addElement(_ods_cell(value, cells_repeated))
        tab.addElement(line)
    book.spreadsheet.addElement(tab)
    return saved(book)


def _ods_cell(value, repeated):
    if value is None:
        return table.TableCell()
    if isinstance(value, datetime.date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if not isinstance(value, str):
        return table.TableCell(valuetype="float", value=value, numbercolumnsrepeated=repeated)
    cell = table.TableCell(valuetype="string")
    cell.addElement(text.P(text=value))
    return cell


def repacked(workbook, change):
    """The workbook with `change(name, content)` in place of each part's content."""
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return file.getvalue()
