"""What a report says, and in what order. Every format is written from this one outline."""

from lrpexpert.common.text import listing, show, year_ranges
from lrpexpert.record import Record, Section, Source, Step, Table
from lrpexpert.record.consultation import LIMIT_NAMES, steps_behind
from lrpexpert.report.document import Bullets, Code, Document, Entry, Steps, Text, minus, styled, typeset, verbatim
from lrpexpert.report.headline import NOTHING, add_summary
from lrpexpert.report.plots import figures, flowchart
from lrpexpert.report.sources import add_sources
from lrpexpert.report.wording import check_text, reason_label, step_text

_BASES = (
    "Each citation gives the basis of the rule or threshold: stated, where the publication says it; reconstructed, "
    "where it follows from the prose; or project default, where it is left to judgement and this program supplies one."
)


def record_document(record: Record) -> Document:
    document = Document(typeset("Limit reference points: ") + verbatim(record.stock.name))
    add_summary(document, record)
    if record.cautions:
        document.heading(1, "Cautions")
        document.add(Bullets([_cited(caution.text, caution.sources) for caution in record.cautions]))
    if record.status:
        _add_section(document, record.status, level=1)
    _add_reasoning(document, record)
    for title, sections in (("Analyses", record.analyses), ("Further studies", record.studies)):
        if sections:
            document.heading(1, title)
        for section in sections:
            _add_section(document, section, level=2)
    add_sources(document, record)
    if record.chart:  # it fills a page, and anywhere else would leave the page before it half empty
        document.heading(1, "Annex: path through the rules")
        document.say(record.chart_note)
        document.picture("flow_chart", flowchart.CAPTION, flowchart.draw(record))
    return document


def section_document(section: Section, stock_name: str) -> Document:
    document = Document(typeset(f"{section.title}: ") + verbatim(stock_name))
    _add_section(document, section, level=None)
    return document


def _add_section(document: Document, section: Section, level: int | None) -> None:
    if level:
        document.heading(level, section.title)
    document.say(*section.paragraphs)
    for table in section.tables:
        if table.rows and table.columns and not table.export_only:
            _add_table(document, table)
    for figure in section.figures:
        if figure.panels:
            document.picture(figure.id, figure.caption, figures.draw(figure))


def _add_table(document: Document, table: Table) -> None:
    count = len(table.columns)
    rows = [(row + [None] * count)[:count] for row in table.rows]
    header = [f"{column.label} ({column.unit})" if column.unit else column.label for column in table.columns]
    numeric = [any(type(value) in (int, float) for value in column) for column in zip(*rows, strict=True)]
    cells = [[_cell(value) for value in row] for row in rows]
    document.table(table.caption, header, cells, numeric)


def _cell(value: object) -> Text:
    if value is None:
        return typeset(NOTHING)
    return typeset(value if isinstance(value, str) else minus(show(value)))


def _cited(text: str, sources: list[Source]) -> Text:
    return typeset(text) + styled(verbatim("".join(f" ({source.citation})" for source in sources)), "italic")


def _add_reasoning(document: Document, record: Record) -> None:
    document.heading(1, "Reasoning")
    annex = ", and the annex shows them on a flow chart" if record.chart else ""
    document.say(f"The steps are numbered in the order in which they were taken{annex}. {_BASES}")
    told: set[int] = set()
    for key, name in LIMIT_NAMES.items():
        # The methods that were passed over are part of the reasoning, whether or not the decision rests on them.
        ends = [
            record.limits[key].step,
            *(step.step for step in record.trace if step.kind == "rule" and step.limit == key),
        ]
        behind = {step.step for end in ends for step in steps_behind(record.trace, end)}
        document.heading(2, f"How {name} was sought")
        if shared := behind & told:
            ranges = listing(year_ranges(shared).split(", "))
            document.say(f"This also rests on step{'s' if len(shared) > 1 else ''} {ranges} above.")
        _add_steps(document, [step for step in record.trace if step.step in behind - told])
        told |= behind
        if lines := record.limits[key].lines_to_add:
            document.say("The lines to complete and add to the stock file:")
            document.add(Code(verbatim(lines)[0].text))
    if rest := [step for step in record.trace if step.step not in told and step.kind != "caution"]:
        document.heading(2, "Other steps")
        _add_steps(document, rest)


def _add_steps(document: Document, steps: list[Step]) -> None:
    if steps:
        document.add(Steps([_entry(step) for step in steps]))


def _entry(step: Step) -> Entry:
    details = [typeset(line) for line in (*(check_text(check) for check in step.checks), *step.details)]
    if step.reason:
        details.append(typeset(f"{reason_label(step)}: ") + verbatim(step.reason))
    return Entry(step.step, _cited(step_text(step), step.sources), details)
