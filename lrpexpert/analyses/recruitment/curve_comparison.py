"""Every stock-recruit curve under both kinds of error, with the checks and weights of NEFSC 2002, 2.1.2.

A model passes if its fit is an interior optimum, MSY is within the observed catches, Bmsy is not well above its proxy,
Fmsy is not well above Fmax, its errors' dominant period is short, and its recruitment at the highest SSB is near the
proxy's. The thresholds are ours. Those that pass share Akaike weights, which do not steer the rules.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lrpexpert.analyses.age_based.msy import fit_msy
from lrpexpert.analyses.age_based.msy_proxy import proxy_recruits
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.exhibits import line, points, table
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.inputs import absolute_schedule, scatter
from lrpexpert.analyses.recruitment.curve_assumptions import assumptions
from lrpexpert.analyses.recruitment.stock_recruit import curves, no_optimum
from lrpexpert.analyses.refusals import Outcome, attempt, ends, interval_columns, outcome, reasons, value
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing, number, percent, sentence_case, show
from lrpexpert.estimators.age_based.msy import Msy
from lrpexpert.estimators.age_based.yield_per_recruit import f_max
from lrpexpert.estimators.recruitment.curves import FORMS
from lrpexpert.estimators.recruitment.likelihood import dominant_period
from lrpexpert.estimators.recruitment.stock_recruit import CurveFit, akaike_weights, b50_interval, fit_curve
from lrpexpert.record import Figure, Panel, Section, Table
from lrpexpert.stock.units import conversion

_ERRORS = {"independent": "", "ar1": ", AR(1)"}
_CHECKS = {
    "interior": "the fit is an interior optimum",
    "msy": "MSY lies within the observed catches",
    "bmsy": "Bmsy is not well above its non-parametric proxy",
    "fmsy": "Fmsy is not well above Fmax",
    "period": "autocorrelated errors swing fast enough for the length of the series",
    "recruits": "recruitment at the highest SSB agrees with the proxy's",
}


@dataclass(frozen=True)
class ComparedFit:
    fit: CurveFit
    errors: str
    b50: Outcome
    msy: Msy | CannotEstimate
    checks: dict[str, bool | None]  # None where a check does not apply, or its data are absent
    weight: float = 0.0

    @property
    def name(self) -> str:
        return self.fit.curve.form.title + _ERRORS[self.errors]

    @property
    def passes(self) -> bool:
        return False not in self.checks.values()


def entry(context: Context, model: str, errors: str) -> ComparedFit:
    pairs = scatter(context)
    fit = fit_curve(model, pairs.ssb, pairs.recruits, assumptions(context, model, errors))
    b50: Outcome = no_optimum(fit)
    if fit.b50:
        bounds = b50_interval(fit, context.settings.interval_level)
        b50 = Quantity(fit.b50, pairs.ssb_unit, context.interval(bounds, "profile likelihood"))
    msy = attempt(lambda: fit_msy(absolute_schedule(context), fit))
    checks = dict.fromkeys(_CHECKS) | _fit_checks(context, fit) | _msy_checks(context, fit, msy)
    return ComparedFit(fit, errors, b50, msy, checks)


def _fit_checks(context: Context, fit: CurveFit) -> dict[str, bool | None]:
    settings = context.settings
    years = scatter(context).years
    checks: dict[str, bool | None] = {"interior": fit.interior}
    if fit.assumptions.ar1_years is not None:
        checks["period"] = bool(dominant_period(fit.phi) <= settings.longest_period_share * (np.ptp(years) + 1))
    proxy = attempt(lambda: proxy_recruits(context))
    if not isinstance(proxy, CannotEstimate):
        ratio = float(fit.curve.recruits(fit.ssb.max())) / proxy[0]
        checks["recruits"] = max(ratio, 1 / ratio) <= settings.proxy_recruits_factor
    return checks


def _msy_checks(context: Context, fit: CurveFit, msy: Msy | CannotEstimate) -> dict[str, bool | None]:
    life = attempt(lambda: absolute_schedule(context))
    settings = context.settings
    catch = context.stock.catch
    if isinstance(life, CannotEstimate) or not fit.interior:
        return {}
    if isinstance(msy, CannotEstimate):
        return {"fmsy": False}
    checks: dict[str, bool | None] = {}
    factor = conversion(scatter(context).ssb_unit, catch.unit) if catch else None
    if catch and factor:
        checks["msy"] = min(catch.values) <= msy.msy * factor <= max(catch.values)
    proxy = value(outcome(context, "msy_proxy.bmsy"))
    if proxy:
        checks["bmsy"] = msy.bmsy <= settings.well_above_proxy * proxy
    fmax = f_max(life)
    if fmax:
        checks["fmsy"] = msy.fmsy <= settings.well_above_fmax * fmax
    return checks


def curve_comparison(context: Context) -> Finding:
    chosen = context.once(curves).chosen
    unit = scatter(context).ssb_unit
    tried = {(m, e): attempt(lambda: entry(context, m, e)) for e in _ERRORS for m in FORMS}  # noqa: B023
    entries = _weighted([fit for fit in tried.values() if isinstance(fit, ComparedFit)])
    passing = [e for e in entries if e.passes]
    best = max(passing, key=lambda e: e.weight, default=None)
    used = next(e for e in entries if (e.fit.curve.model, e.errors) == (chosen.curve.model, context.settings.sr_errors))
    b50s = [e.fit.b50 for e in passing if e.fit.b50]
    facts = {
        "passing": len(passing),
        "best_curve": best and best.fit.curve.model,
        "best_errors": best and best.errors,
        "best_weight": best and best.weight,
        "chosen_passes": used.passes,
        "b50_spread": max(b50s) / min(b50s) if b50s else None,
    }
    summary = f"Of {len(entries)} stock-recruit models, {len(passing) or 'none'} passed the checks of NEFSC 2002."
    if best:
        summary += f" The {best.name} has the most support, with an Akaike weight of {number(best.weight, 2)}."
    notes = [*_unchecked(entries), *reasons({FORMS[m].title + _ERRORS[e]: fit for (m, e), fit in tried.items()})]
    section = Section(
        id="curve_comparison",
        title="Stock-recruit models compared",
        paragraphs=[summary, *notes, *_change_point(context, entries)],
        values=facts | {"models": [_values(e) for e in entries]},
        tables=_tables(context, entries),
        figures=[_figure(context, entries)],
        references=["nefsc2002"],
    )
    return Finding(summary, facts, {}, _quantities(best, unit), tuple(notes), section)


def _weighted(entries: list[ComparedFit]) -> list[ComparedFit]:
    criteria = [e.fit.aicc for e in entries if e.passes]
    weights = iter(akaike_weights(criteria).tolist() if criteria else [])
    return [replace(e, weight=next(weights)) if e.passes else e for e in entries]


def _quantities(best: ComparedFit | None, unit: str) -> dict[str, Outcome]:
    if best is None:
        return dict.fromkeys(("b50", "fmsy", "bmsy"), CannotEstimate("No curve passes the checks of NEFSC 2002."))
    if isinstance(best.msy, CannotEstimate):
        return {"b50": best.b50, "fmsy": best.msy, "bmsy": best.msy}
    note = "There is no interval. Name this model with sr_model and sr_errors to bootstrap it."
    fmsy = Quantity(best.msy.fmsy, PER_YEAR, None, note)
    bmsy = Quantity(best.msy.bmsy, unit, None, note)
    return {"b50": best.b50, "fmsy": fmsy, "bmsy": bmsy}


def _unchecked(entries: list[ComparedFit]) -> list[str]:
    needs = {"msy": "catches and at-age data", "bmsy": "at-age data", "fmsy": "at-age data that give an Fmax"}
    absent = [check for check in needs if all(e.checks[check] is None for e in entries)]
    if not absent or not any(e.fit.interior for e in entries):
        return []
    wanted = listing(f"{list(_CHECKS).index(check) + 1} (it needs {needs[check]})" for check in absent)
    return [f"These checks could not be made, and count as passed: {wanted}."]


def _change_point(context: Context, entries: list[ComparedFit]) -> list[str]:
    """B50 is a fixed multiple of the logistic hockey stick's change point, so their intervals are the same profile."""
    wanted = ("logistic_hockey_stick", context.settings.sr_errors)
    unit = scatter(context).ssb_unit
    match = next((e for e in entries if (e.fit.curve.model, e.errors) == wanted), None)
    if match is None or not match.fit.b50:
        return []
    curve = match.fit.curve
    lower, upper = (show(end * curve.b / match.fit.b50, unit) if end else "an open end" for end in ends(match.b50))
    return [
        f"The logistic hockey stick (c fixed at {number(curve.c)}) has its change point at {show(curve.b, unit)}. "
        f"The {percent(context.settings.interval_level)} profile interval runs from {lower} to {upper}."
    ]


