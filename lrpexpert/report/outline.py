"""What a full report says, and in what order. Every format is written from this one outline."""

from collections.abc import Collection, Iterable

from lrpexpert.record import Figure, Record, Section, Table
from lrpexpert.record.exhibits import REJECTED
from lrpexpert.report.document import Bullets, Document, minus, typeset, verbatim
from lrpexpert.report.plots import chart_path, pictures
from lrpexpert.report.reasoning import add_reasoning, add_trace, cited
from lrpexpert.report.section.page import opening_figures, section_page
from lrpexpert.report.section.templates import Wording
from lrpexpert.report.sources import add_references, add_sources
from lrpexpert.report.wording import NOTHING, numeric_columns, table_cells, table_header


def record_document(record: Record, wording: Wording) -> Document:
    document, opening = section_page(record, wording), opening_figures(record)
    document.contents = True
    shown = {figure.id for figure in opening} | {name for figure in record.figures for name in figure.replaces}
    add_reasoning(document, record)
    if record.cautions:
        document.heading(1, "Cautions")
        document.add(Bullets([cited(caution.text, caution.sources) for caution in record.cautions]))
    if status := record.status:
        if status.remarks is not None:
            status = status.model_copy(update={"title": "More on the state of the stock", "paragraphs": status.remarks})
        further = [it for it in (*status.figures, *record.figures) if it.id not in shown]
        if status.paragraphs or further or not all(table.export_only for table in status.tables):
            _add_section(document, status, 1, shown)
    _add_figures(document, record.figures, {figure.id for figure in opening})
    for title, sections in (("Analyses", record.analyses), ("Further studies", record.studies)):
        if sections:
            document.heading(1, title)
        for section in sections:
            _add_section(document, section, 2, shown)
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
    document = Document(typeset(f"{section.title}: ") + verbatim(stock_name))
    _add_section(document, section, None, (), whole_figures=True)
    return document


def _add_section(
    document: Document, section: Section, level: int | None, shown: Collection[str], whole_figures: bool = False
) -> None:
    if level:
        document.heading(level, section.title)
    document.say(*section.paragraphs)
    if level:
        section = _with_rejection_told_once(section)
    for table in section.tables:
        if table.rows and table.columns and not table.export_only:
            _add_table(document, table)
    _add_figures(document, section.figures, shown, whole_figures)


def _with_rejection_told_once(section: Section) -> Section:
    """The first paragraph says why a model was rejected, so its captions need say only that it was."""
    if not section.paragraphs:
        return section
    in_full = f"{REJECTED}. {section.paragraphs[0].removeprefix('Take care. ').removesuffix('.')}"
    tables = [it.model_copy(update={"caption": it.caption.replace(in_full, REJECTED)}) for it in section.tables]
    drawn = [it.model_copy(update={"caption": it.caption.replace(in_full, REJECTED)}) for it in section.figures]
    return section.model_copy(update={"tables": tables, "figures": drawn})


def _add_figures(document: Document, wanted: Iterable[Figure], shown: Collection[str], whole: bool = False) -> None:
    for figure in wanted:
        if figure.panels and figure.id not in shown:
            document.picture(
                figure.id, figure.caption, *([pictures.whole(figure)] if whole else pictures.by_rows(figure))
            )


def _add_table(document: Document, table: Table) -> None:
    header, numeric = table_header(table), numeric_columns(table)
    cells = [
        [typeset(minus(cell) if right else cell) for cell, right in zip(row, numeric, strict=True)]
        for row in table_cells(table, NOTHING)
    ]
    document.table(table.caption, header, cells, numeric)
