"""The values that a meeting might propose as a limit, worked out from the rules' list of candidates."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TypeVar

from lrpexpert.analyses.catalogue import FACTS
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Origin, Quantity
from lrpexpert.analyses.inputs import scatter
from lrpexpert.analyses.recruitment.curve_comparison import ComparedFit, entry
from lrpexpert.analyses.recruitment.stock_recruit import curves, is_credible
from lrpexpert.analyses.refusals import Outcome, attempt
from lrpexpert.common.errors import CannotEstimate, InputError
from lrpexpert.consultation.trail import analysis_of, quantity_in
from lrpexpert.engine.base import RuleBase
from lrpexpert.engine.facts import Facts, placeholders
from lrpexpert.engine.opinions import CandidateEntry
from lrpexpert.engine.terms import Criterion, as_number
from lrpexpert.estimators.recruitment.curves import FORMS
from lrpexpert.estimators.recruitment.stock_recruit import CurveFit
from lrpexpert.stock.measures import Measure

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Candidate:
    id: str
    name: str
    quantity: Outcome  # with its measure, or the reason why there is none
    questions: tuple[str, ...] = ()  # those to which the rules would need a yes
    doubts: tuple[str, ...] = ()
    body: str | None = None  # where it is another body's point, not a candidate for NAFO's
    method: str | None = None  # the rules' method that would give this same value
    chosen: bool = False
    basis: str = ""  # a sentence on how another body's point was chosen
    absence_explained: bool = True  # False where it can lack only what one of NAFO's candidates lacks


def safely(compute: Callable[[], _Result]) -> _Result | CannotEstimate:
    """A fault in data that the rules did not need is one more reason to list, not the end of the comparison."""
    try:
        return attempt(compute)
    except InputError as fault:
        return CannotEstimate(f"{fault.cause} {fault.mend}".strip())


def candidates(context: Context, base: RuleBase) -> list[Candidate]:
    listed = [written for written in base.candidates.values() if _has_a_row(context, written)]
    of_curves = [written for written in listed if written.each_curve is not None]
    rows = []
    if of_curves:
        for form in FORMS:
            rows += _from_curve(context, form, of_curves)
    for written in listed:
        if written.each_curve is None:
            rows.append(_from_quantity(context, written))
    return rows


def _has_a_row(context: Context, written: CandidateEntry) -> bool:
    if written.estimate and written.estimate not in context.stock.estimates:
        return False
    return not written.when_any or any(_passes(context, test) for test in written.when_any)


def _facts(context: Context, names: Iterable[str]) -> Facts:
    """The settings and the analyses' facts among these names."""
    facts = Facts()
    for name in names:
        if name in FACTS:
            _add_findings(facts, context, analysis_of(name))
        elif name in context.settings.by_name:
            facts.values[name] = context.settings.named(name)
    return facts


def _add_findings(facts: Facts, context: Context, analysis: str) -> None:
    finding = safely(lambda: context.run(analysis))
    if not isinstance(finding, CannotEstimate):
        facts.add(analysis, finding.facts, finding.units)


def _passes(context: Context, test: Criterion) -> bool:
    _, operand = test.comparison()
    names = [test.fact, operand, test.times or "", *test.only_if]
    return all(check.passed for check in _facts(context, names).checks([test]))


def _number(context: Context, operand: str) -> float:
    number = as_number(operand)
    if number is None:
        number = as_number(context.settings.named(operand))
    if number is None or number <= 0:
        raise CannotEstimate(f"It needs '{operand}' to be a positive number.")
    return number


def _scaled(context: Context, written: CandidateEntry, basis: Outcome) -> Outcome:
    if isinstance(basis, CannotEstimate):
        return basis
    factor = 1.0
    try:
        for operand in written.times:
            factor *= _number(context, operand)
        if written.divided_by:
            factor /= _number(context, written.divided_by)
    except CannotEstimate as refusal:
        return refusal
    return basis.times(factor)


