"""A document as a Word file. It uses Word's own styles and caption fields, so that pasted parts take on the host's."""

from datetime import datetime
from io import BytesIO
from typing import Any
from urllib.parse import quote
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from docx.document import Document as WordFile
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt
from docx.text.paragraph import Paragraph as WordParagraph

from lrpexpert.report.document import (
    Block,
    Bullets,
    Document,
    Entry,
    Grid,
    Heading,
    Paragraph,
    Picture,
    Steps,
    Text,
    plain,
    styled,
    verbatim,
)
from lrpexpert.report.writers.word_styles import CODE_FONT, from_template, own_blank

_TEXT_WIDTH_CM, _PICTURE_HEIGHT_CM = 16.5, 18.5
_CHARACTER_CM = 0.165  # of table text
_SHORT_TABLE = 10  # rows; such a table is kept on one page


def write(document: Document, template: bytes | None = None) -> bytes:
    file = from_template(template) if template else own_blank()
    if not template:
        footer = file.sections[0].footer.paragraphs[0]
        footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
        _field(footer, "PAGE", 1)
    properties = file.core_properties
    properties.title = plain(document.title)[:255]  # Word's limit
    properties.author, properties.comments, properties.last_modified_by = "lrpexpert", "", ""
    properties.created = properties.modified = document.made
    _write(_paragraph(file, "Title"), document.title)
    for block in document.blocks:
        _block(file, block)
    return _packed(file, document.made)


def _text_width(file: WordFile) -> float:
    """In centimetres. Our own page fits both Letter, which NAFO uses, and A4."""
    page = file.sections[-1]
    if page.page_width is None or page.left_margin is None or page.right_margin is None:
        return _TEXT_WIDTH_CM
    return min(_TEXT_WIDTH_CM, page.page_width.cm - page.left_margin.cm - page.right_margin.cm)


def _element(tag: str, **attributes: object) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})


def _packed(file: WordFile, made: datetime) -> bytes:
    """Its parts carry the document's date and not the clock's, so that one record always gives the same bytes."""
    saved, packed = BytesIO(), BytesIO()
    file.save(saved)
    with ZipFile(saved) as source, ZipFile(packed, "w") as target:
        for name in source.namelist():
            part = ZipInfo(name, (max(made.year, 1980), made.month, made.day, 0, 0, 0))
            target.writestr(part, source.read(name), ZIP_STORED if name.endswith(".png") else ZIP_DEFLATED)
    return packed.getvalue()


def _paragraph(file: WordFile, style: str | None) -> WordParagraph:
    """Styles go by id. Given a name, python-docx reads through every style in the file."""
    paragraph = file.add_paragraph()
    if style:
        paragraph._p.style = file.styles[style].style_id
    return paragraph


def _write(paragraph: WordParagraph, text: Text) -> WordParagraph:
    for span in text:
        run = paragraph.add_run(span.text)
        if span.style == "code":
            run.font.name, run.font.size = CODE_FONT, Pt(8 if len(span.text) < 64 else 7.5)  # a hash fits on one line
        elif span.style:
            setattr(run.font, span.style, True)
        if span.script:
            setattr(run.font, f"{span.script}script", True)
        if span.link:
            link = _element("hyperlink")
            link.set(qn("r:id"), paragraph.part.relate_to(quote(span.link), RELATIONSHIP_TYPE.HYPERLINK, True))
            run.font.underline = True
            link.append(run.element)
            paragraph._p.append(link)
    return paragraph


def _field(paragraph: WordParagraph, instruction: str, shown: int, bold: bool | None = None) -> None:
    """A number that Word keeps up to date."""
    code = _element("instrText")
    code.text = instruction
    begin, separate, end = (_element("fldChar", fldCharType=kind) for kind in ("begin", "separate", "end"))
    for part in (begin, code, separate, None, end):
        run = paragraph.add_run(str(shown) if part is None else None)
        run.bold = bold
        if part is not None:
            run.element.append(part)


