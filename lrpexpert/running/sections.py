"""The sections of the analyses that ran, marked with the rules' verdict on each and with the limits."""

from lrpexpert.analyses.exhibits import level, marked, upright
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.decisions import on_another_index, series_unit
from lrpexpert.consultation.trail import analysis_of
from lrpexpert.record import Layer, Section, Step
from lrpexpert.stock.measures import Measure

# The figure on which an adopted B_lim of each measure is drawn, and how.
_SHOWN_ON = {Measure.SSB: ("stock_recruit", upright), Measure.INDEX: ("index", level), Measure.AREA: ("area", level)}


def analysis_sections(consultation: Consultation) -> list[Section]:
    lines = _limit_lines(consultation)
    sections = []
    for name, finding in consultation.trail.findings.items():
        if finding.section is None:
            continue
        section = _judged(consultation, name, finding.section)
        for figure in section.figures:
            figure.panels[0].layers.extend(lines.get(figure.id, []))
        sections.append(section)
    return sections


def _limit_lines(consultation: Consultation) -> dict[str | None, list[Layer]]:
    """By the id of the figure on which they are drawn."""
    adopted = consultation.settled.adopted()
    lines: dict[str | None, list[Layer]] = {}
    for key, limit in consultation.settled.by_rules.items():
        name = consultation.base.goals()[key].title
        if key in adopted:
            line = level(limit.value, f"{name} by the rules")
        elif key in consultation.limits:
            line = level(limit.value, name, "strong")
        else:
            line = level(limit.value, name)
        lines.setdefault(limit.figure, []).extend(line)
    b_lim = adopted.get("b_lim")
    if b_lim and b_lim.measure in _SHOWN_ON and not on_another_index(consultation.context, b_lim):
        figure_id, draw = _SHOWN_ON[b_lim.measure]
        value = b_lim.value_in(series_unit(consultation.context, b_lim.measure) or "")
        lines.setdefault(figure_id, []).extend(draw(value, "Adopted B_lim", "strong"))
    return lines


def _rests_on(step: Step, analysis: str) -> bool:
    return any(analysis_of(check.fact) == analysis for check in step.checks)


def _judged(consultation: Consultation, analysis: str, section: Section) -> Section:
    """A copy that opens with any no that the analysis was the evidence for, so that it is not read as a result."""
    answers = [step for step in consultation.trail.steps if step.kind == "answer" and _rests_on(step, analysis)]
    refusals = []
    for step in answers:
        if step.value is False and consultation.base.questions[step.id].rejects:
            refusals.append(f'The answer to "{step.text}" is no (step {step.step}).')
    warnings = [f"Take care. {refusal}" for refusal in refusals]
    section = section.model_copy(update={"paragraphs": warnings + section.paragraphs}, deep=True)
    if not answers or len(refusals) < len(answers):
        return marked(section, None)
    return marked(section.model_copy(update={"title": f"{section.title} (model rejected)"}), refusals[0])
