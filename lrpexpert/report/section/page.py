"""The section as a page: two headings, one table and one figure, in at most 400 words."""

from datetime import UTC, datetime

from lrpexpert.record import Figure, Record
from lrpexpert.record.exhibits import REJECTED
from lrpexpert.report.document import Document, Heading, Paragraph
from lrpexpert.report.plots import pictures
from lrpexpert.report.section import limits_prose, status_prose
from lrpexpert.report.section.sentences import ESSENTIAL, Sentence
from lrpexpert.report.section.table import points_table
from lrpexpert.report.section.templates import Wording
from lrpexpert.report.typesetting import Text, plain, typeset, verbatim

MOST_WORDS = 400
_WORDS_OF_LABELS = 8  # such as "Table 1." and the page number, which the writers add
_SIDE_BY_SIDE = (16.5, 6.0)  # centimetres
_BEST_FIGURES = ("year_classes", "stock_size", "fishing")


def opening_figures(record: Record) -> list[Figure]:
    """Those that the page shows, side by side."""
    by_id = {figure.id: figure for figure in record.figures}
    best = [by_id[name] for name in _BEST_FIGURES if name in by_id]
    if best:
        return best[:2]
    for section in (record.status, *record.analyses):
        if section is None:
            continue
        for figure in section.figures:
            if 0 < len(figure.panels) <= 2 and not figure.caption.startswith(REJECTED):
                return [figure]
    return []


def section_page(record: Record, wording: Wording) -> Document:
    page = Document(verbatim(record.stock.name), made=_made_on(record), contents=False)
    points_heading = wording.say("heading_points")
    status_heading = wording.say("heading_state")
    more_caveats = Sentence(wording.say("more_caveats"))
    table = points_table(record, wording)
    figure = _joined(opening_figures(record))

    told: set[str] = set()
    on_b_lim = list(limits_prose.opening(record, wording))
    on_b_lim += limits_prose.of_limit(record, "b_lim", wording, told)
    on_f_lim = list(limits_prose.of_limit(record, "f_lim", wording, told))
    on_f_lim += limits_prose.of_points(record, wording)
    on_status = list(status_prose.of_status(record, wording))
    caveats = list(status_prose.caveats(record, wording))

    never_cut = [page.title, points_heading, status_heading, more_caveats.text]
    never_cut += [typeset(label) for label in (table.caption, *table.header)]
    for row in table.rows:
        never_cut += row
    if figure:
        never_cut.append(typeset(figure.caption))
    room = MOST_WORDS - _WORDS_OF_LABELS - sum(_words(text) for text in never_cut)
    kept = _those_that_fit([*on_b_lim, *on_f_lim, *on_status, *caveats], room)
    if any(caveat not in kept for caveat in caveats):
        caveats.append(more_caveats)
        kept.append(more_caveats)

    page.add(Heading(1, points_heading))
    _add_paragraph(page, on_b_lim, kept)
    _add_paragraph(page, on_f_lim, kept)
    numeric = [False] + [True] * (len(table.header) - 1)
    page.table(table.caption, table.header, table.rows, numeric)
    page.add(Heading(1, status_heading))
    _add_paragraph(page, on_status, kept)
    _add_paragraph(page, caveats, kept)
    if figure:
        size = _SIDE_BY_SIDE if figure.columns > 1 else None
        page.picture(figure.id, figure.caption, pictures.whole(figure, size))
    return page


def _made_on(record: Record) -> datetime:
    try:
        return datetime.fromisoformat(record.provenance.created)
    except ValueError:  # the record was edited
        return datetime.now(UTC)


def _words(text: Text) -> int:
    return len(plain(text).split())


def _those_that_fit(sentences: list[Sentence], room: int) -> list[Sentence]:
    """The essential ones, and then by rank as many as fit in so many words."""
    kept = []
    for sentence in sorted(sentences, key=lambda sentence: sentence.rank):
        if not sentence.text:
            continue
        if sentence.rank == ESSENTIAL or _words(sentence.text) <= room:
            kept.append(sentence)
            room -= _words(sentence.text)
    return kept


def _add_paragraph(page: Document, sentences: list[Sentence], kept: list[Sentence]) -> None:
    text: Text = ()
    for sentence in sentences:
        if not sentence.text or sentence not in kept:
            continue
        if text:
            text += verbatim(" ")
        text += sentence.text
    if text:
        page.add(Paragraph(text))


def _joined(figures: list[Figure]) -> Figure | None:
    if not figures:
        return None
    if len(figures) == 1:
        return figures[0]
    left, right = figures
    caption = f"(a) {left.caption} (b) {right.caption}"
    return Figure(id="overview", caption=caption, panels=[left.panels[0], right.panels[0]], columns=2)