def _caption(file: WordFile, kind: str, number: int, text: Text) -> WordParagraph:
    caption = _write(_paragraph(file, "Caption"), styled(verbatim(f"{kind} "), "bold"))
    _field(caption, f"SEQ {kind} \\* ARABIC", number, bold=True)
    caption.paragraph_format.keep_together = True
    return _write(caption, styled(verbatim(". "), "bold") + text)


def _block(file: WordFile, block: Block) -> None:
    match block:
        case Heading(level, text):
            layout = _write(_paragraph(file, f"Heading {level}"), text).paragraph_format
            layout.keep_with_next, layout.page_break_before = True, block.new_page or None
        case Paragraph(text):
            _write(file.add_paragraph(), text).paragraph_format.keep_with_next = plain(text).endswith(":") or None
        case Bullets(items):
            for item in items:
                _write(_paragraph(file, "List Bullet"), item)
        case Steps(entries):
            for entry in entries:
                _step(file, entry)
        case Grid():
            _table(file, block)
        case Picture():
            _picture(file, block)


def _step(file: WordFile, entry: Entry) -> None:
    step = _paragraph(file, None if entry.number is None else "Step")
    if entry.number is not None:
        _write(step, styled(verbatim(f"{entry.number}.\t"), "bold"))
    _write(step, entry.text).paragraph_format.keep_with_next = bool(entry.details)
    details = [_write(_paragraph(file, "List Bullet 2"), detail) for detail in entry.details]
    if details and entry.number is None:  # or the details lie nearer to the next step than to their own
        step.paragraph_format.space_after, details[-1].paragraph_format.space_after = Pt(2), Pt(6)


def _picture(file: WordFile, picture: Picture) -> None:
    image = picture.image
    scale = min(1.0, _text_width(file) / image.width_cm, _PICTURE_HEIGHT_CM / image.height_cm)
    paragraph = file.add_paragraph()
    paragraph.alignment, paragraph.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, bool(picture.number)
    paragraph.paragraph_format.space_before, paragraph.paragraph_format.space_after = Pt(2), Pt(0)
    shape = paragraph.add_run().add_picture(BytesIO(image.png), width=Cm(image.width_cm * scale))
    shape._inline.docPr.set("descr", plain(picture.caption))
    shape._inline.attrib.update({"distL": "0", "distR": "0"})  # or LibreOffice pushes it into the margin
    if picture.number:
        _caption(file, "Figure", picture.number, picture.caption)


def _borders(tag: str, **eighths_of_a_point: int) -> Any:
    borders = _element(tag)
    for side, size in eighths_of_a_point.items():
        borders.append(_element(side, val="single", sz=size, space=0, color="000000" if size > 2 else "BFBFBF"))
    return borders


def _table(file: WordFile, grid: Grid) -> None:
    _caption(file, "Table", grid.number, grid.caption).paragraph_format.keep_with_next = True
    table = file.add_table(0, len(grid.header))
    table.autofit = False
    table._tbl.tblPr.find(qn("w:tblLayout")).addprevious(_borders("tblBorders", top=8, bottom=8, insideH=2))
    room = _text_width(file) / _CHARACTER_CM
    for column, width in zip(table.columns, grid.widths(room), strict=True):
        column.width = Cm(width * _CHARACTER_CM)
    crowded = sum(least + 3 for least, _ in grid.lengths()) > room
    style = file.styles["Table Text"].style_id
    for place, texts in enumerate([[styled(text, "bold") for text in grid.header], *grid.rows]):
        row = table.add_row()
        row._tr.get_or_add_trPr().extend([_element("cantSplit"), *([_element("tblHeader")] if place == 0 else [])])
        for cell, text, numeric in zip(row.cells, texts, grid.numeric, strict=True):
            paragraph = _write(cell.paragraphs[0], text)
            paragraph._p.style = style
            if numeric:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if place == 0 or place < len(grid.rows) <= _SHORT_TABLE:
                paragraph.paragraph_format.keep_with_next = True
            if place == 0:
                cell._tc.get_or_add_tcPr().extend([_borders("tcBorders", bottom=6), _element("vAlign", val="bottom")])
            for run in paragraph.runs if crowded else []:
                run.font.size = Pt(7.5)
    gap = file.add_paragraph().paragraph_format
    gap.space_after, gap.line_spacing = Pt(0), Pt(8)
