"""The methods of `lrpexpert estimate`, each put together from several analyses."""

from functools import partial
from typing import Any

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.exhibits import marked
from lrpexpert.analyses.refusals import attempt, reasons
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.engine.opinions import SecondOpinion
from lrpexpert.record import Section


def second_opinion(consultation: Consultation, name: str) -> Section:
    """One section from every analysis that has a result. Its values stand under the name of each analysis."""
    opinion = consultation.base.second_opinions[name]
    titles = {analysis.id: analysis.title for analysis in opinion.analyses}
    sections, refusals = _run_analyses(consultation.context, opinion)
    objections = list(filter(None, map(consultation.objection, opinion.accepted_by)))

    paragraphs = [f"Take care. {objection}" for objection in objections]
    values: dict[str, Any] = dict.fromkeys(titles)
    tables = []
    figures = []
    references = set()
    for analysis, section in sections.items():
        values[analysis] = section.values
        paragraphs += filter(None, section.paragraphs)
        tables += section.tables
        figures += section.figures
        references.update(section.references)
    paragraphs += reasons({titles[analysis]: refusal for analysis, refusal in refusals.items()})
    values["objections"] = objections
    values["refused"] = {analysis: str(refusal) for analysis, refusal in refusals.items()}

    whole = Section(
        id=name,
        title=opinion.title,
        paragraphs=paragraphs,
        values=values,
        tables=tables,
        figures=figures,
        references=sorted(references),
    )
    return marked(whole, objections[0] if objections else None)


def _run_analyses(context: Context, opinion: SecondOpinion) -> tuple[dict[str, Section], dict[str, CannotEstimate]]:
    """The sections of those that have a result, and the reasons of the rest. It refuses if too few have one."""
    sections = {}
    refusals = {}
    for analysis in opinion.analyses:
        finding = attempt(partial(context.run, analysis.id))
        if isinstance(finding, CannotEstimate):
            refusals[analysis.id] = finding
        elif finding.section:
            sections[analysis.id] = finding.section
    if opinion.essential in refusals:
        raise refusals[opinion.essential]
    if not sections:
        raise next(iter(refusals.values()), CannotEstimate("None of its analyses has anything to show."))
    return sections, refusals
