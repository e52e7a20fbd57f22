"""The files of a report, as names and bytes.

Nothing here writes a file, and a format's library loads only when that format is asked for.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from lrpexpert.common.errors import suggest
from lrpexpert.common.text import printable
from lrpexpert.report.plots.drawing_limits import check_drawable

if TYPE_CHECKING:
    from lrpexpert.record import Record, Section
    from lrpexpert.report.document import Document
    from lrpexpert.report.section.templates import Wording
    from lrpexpert.report.summary import SummaryEntry

DOCUMENTS = ("md", "html", "docx")
FORMATS = (*DOCUMENTS, "csv")


def parse_formats(text: str | None) -> tuple[str, ...]:
    """The formats in a list such as 'md,docx'. No list means none."""
    if text is None:
        return ()
    asked = text.lower().replace(",", " ").split()
    if not asked:
        raise ValueError(f"the list of formats is empty. Use any of: {', '.join(FORMATS)}.")
    for name in asked:
        if name == "json":
            raise ValueError(f"'run --out' always writes the JSON record. Use any of: {', '.join(FORMATS)}.")
        if name not in FORMATS:
            raise ValueError(f"'{name}' is not a format. {suggest(name, FORMATS)}")
    return tuple(name for name in FORMATS if name in asked)


@dataclass(frozen=True)
class Style:
    section_only: bool = False
    wording: "Wording | None" = None  # None for the shipped sentences
    template: bytes | None = None  # a Council's Word file
    notice: str = ""  # for the user, on their wording file


FULL = Style()


def read_style(section_only: bool, wording: Path | None, template: Path | None) -> Style:
    style = Style(section_only)
    if wording:
        from lrpexpert.report.section.templates import read_wording

        theirs = read_wording(wording)
        style = replace(style, wording=theirs)
        if theirs.notice():
            style = replace(style, notice=printable(f"Note: {wording}: {theirs.notice()}"))
    if template:
        from lrpexpert.report.writers.word_styles import read_template

        style = replace(style, template=read_template(template))
    return style


def has_figures(formats: Sequence[str]) -> bool:
    return any(name in DOCUMENTS for name in formats)


def prepare_to_draw() -> None:
    """For a second process. The first figure costs it over a second more than any other."""
    from lrpexpert.report.plots import canvas, figures, flowchart, pictures  # noqa: F401

    canvas.load_fonts()


def _sections(record: "Record") -> list["Section"]:
    return [section for section in (record.status, *record.analyses, *record.studies) if section]


def _index_names(record: "Record") -> list[str]:
    indices = record.data.get("indices")
    if not isinstance(indices, list):
        return []
    return [str(index.get("name")) for index in indices]


def compose_record(record: "Record", style: Style = FULL) -> "Document":
    from lrpexpert.report.outline import record_document
    from lrpexpert.report.section.page import section_page
    from lrpexpert.report.section.templates import shipped_wording
    from lrpexpert.report.typesetting import leaving_alone

    figures = list(record.figures)
    for section in _sections(record):
        figures += section.figures
    check_drawable(figures, record.chart)
    wording = style.wording or shipped_wording()
    with leaving_alone(_index_names(record)):
        if style.section_only:
            return section_page(record, wording)
        return record_document(record, wording)


def render_record(record: "Record", stem: str, formats: Sequence[str], style: Style = FULL) -> dict[str, bytes]:
    """A file STEM.* in each format. The figures, with Markdown, and the other tables go under STEM/."""
    files: dict[str, bytes] = {}
    if has_figures(formats):
        document = compose_record(record, style)
        files |= _documents(document, stem, formats, style)
        if "md" in formats:
            files |= _figures(document, stem)
    if "csv" in formats:
        from lrpexpert.report.writers import csvfiles

        files |= csvfiles.of_record(record, _sections(record), stem)
    return files


def render_section(
    section: "Section", stock_name: str, stem: str, formats: Sequence[str], index_names: Sequence[str] = ()
) -> dict[str, bytes]:
    """One analysis or study alone: its figures and tables under STEM/, and the documents asked for."""
    from lrpexpert.report.outline import section_document
    from lrpexpert.report.typesetting import leaving_alone
    from lrpexpert.report.writers import csvfiles

    check_drawable(section.figures, [])
    with leaving_alone(index_names):
        document = section_document(section, stock_name)
    files = _documents(document, stem, formats, FULL)
    files |= _figures(document, stem)
    files |= csvfiles.of_sections([section], stem)
    return files


def render_summary(entries: Sequence["SummaryEntry"], formats: Sequence[str], style: Style = FULL) -> dict[str, bytes]:
    """The summary of a batch: always as CSV, and as each document asked for."""
    from lrpexpert.report import summary

    stem = summary.free_stem(entries)
    files: dict[str, bytes] = {}
    for name in DOCUMENTS:
        if name not in formats:
            continue
        document = summary.document(entries, None if style.section_only else name)
        files |= _documents(document, stem, [name], style)
        if name == "md":
            files |= _figures(document, stem)
    files[f"{stem}.csv"] = summary.table(entries)
    return files


def _figures(document: "Document", stem: str) -> dict[str, bytes]:
    return {f"{stem}/{picture.name}.png": picture.image.png for picture in document.pictures()}


def _documents(document: "Document", stem: str, formats: Sequence[str], style: Style) -> dict[str, bytes]:
    files = {}
    if "md" in formats:
        from lrpexpert.report.writers import markdown

        files[f"{stem}.md"] = markdown.write(document)
    if "html" in formats:
        from lrpexpert.report.writers import webpage

        files[f"{stem}.html"] = webpage.write(document)
    if "docx" in formats:
        from lrpexpert.report.writers import word

        files[f"{stem}.docx"] = word.write(document, style.template)
    return files
