"""Every value that a meeting might propose as a limit, and what the United States would take."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Quantity
from lrpexpert.analyses.inputs import scatter
from lrpexpert.analyses.recruitment.curve_comparison import entry
from lrpexpert.analyses.recruitment.history import AGAINST_SEREBRYAKOV
from lrpexpert.analyses.recruitment.stock_recruit import curves, is_credible
from lrpexpert.analyses.refusals import Outcome, attempt, outcome, result_or_raise
from lrpexpert.common.errors import CannotEstimate, InputError
from lrpexpert.common.text import number, percent
from lrpexpert.estimators.recruitment.curves import FORMS
from lrpexpert.estimators.recruitment.stock_recruit import CurveFit

_Result = TypeVar("_Result")
_CURVE = ("has_stock_recruit", "compensation")
_SCATTER = ("has_stock_recruit", "sr_usable")
_PRODUCTION = ("has_catch_and_index", "production_fit_valid")
_INDEX = ("has_index", "index_valid")
_AREA = ("has_occupancy", "limited_dispersal")


@dataclass(frozen=True)
class Candidate:
    id: str
    name: str
    measure: str  # a key of MEASURES
    found: Outcome
    factor: float = 1.0
    questions: tuple[str, ...] = ()  # those to which the rules would need a yes
    doubts: tuple[str, ...] = ()
    body: str | None = None  # where it is another body's point, not a candidate for NAFO's
    method: str | None = None  # the rules' method that would give this same value
    chosen: bool = False
    basis: str = ""  # a sentence on how another body's point was chosen


def safely(compute: Callable[[], _Result]) -> _Result | CannotEstimate:
    """A fault in data that the rules did not need is one more reason to list, not the end of the comparison."""
    try:
        return attempt(compute)
    except InputError as fault:
        return CannotEstimate(f"{fault.cause} {fault.mend}".strip())


def candidates(context: Context) -> list[Candidate]:
    def get(name: str) -> Outcome:
        return safely(partial(outcome, context, name))

    found = [candidate for model in FORMS for candidate in _from_curve(context, model)]
    found += [*_biomasses(context, get), *_rates(context, get)]
    return [each for candidate in found for each in (candidate, *_supplied(context, candidate))]


def _from_curve(context: Context, model: str) -> list[Candidate]:
    b50 = Candidate(f"b50_{model}", f"B50, {FORMS[model].title}", "ssb", CannotEstimate(), questions=_CURVE)
    fmsy = Candidate(f"fmsy_{model}", f"Fmsy, {FORMS[model].title}", "fbar", CannotEstimate(), questions=_CURVE)
    fitted = safely(lambda: entry(context, model, context.settings.sr_errors))
    if isinstance(fitted, CannotEstimate):
        return [replace(b50, found=fitted), replace(fmsy, found=fitted)]
    fit, doubts = fitted.fit, _incredible(context, fitted.fit)
    within = fit.b50 is not None and fit.ssb.min() <= fit.b50 <= fit.ssb.max()
    outside = () if within else ("B50 lies outside the observed SSB.",)
    b50 = replace(b50, found=fitted.b50, doubts=doubts + outside)
    fmsy = replace(fmsy, found=attempt(lambda: Quantity(result_or_raise(fitted.msy).fmsy, PER_YEAR)), doubts=doubts)
    used = attempt(lambda: context.once(curves).chosen)
    if isinstance(used, CannotEstimate) or used.curve.model != model:
        return [b50, fmsy]
    return [
        replace(b50, method="b50_rmax", questions=(*_CURVE, "b50_reliable")),
        replace(fmsy, method="sr_fmsy", found=outcome(context, "msy.fmsy")),
    ]


def _incredible(context: Context, fit: CurveFit) -> tuple[str, ...]:
    doubt = "The curve levels off above the highest recruitment observed, if at all (NAFO 2004, 3.6)."
    return () if is_credible(fit, scatter(context).recruits) else (doubt,)


def _bmsy_doubts(context: Context, source: str, found: Outcome) -> tuple[str, ...]:
    if isinstance(found, CannotEstimate) or source == "production.bmsy":
        return ()
    doubts = _incredible(context, context.once(curves).chosen) if source == "msy.bmsy" else ()
    if found.value > scatter(context).ssb.max():
        return (*doubts, "That Bmsy is above the SSB of every year class.")
    return doubts


def _biomasses(context: Context, get: Callable[[str], Outcome]) -> Iterator[Candidate]:
    settings = context.settings
    shares = [
        (None, "", "", settings.bmsy_fraction),
        ("United States", "us_limit_", "Limit: ", settings.us_limit_fraction),
    ]
    for body, prefix, label, share in shares:
        for key, basis, measure, source, questions in (
            ("sr_bmsy", "curve's Bmsy", "ssb", "msy.bmsy", _CURVE),
            ("proxy_bmsy", "proxy Bmsy", "ssb", "msy_proxy.bmsy", _SCATTER),
            ("production_bmsy", "production Bmsy", "total_biomass", "production.bmsy", _PRODUCTION),
        ):
            name = f"{label}{percent(share)} of {basis}"
            method = "bmsy_fraction" if key == "production_bmsy" else None
            doubts = _bmsy_doubts(context, source, found := get(source))
            yield Candidate(prefix + key, name, measure, found, share, questions, doubts, body, method)
    measure, asked = ("ssb", ()) if context.stock.ssb or not context.stock.indices else ("index", _INDEX)
    yield Candidate("b_loss", "Bloss", measure, get("history.b_loss"), questions=asked)
    yield Candidate("b_recover", "Brecover", measure, get("history.b_recover"), questions=asked)
    yield Candidate("sb50_90", "SB50/90", "ssb", get("history.sb50_90"), 1, _SCATTER, (AGAINST_SEREBRYAKOV,))
    for key, state, share in (
        ("unexploited", "unfished", settings.peak_fraction_unexploited),
        ("at_bmsy", "at Bmsy", settings.peak_fraction_at_bmsy),
    ):
        name = f"{percent(share)} of peak, if {state}"
        yield Candidate(f"peak_{key}", name, "index", get("index_peak.peak"), share, _INDEX, method="index_decline")
    share = settings.area_fraction
    name = f"{percent(share)} of greatest area"
    yield Candidate("area_decline", name, "area", get("occupancy.greatest"), share, _AREA, method="area_decline")


def _rates(context: Context, get: Callable[[str], Outcome]) -> Iterator[Candidate]:
    settings = context.settings
    yield Candidate("f01", "F0.1", "fbar", get("per_recruit.f01"))
    yield Candidate("fmax", "Fmax", "fbar", get("per_recruit.fmax"))
    yield Candidate("f_spr", f"F{number(settings.spr_percent)}%SPR", "fbar", get("per_recruit.f_spr"), method="f_spr")
    if settings.proxy_spr_percent != settings.spr_percent:
        yield Candidate("f_proxy", f"F{number(settings.proxy_spr_percent)}%SPR", "fbar", get("msy_proxy.f"))
    collapse = ("Floss and Fhigh are proxies for the F that collapses the stock, not for Fmsy.",)
    yield Candidate("f_low", "Flow", "fbar", get("f_points.f_low"), 1, _SCATTER)
    yield Candidate("f_med", "Fmed", "fbar", get("f_med.f_med"), 1, _SCATTER, method="f_med")
    yield Candidate("f_high", "Fhigh", "fbar", get("f_points.f_high"), 1, _SCATTER, collapse)
    yield Candidate("f_loss", "Floss", "fbar", get("history.f_loss"), 1, _SCATTER, collapse)
    comfie = get("f_comfie.f_comfie")
    by_curve = isinstance(comfie, Quantity) and context.run("f_comfie").facts["least"] == "Fmsy"
    yield Candidate("f_comfie", "Fcomfie", "fbar", comfie, 1, (*_SCATTER, "compensation") if by_curve else _SCATTER)
    key = "production_fmsy"
    yield Candidate(key, "Fmsy, production", "catch_over_biomass", get("production.fmsy"), 1, _PRODUCTION, method=key)
    key, share, asked = "replacement_ratio", settings.replacement_fraction, ("has_catch_and_index", "rrm_applicable")
    name = f"{percent(share)} of replacement F"
    yield Candidate(key, name, "relative_f", get("replacement.relative_f"), share, asked, method=key)


def _supplied(context: Context, candidate: Candidate) -> Iterator[Candidate]:
    """The same share of the Council's own Bmsy, for the other bodies. NAFO's limits come from the rules."""
    own = context.stock.estimates.get("production_bmsy")
    if own and candidate.body and candidate.id.endswith("production_bmsy"):
        key, name = candidate.id.replace("production", "supplied"), candidate.name.replace("production", "supplied")
        yield replace(candidate, id=key, name=name, found=Quantity(own.value, own.unit or ""), questions=())
