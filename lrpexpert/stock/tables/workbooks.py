"""The sheets of an .xlsx, .xls or .ods workbook, as rows of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lrpexpert.common.errors import InputError
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.cells import EmptyResult, Uncalculated, stored_text
from lrpexpert.stock.tables.grids import Merge, Row, Sheet, within_limits

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_ZIP = b"PK\x03\x04"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_OLD_EXCEL, _ZIP))


def workbook_sheets(content: bytes, path: Path) -> dict[str, Sheet]:
    old = content.startswith(_OLD_EXCEL)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            return _xls_sheets(content, path) if old else _zipped_sheets(content, path)
    except InputError:
        raise
    except Exception as error:  # the libraries pass on whatever their zip and XML readers raise
        if old:
            cause = "is damaged, or is an old or password-protected file that is not a readable .xls workbook."
        else:
            cause = "is not a readable .xlsx or .ods workbook."
        raise InputError(cause, "Save it again as .xlsx or as CSV.", path) from error


def _zipped_sheets(content: bytes, path: Path) -> dict[str, Sheet]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > size_limits.WORKBOOK_UNPACKED_BYTES:
            cause = f"unpacks to more than the limit of {size_limits.WORKBOOK_UNPACKED_BYTES // 2**20} MB."
            raise InputError(cause, "Save the sheet that you need on its own.", path)
        names = archive.namelist()
        if "content.xml" in names:
            from lrpexpert.stock.tables.open_document import ods_sheets

            return ods_sheets(content, archive.read("content.xml"), path)
        if "word/document.xml" in names:
            raise InputError("is a Word document.", "Copy its table into a workbook or a CSV file.", path)
        if "[Content_Types].xml" not in names:
            raise InputError("is a zip archive, not a workbook.", "Unpack it, and give the file or folder.", path)
        return _xlsx_sheets(content, archive, path)


def _xlsx_sheets(content: bytes, archive: zipfile.ZipFile, path: Path) -> dict[str, Sheet]:
    import openpyxl

    # Programs that write formulas without calculating them store a zero, and ask Excel to calculate on opening.
    settings = archive.read("xl/workbook.xml") if "xl/workbook.xml" in archive.namelist() else b""
    uncalculated = re.search(rb"fullCalcOnLoad=.(1|true)", settings) is not None
    results: Any = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    formulas: Any = None
    sheets = {}
    for sheet in results.worksheets:
        xml = archive.read(sheet._worksheet_path)  # a sheet that is only streamed does not list its merged cells
        sheet.reset_dimensions()  # some programs state the size of a sheet wrongly
        if re.search(rb"<(\w+:)?f[ />]", xml):
            formulas = formulas or openpyxl.load_workbook(io.BytesIO(content), read_only=True)
            rows = _rows_with_formulas(sheet, formulas[sheet.title], uncalculated)
        else:
            numbered = enumerate(sheet.iter_rows(values_only=True), 1)
            rows = (Row(line, [stored_text(value) for value in values]) for line, values in numbered)
        sheets[sheet.title] = Sheet(list(within_limits(rows, path)), list(_xlsx_merges(xml)))
    return sheets


def _rows_with_formulas(results: Any, formulas: Any, uncalculated: bool) -> Iterator[Row]:
    formulas.reset_dimensions()
    for line, (saved, written) in enumerate(zip(results.iter_rows(), formulas.iter_rows(), strict=True), 1):
        cells: list[str] = []
        for result, cell in zip(saved, written, strict=True):
            empty_text = result.value is None and result.data_type == "str"
            no_result = result.value is None or (uncalculated and result.value == 0)
            if cell.data_type == "f" and no_result and not empty_text:
                cells.append(Uncalculated(getattr(cell.value, "text", cell.value)))
            else:
                cells.append(stored_text(result.value))
        yield Row(line, cells)


def _xlsx_merges(xml: bytes) -> Iterator[Merge]:
    from openpyxl.utils import column_index_from_string

    for match in re.finditer(rb"mergeCell\s+ref=.([A-Z]+)(\d+):([A-Z]+)(\d+)", xml):
        left, right = (column_index_from_string(match[n].decode()) for n in (1, 3))
        yield Merge(range(int(match[2]), int(match[4]) + 1), range(left - 1, right))


def _xls_sheets(content: bytes, path: Path) -> dict[str, Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        if cell.ctype == xlrd.XL_CELL_DATE:  # its number counts days, and could pass for a year or a quantity
            return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_TEXT and cell.value == "":
            return EmptyResult()
        return stored_text(cell.value)

    sheets = {}
    for sheet in book.sheets():
        rows = (Row(n + 1, [text(cell) for cell in sheet.row(n)]) for n in range(sheet.nrows))
        merges = [Merge(range(top + 1, end + 1), range(left, right)) for top, end, left, right in sheet.merged_cells]
        sheets[sheet.name] = Sheet(list(within_limits(rows, path)), merges)
    return sheets
