"""The files of a report, as names and bytes. Nothing here writes, and a format's library loads only when asked for."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from lrpexpert.common.errors import suggest
from lrpexpert.report.plots.drawing_limits import check_drawable

if TYPE_CHECKING:
    from lrpexpert.record import Record, Section
    from lrpexpert.report.document import Document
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


def render_record(record: "Record", stem: str, formats: Sequence[str]) -> dict[str, bytes]:
    """STEM.md, STEM.html, STEM.docx and STEM.csv, with the Markdown's figures and the other tables under STEM/."""
    files: dict[str, bytes] = {}
    sections = [section for section in (record.status, *record.analyses, *record.studies) if section]
    if set(formats) & set(DOCUMENTS):
        check_drawable(sections, record.chart)
        from lrpexpert.report.outline import record_document

        document = record_document(record)
        files |= _documents(document, stem, formats)
        if "md" in formats:
            files |= _figures(document, stem)
    if "csv" in formats:
        from lrpexpert.report.writers import csvfiles

        files |= csvfiles.of_record(record, sections, stem)
    return files


def render_section(section: "Section", stock_name: str, stem: str, formats: Sequence[str]) -> dict[str, bytes]:
    """One analysis or study alone: its figures and tables under STEM/, and the documents asked for."""
    from lrpexpert.report.outline import section_document
    from lrpexpert.report.writers import csvfiles

    check_drawable([section], [])
    document = section_document(section, stock_name)
    return _documents(document, stem, formats) | _figures(document, stem) | csvfiles.of_sections([section], stem)


def render_summary(entries: Sequence["SummaryEntry"], formats: Sequence[str]) -> dict[str, bytes]:
    """The summary of a batch: always as CSV, and as each document asked for, linked to the reports in its format."""
    from lrpexpert.report import summary

    stem = summary.free_stem(entries)
    files: dict[str, bytes] = {}
    for name in DOCUMENTS:
        if name in formats:
            files |= _documents(summary.document(entries, name), stem, [name])
    return files | {f"{stem}.csv": summary.table(entries)}


def _figures(document: "Document", stem: str) -> dict[str, bytes]:
    return {f"{stem}/{picture.name}.png": picture.image.png for picture in document.pictures()}


def _documents(document: "Document", stem: str, formats: Sequence[str]) -> dict[str, bytes]:
    files = {}
    if "md" in formats:
        from lrpexpert.report.writers import markdown

        files[f"{stem}.md"] = markdown.write(document, stem)
    if "html" in formats:
        from lrpexpert.report.writers import webpage

        files[f"{stem}.html"] = webpage.write(document)
    if "docx" in formats:
        from lrpexpert.report.writers import word

        files[f"{stem}.docx"] = word.write(document)
    return files
