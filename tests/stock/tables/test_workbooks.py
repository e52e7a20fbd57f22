"""Workbooks of each kind: formulas, merged cells and errors are never taken for gaps or zeros."""

import io
import zipfile

import openpyxl
import pytest
import xlwt

from lrpexpert.common.errors import InputError


def edited(content, part, old, new):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(result, "w") as target:
        assert old in source.read(part)
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new) if name == part else source.read(name))
    return result.getvalue()


def with_cell(folder, xml):
    book = folder.workbook(A=[["year", "ssb"], [1990, 1], [1991, 777]])
    return edited(book, "xl/worksheets/sheet1.xml", b'<c r="B3" t="n"><v>777</v></c>', xml)


@pytest.mark.parametrize("formula", [b'<f>IF(C3="","",C3)</f><v></v>', b"<f>C3*1000</f><v>0</v>"])
def test_a_formula_that_was_never_calculated_is_refused(folder, formula):
    with pytest.raises(InputError, match=r"line 3.*has not been calculated"):
        folder.ssb(with_cell(folder, b'<c r="B3">' + formula + b"</c>"))


def test_saved_results_are_read(folder):
    array = with_cell(folder, b'<c r="B3"><f t="array" ref="B3">SUM(C3)</f><v>210</v></c>')
    assert folder.ssb(array) == {1990: 1, 1991: 210}
    assert folder.ssb(with_cell(folder, b'<c r="B3" t="str"><f>""</f><v></v></c>')) == {1990: 1}
    zero = with_cell(folder, b'<c r="B3"><f>B2-1</f><v>0</v></c>')
    assert folder.ssb(edited(zero, "xl/workbook.xml", b'fullCalcOnLoad="1"', b"")) == {1990: 1, 1991: 0}


def test_full_width_digits(folder):
    book = folder.workbook(A=[["year", "ssb"], [1990, "５２００．５"], [1991, 4.125]])
    assert folder.ssb(book) == {1990: 5200.5, 1991: 4.125}


ROWS = [["stock", "year", "ssb"], ["cod", 1990, 1.234], [None, 1991, 7]]


def xlsx(merged):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    for column in merged:
        book.active.merge_cells(start_row=2, end_row=3, start_column=column + 1, end_column=column + 1)
    book.save(content := io.BytesIO())
    return content.getvalue()


def xls(merged, last=7):
    book = xlwt.Workbook()
    sheet = book.add_sheet("A")
    for line, row in enumerate([*ROWS[:2], [None, 1991, last]]):
        for column, value in enumerate(row):
            if line == 1 and column in merged:
                sheet.write_merge(1, 2, column, column, value)
            elif line < 2 or (value is not None and column not in merged):
                sheet.write(line, column, value)
    book.save(content := io.BytesIO())
    return content.getvalue()


def ods(merged, last=None):
    def cell(line, column, value):
        span = ' table:number-rows-spanned="2"' if line == 1 and column in merged else ""
        if line == 2 and column in merged:
            return "<table:covered-table-cell/>"
        if (line, column) == (2, 2) and last:
            return f"<table:table-cell {last}/>"
        if isinstance(value, int | float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"{span}/>'
        return f'<table:table-cell office:value-type="string"{span}><text:p>{value or ""}</text:p></table:table-cell>'

    rows = ["".join(cell(line, n, value) for n, value in enumerate(row)) for line, row in enumerate(ROWS)]
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    # LibreOffice pads a sheet to its full size.
    table += '<table:table-row table:number-rows-repeated="1048573">'
    table += '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    body = f'<office:spreadsheet><table:table table:name="A">{table}</table:table></office:spreadsheet>'
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:document-content>{body}</office:document-content>")
    return content.getvalue()


@pytest.mark.parametrize("book", [xlsx, xls, ods])
def test_a_merged_label_holds_for_its_rows_but_a_merged_number_does_not(folder, book):
    assert folder.ssb(book([0]), "where: {stock: cod}") == {1990: 1.234, 1991: 7}
    with pytest.raises(InputError, match="merged over several cells"):
        folder.ssb(book([2]))


def test_formulas_and_errors_in_older_and_open_formats(folder):
    stock = folder.load("ssb: {file: t.csv, column: ssb, unit: t}", t=xls([], xlwt.Formula("C2*2")))
    assert "have an empty result" in stock.warnings[0]
    for cell, message in [
        ('table:formula="of:=[.C2]*2"', "has not been calculated"),
        ('office:value-type="string" office:string-value="" calcext:value-type="error"', "'#ERROR'"),
        ('office:value-type="float" office:value="1" table:number-columns-repeated="99999999"', "limit"),
    ]:
        with pytest.raises(InputError, match=message):
            folder.ssb(ods([], cell))