def _values(e: ComparedFit) -> dict[str, Any]:
    curve = e.fit.curve
    lower, upper = ends(e.b50)
    parameters = {"a": curve.a, "b": curve.b, "c": curve.c, "phi": e.fit.phi if e.errors == "ar1" else None}
    msy = {name: getattr(e.msy, name, None) for name in ("fmsy", "bmsy", "msy")}
    support = {"log_likelihood": e.fit.log_likelihood, "aicc": e.fit.aicc, "checks": e.checks, "weight": e.weight}
    b50 = {"b50": value(e.b50), "b50_lower": lower, "b50_upper": upper}
    return {"curve": curve.model, "errors": e.errors, **parameters, **b50, **msy, **support}


def _tables(context: Context, entries: list[ComparedFit]) -> list[Table]:
    pairs = scatter(context)
    least = min(e.fit.aicc for e in entries)
    model = ("model", "Model")
    unit = pairs.ssb_unit
    numbered = "; ".join(f"{at}, {text}" for at, text in enumerate(_CHECKS.values(), 1))
    judged = table(
        "models",
        f"B50 with its profile interval; an empty end is one that the data do not bound. Akaike weights are shared "
        f"among the models that fail no check. The checks are that: {numbered}.",
        [
            model,
            ("b50", "B50", unit),
            *interval_columns(context),
            ("delta_aicc", "AICc above best"),
            ("fails", "Fails"),
            ("weight", "Weight"),
        ],
        [
            (e.name, value(e.b50), *ends(e.b50), round(e.fit.aicc - least, 2), _failed(e), round(e.weight, 3))
            for e in entries
        ],
    )
    equations = " ".join(f"{sentence_case(form.title)}: {form.equation}." for form in FORMS.values())
    columns: list[tuple[str, ...]] = [(name, name) for name in ("a", "b", "c", "phi")]
    if any(isinstance(e.msy, Msy) for e in entries):
        columns += [("fmsy", "Fmsy", PER_YEAR), ("bmsy", "Bmsy", unit), ("msy", "MSY", unit)]
    parameters = table(
        "model_parameters",
        f"{equations} Here a is in {pairs.recruit_unit} per {unit}, and b in {unit} (for Ricker, per {unit}); phi is "
        "the autocorrelation. The parameters of a model that fails check 1 are not located by the data.",
        [model, *columns],
        [(e.name, *(_values(e)[column[0]] for column in columns)) for e in entries],
    )
    return [judged, parameters]


def _failed(e: ComparedFit) -> str:
    return ", ".join(str(at) for at, passed in enumerate(e.checks.values(), 1) if passed is False) or "none"


def _figure(context: Context, entries: list[ComparedFit]) -> Figure:
    pairs = scatter(context)
    errors = context.settings.sr_errors
    grid = np.linspace(0, pairs.ssb.max() * 1.03, 150)
    layers = [points(pairs.ssb, pairs.recruits)]
    layers += [line(grid, e.fit.curve.recruits(grid), sentence_case(e.name)) for e in entries if e.errors == errors]
    panel = Panel(x_label=f"SSB ({pairs.ssb_unit})", y_label=f"Recruits ({pairs.recruit_unit})", layers=layers)
    return Figure(id="all_curves", caption="Every median stock-recruit curve that was fitted.", panels=[panel])
