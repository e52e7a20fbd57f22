"""A document as a Word file.

It uses Word's own styles and caption fields, so that pasted parts take on those of their host.
"""

from datetime import datetime
from functools import lru_cache
from io import BytesIO
from typing import Any
from urllib.parse import quote
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from docx.document import Document as WordFile
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.parts.document import DocumentPart
from docx.shared import Cm, Pt
from docx.text.paragraph import Paragraph as WordParagraph

from lrpexpert.report.document import Block, Bullets, Document, Entry, Grid, Heading, Paragraph, Picture, Steps
from lrpexpert.report.typesetting import Text, plain, styled, verbatim
from lrpexpert.report.writers.word_styles import CODE_FONT, FONT, from_template, own_blank

_TEXT_WIDTH_CM = 16.5
_PICTURE_HEIGHT_CM = 18.5
_CHARACTER_CM = 0.165  # of table text in our own font
_WIDE_CHARACTER_CM = 0.2  # in a template's, which may be any
_SHORT_TABLE = 10  # rows; such a table is kept on one page
_CROWDED_MARGIN_TWIPS = 40
_CROWDED_POINTS = 7.5  # the size of text in a table that is too wide for the page
_STYLE_TAGS = {"bold": "b", "italic": "i"}


def write(document: Document, template: bytes | None = None) -> bytes:
    if template:
        file = from_template(template)
    else:
        file = own_blank()
        footer = file.sections[0].footer.paragraphs[0]
        footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
        _field(footer, "PAGE", 1)
    properties = file.core_properties
    properties.title = plain(document.title)[:255]  # Word's limit
    properties.author = "lrpexpert"
    properties.comments = ""
    properties.last_modified_by = ""
    properties.created = document.made
    properties.modified = document.made
    _write(_paragraph(file, "Title"), document.title)
    places = []
    for block in document.blocks:
        if isinstance(block, Picture):
            places.append(_place_for(file, block))
        else:
            _block(file, block)
    # The images go in last, since a second process may be drawing them meanwhile.
    for paragraph, picture in zip(places, document.pictures(), strict=True):
        _add_image(file, paragraph, picture)
    return _packed(file, document.made)


def _text_width(file: WordFile) -> float:
    """In centimetres. Our own page fits both Letter, which NAFO uses, and A4."""
    page = file.sections[-1]
    if page.page_width is None or page.left_margin is None or page.right_margin is None:
        return _TEXT_WIDTH_CM
    return min(_TEXT_WIDTH_CM, page.page_width.cm - page.left_margin.cm - page.right_margin.cm)


def _packed(file: WordFile, made: datetime) -> bytes:
    """Its parts carry the document's date, so that one record always gives the same bytes."""
    saved = BytesIO()
    file.save(saved)
    date = (max(made.year, 1980), made.month, made.day, 0, 0, 0)
    packed = BytesIO()
    with ZipFile(saved) as source, ZipFile(packed, "w") as target:
        for name in source.namelist():
            compression = ZIP_STORED if name.endswith(".png") else ZIP_DEFLATED
            target.writestr(ZipInfo(name, date), source.read(name), compression)
    return packed.getvalue()


def _paragraph(file: WordFile, style: str) -> WordParagraph:
    paragraph = file.add_paragraph()
    paragraph._p.style = _style_id(file.part, style)
    return paragraph


@lru_cache(maxsize=16)
def _style_id(part: DocumentPart, name: str) -> str:
    """Given a name, python-docx reads through every style in the file."""
    return str(part.styles[name].style_id)


def _child(parent: Any, tag: str, **attributes: object) -> Any:
    """It goes last. python-docx looks for the right place for each element, which takes most of its time."""
    named = {qn(f"w:{name}"): str(value) for name, value in attributes.items()}
    child = parent.makeelement(qn(f"w:{tag}"), named)
    parent.append(child)
    return child


def _write(paragraph: WordParagraph, text: Text, size: float | None = None) -> WordParagraph:
    """`size` is in points. The parts of a run are added in the order that Word requires."""
    for span in text:
        parent = paragraph._p
        if span.link:
            parent = _child(parent, "hyperlink")
            parent.set(qn("r:id"), paragraph.part.relate_to(quote(span.link), RELATIONSHIP_TYPE.HYPERLINK, True))
        run = _child(parent, "r")
        look = _child(run, "rPr")
        points = size
        if span.style == "code":
            _child(look, "rFonts", ascii=CODE_FONT, hAnsi=CODE_FONT)
            points = size or (8 if len(span.text) < 64 else 7.5)  # a hash fits on one line
        elif span.style:
            _child(look, _STYLE_TAGS[span.style])
        if points:
            _child(look, "sz", val=round(2 * points))
        if span.link:
            _child(look, "u", val="single")
        if span.script:
            _child(look, "vertAlign", val=f"{span.script}script")
        if span.text.isprintable():
            words = _child(run, "t")
            words.text = span.text
            words.set(qn("xml:space"), "preserve")
        else:
            run.text = span.text  # tabs and new lines are elements of their own
    return paragraph


def _field(paragraph: WordParagraph, instruction: str, shown: int, bold: bool | None = None) -> None:
    """A number that Word keeps up to date."""

    def add_run(text: str | None = None) -> Any:
        run = paragraph.add_run(text)
        run.bold = bold
        return run.element

    _child(add_run(), "fldChar", fldCharType="begin")
    _child(add_run(), "instrText").text = instruction
    _child(add_run(), "fldChar", fldCharType="separate")
    add_run(str(shown))
    _child(add_run(), "fldChar", fldCharType="end")


