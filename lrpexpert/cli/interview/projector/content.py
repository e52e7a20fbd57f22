"""What the page shows, as plain data. The page sets every string as text, never as markup."""

from base64 import b64encode
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from lrpexpert.cli.interview import screens
from lrpexpert.cli.interview.views import Item, View, in_force
from lrpexpert.common.text import printable, sentence_case
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.firing import Paused
from lrpexpert.engine.chart import chart_rows
from lrpexpert.meeting.amounts import Amounts, entry_in_words
from lrpexpert.meeting.outlook import Consequences
from lrpexpert.meeting.state import Position
from lrpexpert.record import Figure, Step
from lrpexpert.record.reasoning import ChartRow
from lrpexpert.report.plots import figures
from lrpexpert.report.wording import B_FIRST, answer_words

# Centimetres. A small sheet is enlarged on the page, and its lettering with it.
_ONE_PANEL = (10.0, 7.0)
_MANY_PANELS = (13.4, 9.4)
_HALF = (9.5, 4.6)
_HALF_OF_MANY = (12.4, 6.0)
_BESIDE_A_TABLE = (8.4, 8.4)
_DPI = 260


def of_position(position: Position) -> dict[str, Any]:
    """The top and the foot of the page."""
    consultation = position.consultation
    chart = chart_rows(consultation.base, consultation.trail.facts)
    pending = position.pending
    return {
        "stock": printable(consultation.stock.name),
        "limits": _limits(consultation),
        "zone": _zone_so_far(consultation),
        "path": _path(chart, consultation.trail.steps, pending),
        "question": printable(screens.question_text(position, pending)) if pending else "",
    }


def question_view(position: Position, pending: Paused, ahead: Consequences) -> View:
    view = screens.question_view(position, pending, ahead)
    view.caveat = position.consultation.base.caveat
    for option in pending.question.options():
        lead = sentence_case(pending.question.choices.get(option, option))
        leads_to = ahead.leads_to.get(option, "")
        if option == screens.suggested(pending):
            basis = "the evidence" if pending.suggestion.origin == "evidence" else "assumed"
            view.items.append(Item("suggested", leads_to, f"{lead} ({basis})"))
        else:
            view.items.append(Item("option", leads_to, lead))
    return view


def of_view(view: View) -> dict[str, Any]:
    rows = []
    for row in view.rows:
        rows.append([printable(cell) for cell in row])
    items = []
    # On a full page the last items give way.
    asides = [item for item in view.items if item.is_an_aside and item.kind in ("note", "option")]
    others = [item for item in view.items if item not in asides]
    for item in (*others, *view.cautions, *asides):
        items.append({"kind": item.kind, "lead": printable(item.lead), "text": printable(item.text)})
    return {
        "title": printable(view.title),
        "figures": [[heading, _image(figure, view)] for heading, figure in view.figures.items()],
        "header": [printable(cell) for cell in view.header],
        "rows": rows,
        "numeric": view.numeric,
        "items": items,
        "caveat": printable(view.caveat),
    }


def _limits(consultation: Consultation) -> list[list[str]]:
    amounts = Amounts(consultation.stock)
    adopted: dict[Any, Any] = consultation.stock.adopted
    shown = []
    for key in B_FIRST:
        text = "open"
        if key in consultation.limits:
            text = in_force(consultation.limits[key], amounts)
        elif key in adopted:
            text = f"{entry_in_words(adopted[key])} (adopted)"
        shown.append([printable(consultation.base.limits[key].title), printable(text)])
    return shown


def _zone_so_far(consultation: Consultation) -> str:
    if "b_lim" not in consultation.settled.in_force:
        return ""
    from lrpexpert.consultation.status.stock_status import zone_in_brief

    return sentence_case(zone_in_brief(consultation, with_adopted=True))


def _path(chart: Sequence[ChartRow], trace: Sequence[Step], pending: Paused | None) -> list[dict[str, Any]]:
    """Each branch, with whether it was entered and the answers that were given in it."""
    fired = {step.id for step in trace if step.outcome == "fired"}
    entered = {chart[0].branch} | {row.go_to for row in chart if row.rule in fired}
    here = pending.rule.branch if pending and pending.rule else None
    answers = {step.id: step for step in trace if step.kind == "answer"}
    if pending:
        answers.pop(pending.question.id, None)
    branches: dict[float, dict[str, Any]] = {}
    for row in chart:
        if row.branch is None:
            continue
        state = "passed" if row.branch in entered else "ahead"
        if row.branch == here:
            state = "here"
        branch = branches.setdefault(row.branch, {"title": printable(row.branch_title), "state": state, "answers": []})
        for condition in row.conditions:
            if state != "ahead" and condition.question in answers:
                step = answers.pop(condition.question)
                said = answer_words(step) if step.origin else "unknown"
                branch["answers"].append(printable(f"{condition.label} {said}"))
    return list(branches.values())


def _image(figure: Figure, view: View) -> str:
    has_many = len(figure.panels) > 1
    size = _MANY_PANELS if has_many else _ONE_PANEL
    if len(view.figures) > 1:
        size = _HALF_OF_MANY if has_many else _HALF
    elif view.rows:
        size = _BESIDE_A_TABLE
    return _drawn(figure.model_dump_json(), size)


@lru_cache(maxsize=32)
def _drawn(figure: str, size: tuple[float, float]) -> str:
    return b64encode(figures.draw(Figure.model_validate_json(figure), size, _DPI, lettered=False).png).decode()
