"""What the page shows, as plain data. The page sets every string as text, never as markup."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from lrpexpert.cli.interview.results import previous_text
from lrpexpert.cli.interview.screens import suggested
from lrpexpert.common.text import printable, sentence_case, show
from lrpexpert.consultation.answering import analyses_of
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.firing import Paused
from lrpexpert.engine.chart import chart_rows
from lrpexpert.meeting.outlook import Consequences
from lrpexpert.meeting.side_by_side import caution_changes, dead_ends, rows
from lrpexpert.meeting.state import Position
from lrpexpert.meeting.trying import Comparison
from lrpexpert.record import Figure, Layer, Limit, Panel, Record, Section, Step
from lrpexpert.record.consultation import alternatives_for_readers, limit_name
from lrpexpert.record.reasoning import ChartRow
from lrpexpert.report.plots import figures
from lrpexpert.report.status import status_text, zone_label
from lrpexpert.report.wording import B_FIRST, SYMBOLS, alternative_in_brief, answer_words, interval_text
from lrpexpert.report.writers.terminal import in_force, tersely

# Centimetres. A small sheet is enlarged on the page, and its lettering with it.
_ONE_PANEL, _MANY_PANELS, _HALF = (10.0, 7.0), (13.4, 9.4), (9.5, 4.6)
_DPI = 260


def of_question(position: Position, pending: Paused, ahead: Consequences) -> dict[str, Any]:
    consultation, question, suggestion = position.consultation, pending.question, pending.suggestion
    findings = consultation.trail.findings
    sections = [found.section for name in analyses_of(question) if (found := findings.get(name)) and found.section]
    items = [_item("met" if check.passed else "failed", check.text) for check in suggestion.checks]
    items += [_item("note", text) for text in ([] if question.choices or question.about_data else suggestion.details)]
    for option in question.options():
        said = ". ".join(filter(None, [question.choices.get(option), ahead.leads_to.get(option)]))
        basis = {"evidence": "the evidence", "assumed": "assumed"}.get(suggestion.origin or "")
        lead = (option if question.choices else sentence_case(option)) + (
            f" ({basis})" if option == suggested(pending) else ""
        )
        items.append(_item("suggested" if option == suggested(pending) else "option", said, lead))
    chart = chart_rows(consultation.base, consultation.trail.facts)
    return {
        "stock": printable(consultation.stock.name),
        "question": printable(suggestion.text),
        "limits": _limits(consultation.limits, {key: goal.title for key, goal in consultation.base.limits.items()}),
        "zone": _zone_so_far(consultation),
        "figure": next((_image(_evidence_figure(it)) for it in sections if it.figures), None),
        "items": [*items, *(_item("caution", text) for text in ahead.cautions)],
        "path": _path(chart, consultation.trail.steps, pending),
        "caveat": printable(consultation.base.caveat),
    }


def of_result(record: Record) -> dict[str, Any]:
    items = []
    for key in B_FIRST:
        limit = record.limits[key]
        facts = [limit.method_title, interval_text(limit.interval, limit.unit) if limit.interval else None]
        said = "; ".join(filter(None, facts)) if limit.value else " ".join(limit.reasons[:1])
        said = f"by the rules, {show(limit.value, limit.unit)}; {said}" if limit.adopted and limit.value else said
        items.append(_item("suggested", said, limit_name(key, limit)))
        for other in alternatives_for_readers(limit):
            items.append(
                _item("option", alternative_in_brief(other, SYMBOLS[key]), f"Outside the rules, {other.rules}")
            )
    if any(limit.previous for limit in record.limits.values()):
        items.append(_item("note", previous_text(record)))
    return {
        "stock": printable(record.stock.name),
        "question": printable(status_text(record) or "The rules have finished. Does the meeting adopt a value?"),
        "limits": _limits(record.limits, {key: limit_name(key, limit) for key, limit in record.limits.items()}),
        "zone": zone_label(record),
        "figure": _main_figure(record, ("stock_size", "fishing", "year_classes"), _ONE_PANEL),
        "items": [*items, *(_item("caution", caution.text) for caution in record.cautions)],
        "path": _path(record.chart, record.trace, None),
        "caveat": printable(record.rule_set.caveat),
    }


def of_trial(comparison: Comparison) -> dict[str, Any]:
    sides = comparison.before, comparison.after
    on_curves = all(any(figure.replaces == ["stock_recruit"] for figure in side.figures) for side in sides)
    wanted = ("year_classes",) if on_curves else ("stock_size", "year_classes", "fishing")
    items = [_item("option", text, lead) for lead, text in dead_ends(comparison)]
    items += [_item("caution" if kind == "New" else "note", text, kind) for kind, text in caution_changes(comparison)]
    return {
        "title": printable(f"Trial: {comparison.title}"),
        "figures": [_main_figure(side, wanted, _HALF) for side in sides],
        "rows": [list(map(printable, row)) for row in rows(comparison)],
        "items": items,
        "caveat": printable(comparison.after.rule_set.caveat),
    }


def _item(kind: str, text: str, lead: str = "") -> dict[str, str]:
    return {"kind": kind, "lead": printable(lead), "text": printable(text)}


def _limits(limits: Mapping[str, Limit], names: Mapping[str, str]) -> list[list[str]]:
    shown = {key: tersely(in_force(limit)) for key, limit in limits.items()}
    return [[printable(names[key]), printable(shown.get(key, "open"))] for key in B_FIRST]


def _zone_so_far(consultation: Consultation) -> str:
    if "b_lim" not in consultation.settled.by_rules:
        return ""
    from lrpexpert.consultation.status.stock_status import zone_in_brief

    return sentence_case(zone_in_brief(consultation, with_adopted=True))


def _path(chart: Sequence[ChartRow], trace: Sequence[Step], pending: Paused | None) -> list[dict[str, Any]]:
    """Each branch, with whether it was entered and the answers that were given in it."""
    entered = {chart[0].branch} | {
        row.go_to for row in chart for step in trace if (step.id, step.outcome) == (row.rule, "fired")
    }
    here = pending.rule.branch if pending and pending.rule else None
    answers = {
        step.id: step for step in trace if step.kind == "answer" and not (pending and step.id == pending.question.id)
    }
    branches: dict[float, dict[str, Any]] = {}
    for row in (row for row in chart if row.branch is not None):
        state = "here" if row.branch == here else "passed" if row.branch in entered else "ahead"
        branch = branches.setdefault(
            row.branch or 0, {"title": printable(row.branch_title), "state": state, "answers": []}
        )
        for condition in row.conditions if state != "ahead" else []:
            if step := answers.pop(condition.question, None):
                branch["answers"].append(
                    printable(f"{condition.label} {answer_words(step) if step.origin else 'unknown'}")
                )
    return list(branches.values())


def _evidence_figure(section: Section) -> Figure:
    """The section's first figure. For a production model it is every index, and all their residuals in one panel."""
    if section.id == "replacement":  # of its six panels, the regression and the two series behind it
        return _plainly([section.figures[0].panels[at] for at in (0, 3, 1, 5)], 2)
    panels = [panel for it in section.figures if it.id.startswith("production_fit") for panel in it.panels]
    if not panels:
        return section.figures[0]
    residuals = [Layer(kind="points", x=panel.layers[0].x, y=panel.layers[0].y) for panel in panels[1::2]]
    zero = Layer(kind="hline", y=[0], emphasis="faint")
    fits = [
        it.model_copy(update={"layers": [layer.model_copy(update={"label": None}) for layer in it.layers]})
        for it in panels[::2]
    ]
    every = [*fits, Panel(x_label="Year", x_years=True, y_label="", title="Log residuals", layers=[zero, *residuals])]
    bare = [panel.model_copy(update={"x_label": "", "y_label": ""}) for panel in every]
    return _plainly(bare, 1 if len(bare) == 2 else 2 if len(bare) <= 4 else 3)


def _plainly(panels: list[Panel], columns: int) -> Figure:
    untitled = [it.model_copy(update={"title": None}) if len(it.title or "") == 1 else it for it in panels]
    return Figure(id="evidence", caption="", panels=untitled, columns=columns)


def _main_figure(record: Record, wanted: Sequence[str], size: tuple[float, float]) -> str | None:
    by_id = {figure.id: figure for figure in record.figures}
    return next((_image(by_id[name], size) for name in wanted if name in by_id), None)


def _image(figure: Figure, size: tuple[float, float] | None = None) -> str:
    return _drawn(figure.model_dump_json(), size or (_ONE_PANEL if len(figure.panels) == 1 else _MANY_PANELS))


@lru_cache(maxsize=32)
def _drawn(figure: str, size: tuple[float, float]) -> str:
    return b64encode(figures.draw(Figure.model_validate_json(figure), size, _DPI, lettered=False).png).decode()
