"""From a stock to its record."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from lrpexpert.analyses.context import Context
from lrpexpert.common.errors import InputError, suggest
from lrpexpert.consultation.cautions import raise_cautions
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.validation import checked_rules, read_settings
from lrpexpert.engine.chart import chart_rows
from lrpexpert.record import Layer, Record, Section
from lrpexpert.record.consultation import LIMIT_NAMES, StockHeading
from lrpexpert.running.provenance import provenance, sealed
from lrpexpert.stock.model import Stock
from lrpexpert.studies.catalogue import SENSITIVITY, STUDIES, study_sections


def consult(
    stock: Stock,
    *,
    rules: str | Path | None = None,
    settings: Mapping[str, object] | None = None,
    sensitivity: bool = False,
    include: Iterable[str] = (),
) -> Record:
    """Take a stock through the rules of NAFO 2004, sections 5 and 6.

    Args:
        stock: A stock from `load_stock`.
        rules: A file or folder of rules to lay over the shipped ones.
        settings: Settings by name. They override those of the stock file.
        sensitivity: Whether to add the sensitivity study.
        include: Other studies to add: any of compare, project, risk and simulate.

    Example:
        After `lrpexpert init examples`:

        >>> from lrpexpert import load_stock
        >>> b_lim = consult(load_stock("examples/north_sea_cod.yaml")).limits["b_lim"]
        >>> round(b_lim.value, -2), b_lim.unit, b_lim.method
        (79700.0, 't', 'b50_rmax')
    """
    if not isinstance(stock, Stock):
        raise InputError(f"consult takes a stock, not a {type(stock).__name__}.", "Write consult(load_stock(path)).")
    asked = include.replace(",", " ").split() if isinstance(include, str) else list(include)
    for name in asked:
        if name not in STUDIES:
            raise InputError(f"There is no study called '{name}'.", suggest(name, STUDIES))
    studies = [name for name in STUDIES if name in asked]
    if sensitivity:
        studies.insert(0, SENSITIVITY)
    return make_record(prepare(stock, rules, settings or {}), studies)


def prepare(stock: Stock, rules: str | Path | None, overrides: Mapping[str, object]) -> Consultation:
    loaded = checked_rules(rules)
    return Consultation(stock, loaded, Context(stock, read_settings(loaded.base, stock, overrides)))


def make_record(consultation: Consultation, studies: list[str]) -> Record:
    limits, trail, base, stock = consultation.decide(), consultation.trail, consultation.base, consultation.stock
    analyses = _analyses(consultation)
    sections = [section for name in studies for section in study_sections(consultation, name)]
    cautions = raise_cautions(consultation)
    status = None
    if consultation.results:
        from lrpexpert.consultation.status.section import status_section

        status = status_section(consultation)
    cited = {source.reference for step in trail.steps for source in step.sources}
    for section in (*analyses, *sections, status):
        cited.update(section.references if section else ())
    record = Record(
        stock=StockHeading(name=stock.name, source=stock.source),
        limits=limits,
        trace=trail.steps,
        cautions=cautions,
        notes=list(stock.notes),
        status=status,
        analyses=analyses,
        studies=sections,
        chart=chart_rows(base, trail.facts),
        chart_note=base.note,
        references={key: work.full for key, work in base.references.items() if key in cited},
        provenance=provenance(consultation, studies),
        data=stock.model_dump(mode="json"),
        rules=base.stored(),
    )
    return sealed(record)


def _analyses(consultation: Consultation) -> list[Section]:
    """The section of each analysis that ran, with each limit drawn on the figure that shows its measure."""
    findings = consultation.trail.findings.items()
    sections = [_judged(consultation, name, found.section) for name, found in findings if found.section]
    for limit, result in consultation.results.items():
        for figure in (figure for section in sections for figure in section.figures):
            if figure.id == result.quantity.figure:
                value = consultation.limits[limit].value
                figure.panels[0].layers.append(
                    Layer(kind="hline", y=[value], label=LIMIT_NAMES[limit], emphasis="strong")
                )
    return sections


def _judged(consultation: Consultation, analysis: str, section: Section) -> Section:
    """A copy that opens with any no that the analysis was the evidence for, so that it is not read as a result."""
    answers = [step for step in consultation.trail.steps if any(c.fact.startswith(f"{analysis}.") for c in step.checks)]
    refusals = [
        f'Take care: the answer to "{step.text}" is no (step {step.step}).' for step in answers if not step.value
    ]
    title = section.title
    if answers and len(refusals) == len(answers):
        title += " (model rejected)"
    return section.model_copy(update={"title": title, "paragraphs": refusals + section.paragraphs}, deep=True)
