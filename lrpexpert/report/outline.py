"""What a full report says, and in what order. Every format is written from this one outline."""

from collections.abc import Collection, Iterable

from lrpexpert.record import Figure, Record, Section, Table
from lrpexpert.record.exhibits import REJECTED
from lrpexpert.report.document import Bullets, Document
from lrpexpert.report.plots import chart_path, pictures
from lrpexpert.report.reasoning import add_reasoning, add_trace, cited
from lrpexpert.report.section.figure import shown_whole
from lrpexpert.report.section.page import section_page
from lrpexpert.report.section.templates import Wording
from lrpexpert.report.sources import add_references, add_sources
from lrpexpert.report.typesetting import minus, typeset, verbatim
from lrpexpert.report.wording import NOTHING, numeric_columns, table_cells, table_header


def record_document(record: Record, wording: Wording) -> Document:
    document = section_page(record, wording)
    document.contents = True
    on_first_page = shown_whole(record)
    shown = set(on_first_page)  # the figures that no section need repeat
    for figure in record.figures:
        shown.update(figure.replaces)

    add_reasoning(document, record)
    if record.cautions:
        document.heading(1, "Cautions")
        document.add(Bullets([cited(caution.text, caution.sources) for caution in record.cautions]))
    _add_status(document, record, shown)
    _add_figures(document, record.figures, on_first_page)
    _add_chapter(document, "Analyses", record.analyses, shown)
    _add_chapter(document, "Further studies", record.studies, shown)
    add_references(document, record)

    document.heading(1, "Annex")
    add_trace(document, record)
    add_sources(document, record)
    if record.chart:
        document.heading(2, "Path through the rules")
        caption = f"{chart_path.CAPTION} {record.chart_note}".strip()
        document.picture("flow_chart", caption, *pictures.flow_chart(record))
    return document


def section_document(section: Section, stock_name: str) -> Document:
    """One analysis or study alone. Its figures may be used apart from it, so each is whole."""
    document = Document(typeset(f"{section.title}: ") + verbatim(stock_name))
    _add_text_and_tables(document, section)
    for figure in section.figures:
        if figure.panels:
            document.picture(figure.id, figure.caption, pictures.whole(figure))
    return document


def _add_status(document: Document, record: Record, shown: Collection[str]) -> None:
    """Whatever the first page has left unsaid."""
    status = record.status
    if status is None:
        return
    if status.remarks is not None:
        shortened = {"title": "More on the state of the stock", "paragraphs": status.remarks}
        status = status.model_copy(update=shortened)
    has_figures = any(figure.id not in shown for figure in (*status.figures, *record.figures))
    has_tables = any(not table.export_only for table in status.tables)
    if status.paragraphs or has_figures or has_tables:
        _add_section(document, status, 1, shown)


def _add_chapter(document: Document, title: str, sections: list[Section], shown: Collection[str]) -> None:
    if sections:
        document.heading(1, title)
    for section in sections:
        _add_section(document, section, 2, shown)


def _add_section(document: Document, section: Section, level: int, shown: Collection[str]) -> None:
    section = _with_rejection_told_once(section)
    document.heading(level, section.title)
    _add_text_and_tables(document, section)
    _add_figures(document, section.figures, shown)


def _add_text_and_tables(document: Document, section: Section) -> None:
    _add_tables(document, [table for table in section.tables if table.leads])
    document.say(*section.paragraphs)
    _add_tables(document, [table for table in section.tables if not table.leads])


def _with_rejection_told_once(section: Section) -> Section:
    """The first paragraph says why a model was rejected, so a caption need say only that it was."""
    if not section.paragraphs:
        return section
    reason = section.paragraphs[0].removeprefix("Take care. ").removesuffix(".")

    def shortened(exhibit: Table | Figure) -> Table | Figure:
        caption = exhibit.caption.replace(f"{REJECTED}. {reason}", REJECTED)
        return exhibit.model_copy(update={"caption": caption})

    tables = [shortened(table) for table in section.tables]
    figures = [shortened(figure) for figure in section.figures]
    return section.model_copy(update={"tables": tables, "figures": figures})


def _add_figures(document: Document, figures: Iterable[Figure], shown: Collection[str]) -> None:
    for figure in figures:
        if figure.panels and figure.id not in shown:
            document.picture(figure.id, figure.caption, *pictures.by_rows(figure))


def _add_tables(document: Document, tables: Iterable[Table]) -> None:
    for table in tables:
        if table.rows and table.columns and not table.export_only:
            _add_table(document, table)


def _add_table(document: Document, table: Table) -> None:
    numeric = numeric_columns(table)
    rows = []
    for texts in table_cells(table, NOTHING):
        row = []
        for text, is_number in zip(texts, numeric, strict=True):
            row.append(typeset(minus(text) if is_number else text))
        rows.append(row)
    document.table(table.caption, table_header(table), rows, numeric)
