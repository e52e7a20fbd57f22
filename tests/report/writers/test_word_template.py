"""A Council's own Word file gives the styles, and nothing else."""

import io
from datetime import UTC, datetime
from functools import cache
from zipfile import ZipFile

import docx
import pytest
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls
from docx.shared import Cm

from lrpexpert import LrpError
from lrpexpert.report.formats import read_style, render_record
from tests.cli.stopping import command
from tests.report.reading import text_of, tiny_pictures, tiny_png
from tests.report.samples import sample
from tests.support import STOCKS


@cache
def last_years_document():
    """It has two sections, and lacks some of the styles that a report uses."""
    file, saved = docx.Document(), io.BytesIO()
    file.styles["Normal"].font.name = "Cambria"
    for name in ("Caption", "List Bullet 2", "Heading 2"):
        file.styles[name].delete()
    file.sections[0].header.paragraphs[0].text = "Scientific Council"
    file.sections[0].page_width = Cm(15)
    file.add_paragraph("Last year's advice")
    file.add_picture(io.BytesIO(tiny_png() + b"Last year's figure"))
    file.add_section()
    file.save(saved)
    return saved.getvalue()


def repacked(content, old, new):
    packed = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as source, ZipFile(packed, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return packed.getvalue()


@tiny_pictures()
def written(template=None):
    return render_record(sample(), "cod", ["docx"], read_style(False, None, template))["cod.docx"]


@pytest.mark.parametrize("kind", [b"document", b"template"])
def test_the_styles_page_and_header_are_the_councils_and_its_content_is_gone(tmp_path, kind):
    path = tmp_path / "council.dotx"
    path.write_bytes(repacked(last_years_document(), b"document.main+xml", kind + b".main+xml"))
    content = written(path)
    file = docx.Document(io.BytesIO(content))
    (page,) = file.sections
    assert file.styles["Normal"].font.name == "Cambria" and file.styles["Caption"].font.name is None
    assert page.header.paragraphs[0].text == "Scientific Council"
    room = page.page_width - page.left_margin - page.right_margin
    assert all(sum(column.width for column in table.columns) <= 1.01 * room for table in file.tables)
    assert "Blim at 12,125 t" in text_of(content, "docx")
    with ZipFile(io.BytesIO(content)) as parts:
        assert not any(b"Last year" in parts.read(name) for name in parts.namelist())


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: b"Plain text",
        lambda content: content[:2000],
        lambda content: repacked(content, b"<w:body>", b"<w:body"),
        lambda content: repacked(content, b"wordprocessingml.document.main", b"ms-word.document.macroEnabled.main"),
    ],
)
def test_a_faulty_template_is_refused_before_anything_is_written(tmp_path, damage):
    path = tmp_path / "council.docx"
    path.write_bytes(damage(last_years_document()))
    with pytest.raises(LrpError, match=r"council\.docx: this is not a Word template.*no macros"):
        command("run", STOCKS / "north_sea_cod.yaml", "--template", path, "--out", tmp_path / "out")
    assert not (tmp_path / "out").exists()


@tiny_pictures()
def test_a_template_alone_asks_for_word(tmp_path):
    path, stock = tmp_path / "council.docx", STOCKS / "nafo_2004_yellowtail.yaml"
    path.write_bytes(last_years_document())
    assert command("run", stock, "--template", path).exit_code == 2
    assert command("run", stock, "--template", path, "--out", tmp_path).exit_code == 0
    assert docx.Document(tmp_path / "nafo_2004_yellowtail.docx").styles["Normal"].font.name == "Cambria"


def test_a_word_file_carries_the_date_of_its_record():
    content = io.BytesIO(written())
    properties = docx.Document(content).core_properties
    assert properties.created == properties.modified == datetime(2025, 6, 1, 12, tzinfo=UTC)
    assert {part.date_time[:3] for part in ZipFile(content).infolist()} == {(2025, 6, 1)}


def with_part(content, name, xml, kind):
    file = docx.Document(io.BytesIO(content))
    part = Part(PackURI(f"/word/{name}.xml"), kind, xml.encode(), file.part.package)
    file.part.relate_to(part, getattr(RELATIONSHIP_TYPE, name.upper()))
    saved = io.BytesIO()
    file.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize("kind", ["footnote", "endnote"])
def test_last_years_notes_are_gone_and_their_separators_stay(tmp_path, kind):
    notes = (
        f'<w:{kind}s {nsdecls("w")}><w:{kind} w:type="separator" w:id="-1"><w:p/></w:{kind}>'
        f'<w:{kind} w:id="20"><w:p><w:r><w:t>Last year</w:t></w:r></w:p></w:{kind}></w:{kind}s>'
    )
    path = tmp_path / "council.docx"
    path.write_bytes(with_part(last_years_document(), f"{kind}s", notes, getattr(CONTENT_TYPE, f"WML_{kind.upper()}S")))
    with ZipFile(io.BytesIO(written(path))) as parts:
        kept = parts.read(f"word/{kind}s.xml")
    assert b"Last year" not in kept and b"separator" in kept


@pytest.mark.parametrize("has_lists", [True, False])
def test_lists_have_bullets_though_the_template_has_no_style_for_them(tmp_path, has_lists):
    template = docx.Document(io.BytesIO(last_years_document()))
    template.styles["List Bullet"].delete()
    for key, relationship in list(template.part.rels.items()):
        if relationship.reltype == RELATIONSHIP_TYPE.NUMBERING and not has_lists:
            del template.part.rels[key]
    template.save(tmp_path / "council.docx")
    file = docx.Document(io.BytesIO(written(tmp_path / "council.docx")))
    lists = file.part.numbering_part.element
    for name in ("List Bullet", "List Bullet 2"):
        (used,) = file.styles[name].element.xpath(".//w:numId/@w:val")
        (definition,) = lists.xpath(f"w:num[@w:numId='{used}']/w:abstractNumId/@w:val")
        assert lists.xpath(f"w:abstractNum[@w:abstractNumId='{definition}']/w:lvl/w:lvlText/@w:val") == ["•"]
