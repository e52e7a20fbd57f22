"""From a stock to its record."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from lrpexpert.analyses.context import Context
from lrpexpert.common.errors import InputError, suggest
from lrpexpert.consultation.alternatives import Alternatives, other_sets_hash, with_alternatives
from lrpexpert.consultation.cautions import raise_cautions
from lrpexpert.consultation.deciding import Consultation
from lrpexpert.consultation.status import status_if_any
from lrpexpert.consultation.validation import RulesChosen, check_size, checked_rules, read_settings
from lrpexpert.engine.chart import chart_rows
from lrpexpert.record import Figure, Record, Trial
from lrpexpert.record.consultation import StockHeading
from lrpexpert.running.provenance import provenance, sealed
from lrpexpert.running.sections import analysis_sections
from lrpexpert.stock.model import Stock
from lrpexpert.studies.catalogue import SENSITIVITY, STUDIES, begin_study


def consult(
    stock: Stock,
    *,
    rules: str | Path | Sequence[str | Path] | None = None,
    settings: Mapping[str, object] | None = None,
    sensitivity: bool = False,
    include: Iterable[str] = (),
) -> Record:
    """Take a stock through the rules of NAFO 2004, sections 5 and 6.

    Args:
        stock: A stock from `load_stock`.
        rules: A rule set (nafo_2004, extended, with_priors, ices or dfo), a file or folder to lay over it, or a list of
            both. Without a set, it is the stock file's, or else nafo_2004.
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


def prepare(stock: Stock, rules: RulesChosen, overrides: Mapping[str, object]) -> Consultation:
    loaded = checked_rules(rules, stock)
    settings = read_settings(loaded.base, stock, overrides)
    check_size(stock, settings)
    return Consultation(stock, loaded, Context(stock, settings))


def make_record(consultation: Consultation, studies: list[str]) -> Record:
    begun = [begin_study(consultation, name) for name in studies]
    alternatives = with_alternatives(consultation)
    limits = alternatives.limits
    trail = consultation.trail
    base = consultation.base
    stock = consultation.stock
    analyses = analysis_sections(consultation)
    sections = []
    for finish in begun:
        sections += finish()
    cautions = raise_cautions(consultation)
    status = status_if_any(consultation)
    cited: set[str] = set()
    for step in trail.steps:
        cited.update(source.reference for source in step.sources)
    for section in (*analyses, *sections, status):
        cited.update(section.references if section else ())
    others = {"other_rules_sha256": other_sets_hash()} if any(limit.alternatives for limit in limits.values()) else {}
    record = Record(
        stock=StockHeading(name=stock.name, source=stock.source),
        rule_set=base.heading(),
        limits=limits,
        points=consultation.valued_points(),
        trace=trail.steps,
        cautions=cautions,
        notes=list(stock.notes),
        trials=[Trial(**trial.model_dump()) for trial in stock.trials],
        status=status,
        figures=_overview(consultation, alternatives),
        analyses=analyses,
        studies=sections,
        chart=chart_rows(base, trail.facts),
        chart_note=base.note,
        references={key: work.full for key, work in base.references.items() if key in cited},
        provenance=provenance(consultation, studies).model_copy(update=others),
        data=stock.model_dump(mode="json"),
        rules=base.stored(),
    )
    return sealed(record)


def _overview(consultation: Consultation, alternatives: Alternatives) -> list[Figure]:
    if not consultation.stock.has_data():
        return []
    from lrpexpert.running.overview import overview_figures  # NumPy, which a run without data does not need

    return overview_figures(consultation, alternatives)
