"""Tables in web pages, and records in XML. Nothing that a file refers to is fetched or expanded."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path
from xml.parsers import expat

from lrpexpert.common.errors import InputError
from lrpexpert.common.reading import decode
from lrpexpert.stock import size_limits
from lrpexpert.stock.tables.cells import is_number
from lrpexpert.stock.tables.grids import Merge, Row, Sheet, too_large


def _start(content: bytes) -> bytes:
    """The first characters, whatever the encoding."""
    return content[:4000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()


def is_html(content: bytes) -> bool:
    start = _start(content)
    return start.startswith(b"<") and re.search(rb"<(!doctype html|html|table|body)\b", start) is not None


def is_xml(content: bytes) -> bool:
    starts_with_tag = re.match(rb"<(\?xml|!--|!doctype|[a-z][\w:.]*(>|\s+[\w:]+=))", _start(content))
    return starts_with_tag is not None and not is_html(content)


class _Tables(HTMLParser):
    """A row's line is its number in its table, since a page may be written on one line."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.path = path
        self.sheets: list[Sheet] = []
        self.open = False
        self._cell: int | None = None
        self._cells = 0
        self._covered: dict[int, int] = {}  # for each column, the last row that a cell above covers

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.sheets.append(Sheet([], []))
            self.open = True
            self._cell = None
            self._covered = {}
        elif self.open and tag in ("tr", "caption"):
            rows = self.sheets[-1].rows
            rows.append(Row(len(rows) + 1, []))
            self._cell = None
        if self.open and tag in ("td", "th", "caption") and self.sheets[-1].rows:
            self._start_cell(dict(attrs))
        elif tag in ("br", "sup", "p"):  # 12<sup>3</sup> is not 123
            self.handle_data("^" if tag == "sup" else " ")

    def _start_cell(self, attributes: dict[str, str | None]) -> None:
        sheet = self.sheets[-1]
        line, cells = sheet.rows[-1]
        while self._covered.get(len(cells), 0) >= line:
            cells.append("")
        down, across = (_span(attributes.get(name)) for name in ("rowspan", "colspan"))
        self._cell = len(cells)
        cells += [""] * across
        self._cells += len(cells) - self._cell
        if line > size_limits.ROWS or self._cells > size_limits.CELLS or len(cells) > size_limits.COLUMNS:
            raise too_large(self.path)
        if down > 1 or across > 1:
            sheet.merges.append(Merge(range(line, line + down), range(self._cell, len(cells))))
            self._covered |= dict.fromkeys(range(self._cell, len(cells)), line + down - 1)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table", "caption"):
            self._cell = None
        if tag == "table":
            self.open = False

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self.sheets[-1].rows[-1].cells[self._cell] += data


def _span(text: str | None) -> int:
    return max(1, int(text)) if text and re.fullmatch(r"[0-9]{1,4}", text) else 1


def html_table(content: bytes, path: Path, encoding: str | None) -> Sheet:
    """The one table of numbers in a page."""
    parser = _Tables(path)
    try:
        parser.feed(decode(content, path, encoding)[0])
        parser.close()
    except AssertionError:  # how html.parser refuses a broken declaration
        raise InputError("is a damaged web page.", "Save it again.", path) from None
    if parser.open:
        raise InputError("ends inside a table.", "Check that it is whole, and save it again.", path)
    tables = []
    for sheet in parser.sheets:
        rows = [Row(row.line, [" ".join(cell.split()) for cell in row.cells]) for row in sheet.rows]
        rows = [row for row in rows if any(row.cells)]
        if any(sum(map(is_number, row.cells)) > 1 for row in rows):
            tables.append(Sheet(rows, sheet.merges))
    if len(tables) != 1:
        cause = f"is a web page with {len(tables) or 'no'} tables of numbers."
        raise InputError(cause, "Save the table that you need on its own, as HTML or CSV.", path)
    _check_widths(tables[0], path)
    return tables[0]


def _check_widths(sheet: Sheet, path: Path) -> None:
    """A lost tag would shift the cells after it under other names."""
    covered = {line for merge in sheet.merges for line in merge.lines[1:]}
    rows = [row for row in sheet.rows if row.line not in covered and sum(map(bool, row.cells)) > 1]
    for row in rows:
        if len(row.cells) != len(rows[0].cells):
            cause = f"rows {rows[0].line} and {row.line} of its table have different numbers of cells."
            raise InputError(cause, "Save the page again, or copy its table into a workbook.", path)


@dataclass
class Element:
    tag: str
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)


def xml_root(content: bytes, path: Path, encoding: str | None) -> Element:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    open_elements = [Element("", 0)]
    count = 0

    def start(tag: str, _: object) -> None:
        nonlocal count
        count += 1
        if count > size_limits.CELLS:
            raise too_large(path)
        if len(open_elements) > size_limits.DEPTH:
            cause = f"passes the limit of {size_limits.DEPTH} levels of nesting."
            raise InputError(cause, "Check that it is the right file.", path, parser.CurrentLineNumber)
        element = Element(tag.rpartition(":")[2], parser.CurrentLineNumber)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def text(data: str) -> None:
        if not open_elements[-1].children:
            open_elements[-1].text += data

    def entity(*_: object) -> None:
        raise InputError("defines XML entities, which are not read.", "Remove them.", path, parser.CurrentLineNumber)

    parser.StartElementHandler = start
    parser.CharacterDataHandler = text
    parser.EntityDeclHandler = entity
    parser.EndElementHandler = lambda _: open_elements.pop()
    try:
        parser.Parse(decode(content, path, encoding)[0].lstrip(), True)
    except expat.ExpatError as error:
        cause = f"is not well-formed XML ({expat.ErrorString(error.code)})."
        raise InputError(cause, "Check that it is whole, or export it again.", path, error.lineno) from None
    return open_elements[0].children[0]
