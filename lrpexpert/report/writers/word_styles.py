"""The empty Word file that a report is written into: our own, or a Council's template."""

from io import BytesIO
from pathlib import Path
from typing import cast
from zipfile import ZipFile

import docx
from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.oxml import serialize_part_xml
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.parts.numbering import NumberingPart
from docx.shared import Cm, Pt, RGBColor

from lrpexpert.common.errors import InputError
from lrpexpert.common.reading import read_bytes

# Every system has these, or fonts of the same widths.
FONT = "Times New Roman"
CODE_FONT = "Courier New"
# Size, space before and space after, in points.
_STYLES = {
    "Normal": (10.5, 0, 6),
    "Title": (15, 0, 4),
    "Heading 1": (12.5, 10, 4),
    "Heading 2": (11, 8, 3),
    "Caption": (9, 6, 6),
    "List Bullet": (10.5, 0, 4),
    "List Bullet 2": (9.5, 0, 2),
    "Footer": (8, 0, 0),
    "Step": (10.5, 4, 2),
    "Table Text": (9, 2, 2),
}
# Left and hanging, in centimetres.
_INDENTS = {"Step": (0.8, 0.8), "List Bullet": (0.6, 0.6), "List Bullet 2": (1.3, 0.5)}
_BULLETED = ("List Bullet", "List Bullet 2")
_MOST_BYTES = 50 * 2**20  # of a template, unpacked
# What a template's text refers to. Left in, last year's pictures and comments would travel unseen with the report.
_PARTS_OF_THE_TEXT = ("image", "chart", "diagram", "oleObject", "package", "hyperlink", "comments", "people")
_TEMPLATE = b"wordprocessingml.template.main+xml"
_DOCUMENT = b"wordprocessingml.document.main+xml"


def own_blank() -> WordFile:
    file = docx.Document()
    for name in _STYLES:
        _define(file, name)
        style = file.styles[name]
        for inherited in style.element.xpath(".//w:rFonts | .//w:contextualSpacing | .//w:pBdr"):
            inherited.getparent().remove(inherited)
        style.font.name = FONT
        style.font.color.rgb = RGBColor(0, 0, 0)
    for mode in file.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")  # or Word opens it in "compatibility mode"
    page = file.sections[0]
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm(2.54)
    return file


def _define(file: WordFile, name: str) -> None:
    if name not in file.styles:
        added = file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        added.base_style = file.styles.default(WD_STYLE_TYPE.PARAGRAPH)
    style = file.styles[name]
    size, before, after = _STYLES[name]
    style.font.size = Pt(size)
    style.font.bold = name.startswith(("Title", "Heading"))
    layout = style.paragraph_format
    layout.space_before = Pt(before)
    layout.space_after = Pt(after)
    layout.line_spacing = 1.0
    if name in _INDENTS:
        left, hanging = _INDENTS[name]
        layout.left_indent = Cm(left)
        layout.first_line_indent = Cm(-hanging)


def read_template(path: Path) -> bytes:
    """A .docx or .dotx file, as the bytes of a document."""
    content = read_bytes(path, _MOST_BYTES)
    try:
        template = _as_document(content, path)
        from_template(template)
    except InputError:
        raise
    except Exception as error:  # a damaged file can fail anywhere in the library, in any way
        mend = "Give a .docx or .dotx file with no macros, as Word saves one."
        raise InputError("this is not a Word template that can be read.", mend, path) from error
    return template


def _as_document(content: bytes, path: Path) -> bytes:
    """python-docx refuses a .dotx file, which differs only in the type that it declares."""
    copy = BytesIO()
    with ZipFile(BytesIO(content)) as source, ZipFile(copy, "w") as target:
        if sum(part.file_size for part in source.infolist()) > _MOST_BYTES:
            cause = "this template is too large once unpacked."
            raise InputError(cause, "Remove its pictures and text.", path)
        for name in source.namelist():
            part = source.read(name)
            if name == "[Content_Types].xml":
                part = part.replace(_TEMPLATE, _DOCUMENT)
            target.writestr(name, part)
    return copy.getvalue()


def from_template(template: bytes) -> WordFile:
    """Its styles, page, headers and footers, without its text. A style that it lacks is added in its own font."""
    file = docx.Document(BytesIO(template))
    body = file.element.body
    _inherit_headers(file)
    for element in [child for child in body if child.tag != qn("w:sectPr")]:
        body.remove(element)
    for key, relationship in list(file.part.rels.items()):
        if relationship.reltype.rpartition("/")[2].startswith(_PARTS_OF_THE_TEXT):
            del file.part.rels[key]
        elif relationship.reltype.endswith(("/footnotes", "/endnotes")):
            _empty_notes(relationship.target_part)
    for name in _STYLES:
        if name not in file.styles:
            _define(file, name)
    for name in _BULLETED:
        if not file.styles[name].element.xpath("./w:pPr/w:numPr"):
            _give_bullets(file, name)
    for name in ("subject", "keywords", "category"):
        setattr(file.core_properties, name, "")
    return file


def _empty_notes(part: Part) -> None:
    """All but the separators, which have a type and which the settings refer to."""
    notes = parse_xml(part.blob)
    for note in list(notes):
        if note.get(qn("w:type"), "normal") == "normal":
            notes.remove(note)
    part._blob = serialize_part_xml(notes)
    part.rels.clear()


def _give_bullets(file: WordFile, name: str) -> None:
    """A style has bullets only through a list definition. Pandoc's templates, and so NAFOdown's, have none."""
    try:
        numbering = cast(NumberingPart, file.part.part_related_by(RELATIONSHIP_TYPE.NUMBERING)).element
    except KeyError:
        numbering = parse_xml(f"<w:numbering {nsdecls('w')}/>")
        part = NumberingPart(PackURI("/word/numbering.xml"), CONTENT_TYPE.WML_NUMBERING, numbering, file.part.package)
        file.part.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
    taken = [int(number) for number in numbering.xpath("./w:abstractNum/@w:abstractNumId")]
    number = max(taken, default=0) + 1
    definition = parse_xml(
        f'<w:abstractNum {nsdecls("w")} w:abstractNumId="{number}"><w:multiLevelType w:val="singleLevel"/>'
        '<w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="bullet"/><w:lvlText w:val="•"/>'
        '<w:lvlJc w:val="left"/></w:lvl></w:abstractNum>'
    )
    numbering.insert_element_before(definition, "w:num", "w:numIdMacAtCleanup")  # Word needs this order
    in_use = numbering.add_num(number)
    file.styles[name].element.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = in_use.numId


def _inherit_headers(file: WordFile) -> None:
    """Only the last section is kept, and Word stores a header with the first section that shows it."""
    last = file.element.body.get_or_add_sectPr()
    earlier = file.element.body.xpath("./w:p//w:headerReference | ./w:p//w:footerReference")
    for reference in reversed(earlier):
        own_types = [own.get(qn("w:type")) for own in last.findall(reference.tag)]
        if reference.get(qn("w:type")) not in own_types:
            last.insert(0, reference)