def _caption(file: WordFile, kind: str, number: int, text: Text) -> WordParagraph:
    caption = _write(_paragraph(file, "Caption"), styled(verbatim(f"{kind} "), "bold"))
    _field(caption, f"SEQ {kind} \\* ARABIC", number, bold=True)
    caption.paragraph_format.keep_together = True
    return _write(caption, styled(verbatim(". "), "bold") + text)


def _block(file: WordFile, block: Block) -> None:
    match block:
        case Heading(level, text):
            layout = _write(_paragraph(file, f"Heading {level}"), text).paragraph_format
            layout.keep_with_next = True
            layout.page_break_before = block.new_page or None
        case Paragraph(text):
            layout = _write(file.add_paragraph(), text).paragraph_format
            layout.keep_with_next = plain(text).endswith(":") or None  # None leaves it to the style
        case Bullets(items):
            for item in items:
                _write(_paragraph(file, "List Bullet"), item)
        case Steps(entries):
            for entry in entries:
                _step(file, entry)
        case Grid():
            _table(file, block)


def _step(file: WordFile, entry: Entry) -> None:
    if entry.number is None:
        step = file.add_paragraph()
    else:
        step = _write(_paragraph(file, "Step"), styled(verbatim(f"{entry.number}.\t"), "bold"))
    _write(step, entry.text)
    step.paragraph_format.keep_with_next = bool(entry.details)
    details = [_write(_paragraph(file, "List Bullet 2"), detail) for detail in entry.details]
    if details and entry.number is None:
        # Otherwise the details lie nearer to the next step than to their own.
        step.paragraph_format.space_after = Pt(2)
        details[-1].paragraph_format.space_after = Pt(6)


def _place_for(file: WordFile, picture: Picture) -> WordParagraph:
    """An empty paragraph for its image, with its caption under it."""
    paragraph = file.add_paragraph()
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    layout = paragraph.paragraph_format
    layout.keep_with_next = bool(picture.number)
    layout.space_before = Pt(2)
    layout.space_after = Pt(0)
    if picture.number:
        _caption(file, "Figure", picture.number, picture.caption)
    return paragraph


def _add_image(file: WordFile, paragraph: WordParagraph, picture: Picture) -> None:
    image = picture.image
    scale = min(1.0, _text_width(file) / image.width_cm, _PICTURE_HEIGHT_CM / image.height_cm)
    shape = paragraph.add_run().add_picture(BytesIO(image.png), width=Cm(image.width_cm * scale))
    shape._inline.docPr.set("descr", plain(picture.caption))
    shape._inline.attrib.update({"distL": "0", "distR": "0"})  # or LibreOffice pushes it into the margin


def _add_borders(parent: Any, tag: str, **eighths_of_a_point: int) -> Any:
    borders = _child(parent, tag)
    for side, size in eighths_of_a_point.items():
        colour = "000000" if size > 2 else "BFBFBF"
        _child(borders, side, val="single", sz=size, space=0, color=colour)
    return borders


def _table(file: WordFile, grid: Grid) -> None:
    _caption(file, "Table", grid.number, grid.caption).paragraph_format.keep_with_next = True
    table = file.add_table(0, len(grid.header))
    table.autofit = False
    borders = _add_borders(table._tbl.tblPr, "tblBorders", top=8, bottom=8, insideH=2)
    table._tbl.tblPr.find(qn("w:tblLayout")).addprevious(borders)  # Word needs this order
    character = _CHARACTER_CM if file.styles["Table Text"].font.name == FONT else _WIDE_CHARACTER_CM
    room = _text_width(file) / character
    widths = [Cm(width * character) for width in grid.widths(room)]
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    size = None
    if sum(grid.least_widths()) > room:
        size = _CROWDED_POINTS
        _narrow_the_margins(table._tbl.tblPr)
    header = [styled(text, "bold") for text in grid.header]
    for place, texts in enumerate([header, *grid.rows]):
        is_header = place == 0
        stays_with_next = is_header or place < len(grid.rows) <= _SHORT_TABLE
        cells = _add_row(table._tbl, widths, is_header)
        for cell, text, numeric in zip(cells, texts, grid.numeric, strict=True):
            paragraph = _child(cell, "p")
            layout = _child(paragraph, "pPr")
            _child(layout, "pStyle", val=_style_id(file.part, "Table Text"))
            if stays_with_next:
                _child(layout, "keepNext")
            if numeric:
                _child(layout, "jc", val="right")
            _write(WordParagraph(paragraph, table), text, size)
    gap = file.add_paragraph().paragraph_format
    gap.space_after = Pt(0)
    gap.line_spacing = Pt(8)


def _narrow_the_margins(layout: Any) -> None:
    """Of a crowded table's cells, so that no number breaks over two lines."""
    margins = _child(layout, "tblCellMar")
    layout.find(qn("w:tblLayout")).addnext(margins)  # Word needs this order
    for side in ("left", "right"):
        _child(margins, side, type="dxa", w=_CROWDED_MARGIN_TWIPS)


def _add_row(table: Any, widths: list[Cm], is_header: bool) -> list[Any]:
    """Gives its empty cells. The header is ruled off, and repeats on each page."""
    row = _child(table, "tr")
    layout = _child(row, "trPr")
    _child(layout, "cantSplit")
    if is_header:
        _child(layout, "tblHeader")
    cells = []
    for width in widths:
        cell = _child(row, "tc")
        look = _child(cell, "tcPr")
        _child(look, "tcW", type="dxa", w=width.twips)
        if is_header:
            _add_borders(look, "tcBorders", bottom=6)
            _child(look, "vAlign", val="bottom")
        cells.append(cell)
    return cells
