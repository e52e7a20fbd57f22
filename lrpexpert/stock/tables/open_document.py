"""The sheets of an .ods workbook.

python-calamine reads the values. It does not tell of merged cells, of errors or of formulas without a result, and it
would fill the memory with a repeated cell, so the XML is first searched for those.
"""

import io
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from python_calamine import CalamineWorkbook

from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.cells import Uncalculated, stored_text
from lrpexpert.stock.tables.grids import Merge, Row, Sheet, too_large, within_limits


@dataclass
class _Marks:
    merges: list[Merge] = field(default_factory=list)
    faulty: dict[tuple[int, int], str] = field(default_factory=dict)  # by line and column
    width: int = 0


class _Search:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.sheets: dict[str, _Marks] = {}
        self._marks = _Marks()
        self._lines = range(1, 1)
        self._column = 0

    def element(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._marks = self.sheets[attributes["table:name"]] = _Marks()
            self._lines = range(1, 1)
        elif tag == "table:table-row":
            first = self._lines.stop
            self._lines = range(first, first + int(attributes.get("table:number-rows-repeated", 1)))
            self._column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)

    def _cell(self, attributes: dict[str, str]) -> None:
        columns = range(self._column, self._column + int(attributes.get("table:number-columns-repeated", 1)))
        self._column = columns.stop
        has_value = "office:value-type" in attributes
        formula = attributes.get("table:formula")
        if not has_value and formula is None:
            return
        marks = self._marks
        line = self._lines.start
        marks.width = max(marks.width, columns.stop)
        if self._lines.stop > size_limits.ROWS + 1 or marks.width * self._lines.stop > size_limits.CELLS:
            raise too_large(self.path)
        down = int(attributes.get("table:number-rows-spanned", 1))
        across = int(attributes.get("table:number-columns-spanned", 1))
        if down > 1 or across > 1:
            marks.merges.append(Merge(range(line, line + down), range(columns.start, columns.start + across)))
        if attributes.get("calcext:value-type") == "error":
            marks.faulty[line, columns.start] = "#ERROR"
        elif formula is not None and not has_value and '""' not in formula:  # LibreOffice gives "" no type
            marks.faulty[line, columns.start] = Uncalculated(formula.removeprefix("of:"))


def ods_sheets(content: bytes, xml: bytes, path: Path) -> dict[str, Sheet]:
    search = _Search(path)
    parser = expat.ParserCreate()
    parser.StartElementHandler = search.element
    parser.Parse(xml, True)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = {}
    for name, marks in search.sheets.items():
        values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        grid = {line: [stored_text(value) for value in row] for line, row in enumerate(values, 1)}
        for (line, column), text in marks.faulty.items():
            cells = grid.setdefault(line, [])
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text
        rows = (Row(line, grid[line]) for line in sorted(grid))
        sheets[name] = Sheet(list(within_limits(rows, path)), marks.merges)
    return sheets
