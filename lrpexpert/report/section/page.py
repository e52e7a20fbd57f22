"""The section as a page: two headings, one table and one figure, in at most 400 words."""

from datetime import UTC, datetime

from lrpexpert.common.text import COUNTS, number, percent, show
from lrpexpert.record import Figure, Limit, Record
from lrpexpert.record.consultation import limit_name
from lrpexpert.record.exhibits import REJECTED
from lrpexpert.report.document import Document, Heading, Paragraph, Text, plain, typeset, verbatim
from lrpexpert.report.plots import pictures
from lrpexpert.report.section import prose
from lrpexpert.report.section.prose import Sentence
from lrpexpert.report.section.templates import Wording
from lrpexpert.report.standing import stands, status_values
from lrpexpert.report.wording import B_FIRST, NOTHING, as_decided, follows_the_adopted

MOST_WORDS = 400
_WORDS_OF_LABELS = 8  # such as "Table 1." and the page number, which the writers add
_SIDE_BY_SIDE = (16.5, 6.0)  # centimetres


def made_on(record: Record) -> datetime:
    try:
        return datetime.fromisoformat(record.provenance.created)
    except ValueError:  # the record was edited
        return datetime.now(UTC)


def opening_figures(record: Record) -> list[Figure]:
    """Those that the page shows, side by side."""
    by_id = {figure.id: figure for figure in record.figures}
    chosen = [by_id[name] for name in ("year_classes", "stock_size", "fishing") if name in by_id][:2]
    others = [figure for section in (record.status, *record.analyses) if section for figure in section.figures]
    return chosen or [it for it in others if 0 < len(it.panels) <= 2 and not it.caption.startswith(REJECTED)][:1]


def section_page(record: Record, wording: Wording) -> Document:
    told: set[str] = set()
    points = [
        [*prose.opening(record, wording), *prose.of_limit(record, "b_lim", wording, told)],
        [*prose.of_limit(record, "f_lim", wording, told), *prose.of_points(record, wording)],
    ]
    state = [list(prose.of_state(record, wording)), list(prose.caveats(record, wording))]
    page = Document(verbatim(record.stock.name), made=made_on(record), contents=False)
    headings = [wording.say("heading_points"), wording.say("heading_state")]
    caption, header, rows = _table(record, wording)
    figure, more = _joined(opening_figures(record)), wording.say("more_caveats")
    fixed = [page.title, *headings, more, typeset(f"{caption} {' '.join(header)} {figure.caption if figure else ''}")]
    room = MOST_WORDS - _WORDS_OF_LABELS - sum(map(_words, [*fixed, *(cell for row in rows for cell in row)]))
    kept = _within([sentence for part in (*points, *state) for sentence in part], room)
    if any(caveat not in kept for caveat in state[1]):
        state[1].append(Sentence(more))
        kept.append(state[1][-1])
    page.add(Heading(1, headings[0]), *_paragraphs(points, kept))
    page.table(caption, header, rows, [False, *[True] * (len(header) - 1)])
    page.add(Heading(1, headings[1]), *_paragraphs(state, kept))
    if figure:
        page.picture(figure.id, figure.caption, pictures.whole(figure, _SIDE_BY_SIDE if figure.columns > 1 else None))
    return page


def _words(text: Text) -> int:
    return len(plain(text).split())


def _within(sentences: list[Sentence], room: int) -> list[Sentence]:
    """The essential ones, and then by rank as many as fit."""
    kept = []
    for sentence in sorted(sentences, key=lambda it: it.rank):
        if sentence.text and (sentence.rank == prose.ESSENTIAL or _words(sentence.text) <= room):
            kept.append(sentence)
            room -= _words(sentence.text)
    return kept


def _paragraphs(parts: list[list[Sentence]], kept: list[Sentence]) -> list[Paragraph]:
    paragraphs = []
    for part in parts:
        spans = [span for it in part if it in kept and it.text for span in (*verbatim(" "), *it.text)]
        paragraphs += [Paragraph(tuple(spans[1:]))] if spans else []
    return paragraphs


def _joined(chosen: list[Figure]) -> Figure | None:
    if len(chosen) < 2:
        return chosen[0] if chosen else None
    caption = f"(a) {chosen[0].caption} (b) {chosen[1].caption}"
    return Figure(id="overview", caption=caption, panels=[figure.panels[0] for figure in chosen], columns=2)


def _table(record: Record, wording: Wording) -> tuple[str, list[str], list[list[Text]]]:
    """A column with nothing in it is left out."""
    limits = {key: record.limits[key] for key in B_FIRST} | record.points
    level = next((percent(it.interval.level) for it in limits.values() if it.interval), "")
    of_points = status_values(record).get("points", {})
    ratios = [found.ratio if (found := stands(record, key)) else of_points.get(key, {}).get("ratio") for key in limits]
    columns: dict[str, list[Text]] = {
        "column_point": [typeset(limit_name(key, limit)) for key, limit in limits.items()],
        "column_value": [_value(limit, wording) for limit in limits.values()],
        "column_interval": [_interval(limit, wording) for limit in limits.values()],
        "column_previous": [_previous(limit) for limit in limits.values()],
        "column_ratio": [typeset("" if ratio is None else number(ratio)) for ratio in ratios],
    }
    shown = {name: cells for name, cells in columns.items() if any(cells)}
    header = [(wording.sentences[name] or "").replace("{level}", level) for name in shown]
    rows = [[cell or typeset(NOTHING) for cell in row] for row in zip(*shown.values(), strict=True)]
    return wording.sentences["table"] or "", header, rows


def _value(limit: Limit, wording: Wording) -> Text:
    if limit.adopted:
        return typeset(as_decided(limit.adopted))
    shown = limit.in_force or limit
    return wording.say("not_determined") if shown.value is None else typeset(show(shown.value, shown.unit))


def _previous(limit: Limit) -> Text:
    if limit.previous is None:
        return ()
    unlike = limit.in_force and limit.over_previous is None and limit.previous.measure
    return typeset(as_decided(limit.previous) + (f" ({unlike})" if unlike else ""))


def _interval(limit: Limit, wording: Wording) -> Text:
    found = prose.known_interval(limit)
    if found is None or limit.adopted or follows_the_adopted(limit):
        return ()
    # The column of values gives the unit, but not the scale of a number of fish.
    return prose.ends(wording, found.lower, found.upper, limit.unit if limit.unit in COUNTS else None)