def _candidate(context: Context, written: CandidateEntry, basis: Outcome) -> Candidate:
    questions = list(written.accepted_by)
    for proviso in written.provisos:
        if isinstance(basis, Quantity) and all(_passes(context, test) for test in proviso.tests):
            questions += proviso.accepted_by
    return Candidate(
        id=written.id,
        name=_facts(context, placeholders(written.title)).fill(written.title),
        quantity=_scaled(context, written, basis),
        questions=tuple(questions),
        doubts=tuple(written.doubts),
        body=written.body,
        method=written.method,
        absence_explained=written.body is None,
    )


def _estimated(context: Context, name: str) -> Outcome:
    return safely(lambda: quantity_in(context.run(analysis_of(name)), name))


def _supplied(context: Context, estimate_name: str, quantity_name: str) -> Quantity:
    estimate = context.stock.estimates[estimate_name]
    declared = FACTS[quantity_name]
    unit = estimate.unit or declared.unit or ""
    return Quantity(estimate.value, unit, measure=declared.measure, origin=Origin.SUPPLIED)


def _from_quantity(context: Context, written: CandidateEntry) -> Candidate:
    if written.estimate:
        return _candidate(context, written, _supplied(context, written.estimate, written.quantity))
    basis = _estimated(context, written.quantity)
    candidate = _candidate(context, written, basis)
    if isinstance(basis, CannotEstimate):
        return candidate
    doubts = safely(lambda: _checked_for(context, written, basis))
    if isinstance(doubts, CannotEstimate):  # there are no pairs to check it against
        return candidate
    return replace(candidate, doubts=(*doubts, *candidate.doubts))


def _checked_for(context: Context, written: CandidateEntry, basis: Quantity) -> list[str]:
    doubts = []
    if "incredible_curve" in written.checked_for:
        doubts += _doubts_of_curve(context, context.once(curves).chosen)
    if "above_observed_ssb" in written.checked_for and basis.value > scatter(context).ssb.max():
        doubts.append("That Bmsy is above the SSB of every year class.")
    return doubts


def _doubts_of_curve(context: Context, fit: CurveFit) -> list[str]:
    if is_credible(fit, scatter(context).recruits):
        return []
    return ["The curve levels off above the highest recruitment observed, if at all (NAFO 2004, 3.6)."]


def _from_curve(context: Context, form: str, entries: list[CandidateEntry]) -> list[Candidate]:
    fitted = safely(lambda: entry(context, form, context.settings.sr_errors))
    is_used = isinstance(fitted, ComparedFit) and _is_used(context, form)
    rows = []
    for written in entries:
        basis: Outcome
        doubts: list[str] = []
        if isinstance(fitted, CannotEstimate):
            basis = fitted
        elif FACTS[written.quantity].measure == Measure.SSB:
            basis = _b50(fitted)
            doubts = _doubts_of_b50(context, fitted.fit)
        else:
            basis = _estimated(context, written.quantity) if is_used else _fmsy(fitted)
            doubts = _doubts_of_curve(context, fitted.fit)
        row = _candidate(context, written, basis)
        row = replace(row, id=f"{row.id}_{form}", name=f"{row.name}, {FORMS[form].title}")
        row = replace(row, doubts=(*doubts, *row.doubts))
        if not is_used:
            row = replace(row, method=None, questions=tuple(written.each_curve or ()))
        rows.append(row)
    return rows


def _is_used(context: Context, form: str) -> bool:
    """Whether this is the form of curve that the rules take."""
    chosen = attempt(lambda: context.once(curves).chosen)
    return not isinstance(chosen, CannotEstimate) and chosen.curve.model == form


def _b50(fitted: ComparedFit) -> Outcome:
    if isinstance(fitted.b50, CannotEstimate):
        return fitted.b50
    return replace(fitted.b50, measure=Measure.SSB)


def _fmsy(fitted: ComparedFit) -> Outcome:
    if isinstance(fitted.msy, CannotEstimate):
        return fitted.msy
    return Quantity(fitted.msy.fmsy, PER_YEAR, measure=Measure.FBAR)


def _doubts_of_b50(context: Context, fit: CurveFit) -> list[str]:
    doubts = _doubts_of_curve(context, fit)
    if fit.b50 is None or not fit.ssb.min() <= fit.b50 <= fit.ssb.max():
        doubts.append("B50 lies outside the observed SSB.")
    return doubts
