"""The section as a page: what the limits are and where they come from, where the stock is, and what follows."""

from collections.abc import Iterable
from datetime import UTC, datetime

from lrpexpert.record import Record
from lrpexpert.report.document import Document, Heading, Paragraph
from lrpexpert.report.plots import pictures
from lrpexpert.report.section.caveats import caveats
from lrpexpert.report.section.figure import section_figure
from lrpexpert.report.section.limits_prose import of_limits, of_rules
from lrpexpert.report.section.points_prose import of_data_left_out, of_points
from lrpexpert.report.section.projections import add_projections
from lrpexpert.report.section.status_box import add_status_box
from lrpexpert.report.section.status_prose import of_status
from lrpexpert.report.section.telling import Telling, joined
from lrpexpert.report.section.templates import Wording
from lrpexpert.report.typesetting import Text, verbatim

_SIDE_BY_SIDE = (16.5, 6.0)  # centimetres


def section_page(record: Record, wording: Wording) -> Document:
    telling = Telling(record, wording)
    page = Document(verbatim(record.stock.name), made=_made_on(record), contents=False)

    page.add(Heading(1, telling.say("heading_points")))
    doubts = caveats(telling)
    _add_paragraph(page, of_limits(telling, doubts), of_points(telling), of_data_left_out(telling), of_rules(telling))

    page.add(Heading(1, telling.say("heading_state")))
    _add_paragraph(page, of_status(telling), doubts["status"])
    add_status_box(page, telling)
    add_projections(page, telling)

    figure = section_figure(telling)
    if figure:
        size = _SIDE_BY_SIDE if figure.columns > 1 else None
        page.picture(figure.id, figure.caption, pictures.whole(figure, size))
    return page


def _made_on(record: Record) -> datetime:
    try:
        return datetime.fromisoformat(record.provenance.created)
    except ValueError:  # the record was edited
        return datetime.now(UTC)


def _add_paragraph(page: Document, *parts: Iterable[Text]) -> None:
    text = joined(joined(sentences) for sentences in parts)
    if text:
        page.add(Paragraph(text))
