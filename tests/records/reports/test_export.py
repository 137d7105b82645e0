import io

import openpyxl
import pytest

from records.reports import export
from tests.sample import delivery, fixed, pickup


@pytest.fixture
def report_on(api, march):
    def report_on(name):
        api.add_agency("a", fixed(1), name=name)
        api.add_route("north", ["a"])
        api.record("north", pickup(1000), delivery("a", 1500.5, 1000))
        return march()

    return report_on


def test_a_csv_is_as_excel_expects_it(report_on):
    content = export.as_csv(report_on('Café "Nord", Est'), "agencies").content
    assert content.startswith(b'\xef\xbb\xbf"Agency","Category"')
    assert content.decode().endswith(
        '\r\n"Café ""Nord"", Est","food",1,0,1500.5,1000,66.6,66.6\r\n'
    )


@pytest.mark.parametrize(
    "name", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "{=1+1}", "http://x", "<r>&</r>"]
)
def test_no_name_becomes_a_formula_or_a_link(report_on, name):
    report = report_on(name)
    cell = openpyxl.load_workbook(io.BytesIO(export.as_xlsx(report).content))["Agencies"]["A2"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (name, "s", None)
    line = export.as_csv(report, "agencies").content.decode().split("\r\n")[1]
    assert line.lstrip('" \t')[0] not in "=+-@"


def test_a_workbook_has_every_table_with_its_figures_as_numbers(report_on):
    book = openpyxl.load_workbook(io.BytesIO(export.as_xlsx(report_on("A")).content))
    assert book.sheetnames == ["Agencies", "Routes", "Donors", "Replay"]
    assert list(book["Agencies"].values)[1] == ("A", "food", 1, 0, 1500.5, 1000, 66.6, 66.6)
