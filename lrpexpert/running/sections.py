"""The sections of the analyses that ran, marked with the rules' verdict on each and with the limits."""

from lrpexpert.analyses.exhibits import level, marked, upright
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.decisions import measure_key, series_unit
from lrpexpert.record import Layer, Section
from lrpexpert.record.consultation import limit_name
from lrpexpert.stock.units import conversion

# The figure on which an adopted B_lim of each measure is drawn, and how.
_SHOWN_ON = {"ssb": ("stock_recruit", upright), "index": ("index", level), "area": ("area", level)}


def analysis_sections(consultation: Consultation) -> list[Section]:
    findings = consultation.trail.findings.items()
    sections = [_judged(consultation, name, found.section) for name, found in findings if found.section]
    figures = {figure.id: figure for section in sections for figure in section.figures}
    for figure_id, layers in _limit_lines(consultation):
        if figure_id in figures:
            figures[figure_id].panels[0].layers.extend(layers)
    return sections


def _limit_lines(consultation: Consultation) -> list[tuple[str | None, list[Layer]]]:
    lines, settled = [], consultation.limits | consultation.points
    for key, result in consultation.results.items():
        name, set_aside = limit_name(key, settled[key]), settled[key].adopted is not None
        drawn = level(result.value, f"{name} by the rules" if set_aside else name)
        if key in consultation.limits and not set_aside:
            drawn = level(result.value, name, "strong")
        lines.append((result.quantity.figure, drawn))
    adopted = consultation.limits["b_lim"].adopted
    if adopted and adopted.measure and measure_key(adopted.measure) in _SHOWN_ON:
        figure_id, draw = _SHOWN_ON[measure_key(adopted.measure)]
        factor = conversion(adopted.unit, series_unit(consultation.context, measure_key(adopted.measure)) or "")
        lines.append((figure_id, draw(factor and adopted.value * factor, "Adopted B_lim", "strong")))
    return lines


def _judged(consultation: Consultation, analysis: str, section: Section) -> Section:
    """A copy that opens with any no that the analysis was the evidence for, so that it is not read as a result."""
    steps, base = consultation.trail.steps, consultation.base
    answers = [
        step
        for step in steps
        if step.kind == "answer" and any(check.fact.split(".")[0] == analysis for check in step.checks)
    ]
    refusals = [
        f'The answer to "{step.text}" is no (step {step.step}).'
        for step in answers
        if step.value is False and base.questions[step.id].rejects
    ]
    rejected = bool(answers) and len(refusals) == len(answers)
    changes = {
        "title": f"{section.title} (model rejected)" if rejected else section.title,
        "paragraphs": [*(f"Take care. {refusal}" for refusal in refusals), *section.paragraphs],
    }
    return marked(section.model_copy(update=changes, deep=True), refusals[0] if rejected else None)
