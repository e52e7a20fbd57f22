"""Every stock-recruit curve under both kinds of error, with the checks and weights of NEFSC 2002, 2.1.2.

A model passes if its fit is an interior optimum, MSY is within the observed catches, Bmsy is not well above its proxy,
Fmsy is not well above Fmax, its errors' dominant period is short, and its recruitment at the highest SSB is near the
proxy's. The thresholds are ours. Those that pass share Akaike weights, which do not steer the rules.
"""

from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

import numpy as np

from lrpexpert.analyses.age_based.msy import fit_msy
from lrpexpert.analyses.age_based.msy_proxy import proxy_recruits
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.exhibits import line, points, table
from lrpexpert.analyses.finding import Finding, Quantity, factor_between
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
from lrpexpert.record import Figure, Table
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


@dataclass
class ComparedFit:
    fit: CurveFit
    errors: str
    b50: Outcome
    msy: Msy | CannotEstimate
    checks: dict[str, bool | None]  # None where a check does not apply, or its data are absent
    weight: float = 0.0  # its Akaike weight, if it passes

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
        at_highest_ssb = float(fit.curve.recruits(fit.ssb.max()))
        checks["recruits"] = factor_between(at_highest_ssb, proxy[0]) <= settings.proxy_recruits_factor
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
    chosen = context.once(curves).chosen.curve.form.title + _ERRORS[context.settings.sr_errors]
    tried = {}
    for errors, form in product(_ERRORS, FORMS):
        tried[FORMS[form].title + _ERRORS[errors]] = attempt(partial(entry, context, form, errors))
    models = [model for model in tried.values() if isinstance(model, ComparedFit)]
    passing = [model for model in models if model.passes]
    if passing:
        _share_weights(passing)
    best = max(passing, key=lambda model: model.weight, default=None)
    b50s = [model.fit.b50 for model in passing if model.fit.b50]
    facts = {
        "passing": len(passing),
        "best_curve": best and best.fit.curve.model,
        "best_errors": best and best.errors,
        "best_weight": best and best.weight,
        "chosen_passes": any(model.name == chosen for model in passing),
        "b50_spread": factor_between(*b50s) if b50s else None,
    }
    summary = f"Of {len(models)} stock-recruit models, {len(passing) or 'none'} passed the checks of NEFSC 2002."
    if best:
        summary += f" The {best.name} has the most support, with an Akaike weight of {number(best.weight, 2)}."
    notes = [*_unchecked(models), *reasons(tried)]
    quantities = _quantities(best, scatter(context).ssb_unit)
    return Finding(summary, facts, quantities=quantities, notes=notes).with_section(
        "curve_comparison",
        "Stock-recruit models compared",
        paragraphs=[summary, *notes, *_change_point(context, models)],
        values=facts | {"models": [_values(model) for model in models]},
        tables=[_checks_table(context, models), _parameters_table(context, models)],
        figures=[_figure(context, models)],
        references=["nefsc2002"],
    )


def _share_weights(passing: list[ComparedFit]) -> None:
    weights = akaike_weights([model.fit.aicc for model in passing])
    for model, weight in zip(passing, weights.tolist(), strict=True):
        model.weight = weight


def _quantities(best: ComparedFit | None, unit: str) -> dict[str, Outcome]:
    if best is None:
        return dict.fromkeys(("b50", "fmsy", "bmsy"), CannotEstimate("No curve passes the checks of NEFSC 2002."))
    if isinstance(best.msy, CannotEstimate):
        return {"b50": best.b50, "fmsy": best.msy, "bmsy": best.msy}
    note = "There is no interval. Name this model with sr_model and sr_errors to bootstrap it."
    fmsy = Quantity(best.msy.fmsy, PER_YEAR, interval_note=note)
    bmsy = Quantity(best.msy.bmsy, unit, interval_note=note)
    return {"b50": best.b50, "fmsy": fmsy, "bmsy": bmsy}


def _unchecked(models: list[ComparedFit]) -> list[str]:
    needs = {"msy": "catches and at-age data", "bmsy": "at-age data", "fmsy": "at-age data that give an Fmax"}
    absent = [check for check in needs if all(model.checks[check] is None for model in models)]
    if not absent or not any(model.fit.interior for model in models):
        return []
    wanted = listing(f"{list(_CHECKS).index(check) + 1} (it needs {needs[check]})" for check in absent)
    return [f"These checks could not be made, and count as passed: {wanted}."]


def _change_point(context: Context, models: list[ComparedFit]) -> list[str]:
    """B50 is a fixed multiple of the logistic hockey stick's change point, so their intervals are the same profile."""
    wanted = ("logistic_hockey_stick", context.settings.sr_errors)
    unit = scatter(context).ssb_unit
    match = next((model for model in models if (model.fit.curve.model, model.errors) == wanted), None)
    if match is None or not match.fit.b50:
        return []
    curve = match.fit.curve
    lower, upper = (show(end * curve.b / match.fit.b50, unit) if end else "an open end" for end in ends(match.b50))
    return [
        f"The logistic hockey stick (c fixed at {number(curve.c)}) has its change point at {show(curve.b, unit)}. "
        f"The {percent(context.settings.interval_level)} profile interval runs from {lower} to {upper}."
    ]


def _values(model: ComparedFit) -> dict[str, Any]:
    fit = model.fit
    lower, upper = ends(model.b50)
    phi = fit.phi if model.errors == "ar1" else None
    parameters = {"a": fit.curve.a, "b": fit.curve.b, "c": fit.curve.c, "phi": phi}
    b50 = {"b50": value(model.b50), "b50_lower": lower, "b50_upper": upper}
    msy = {name: getattr(model.msy, name, None) for name in ("fmsy", "bmsy", "msy")}
    support = {"log_likelihood": fit.log_likelihood, "aicc": fit.aicc, "checks": model.checks, "weight": model.weight}
    return {"curve": fit.curve.model, "errors": model.errors, **parameters, **b50, **msy, **support}


def _checks_table(context: Context, models: list[ComparedFit]) -> Table:
    least = min(model.fit.aicc for model in models)
    rows = []
    for model in models:
        failed = [str(place) for place, passed in enumerate(model.checks.values(), 1) if passed is False]
        support = (round(model.fit.aicc - least, 2), ", ".join(failed) or "none", round(model.weight, 3))
        rows.append((model.name, value(model.b50), *ends(model.b50), *support))
    columns = [("model", "Model"), ("b50", "B50", scatter(context).ssb_unit), *interval_columns(context)]
    columns += [("delta_aicc", "AICc above best"), ("fails", "Fails"), ("weight", "Weight")]
    numbered = "; ".join(f"{place}, {text}" for place, text in enumerate(_CHECKS.values(), 1))
    caption = (
        "B50 with its profile interval; an empty end is one that the data do not bound. Akaike weights are shared "
        f"among the models that fail no check. The checks are that: {numbered}."
    )
    return table("models", caption, columns, rows)


def _parameters_table(context: Context, models: list[ComparedFit]) -> Table:
    pairs = scatter(context)
    unit = pairs.ssb_unit
    columns: list[tuple[str, ...]] = [(name, name) for name in ("a", "b", "c", "phi")]
    if any(isinstance(model.msy, Msy) for model in models):
        columns += [("fmsy", "Fmsy", PER_YEAR), ("bmsy", "Bmsy", unit), ("msy", "MSY", unit)]
    rows = []
    for model in models:
        values = _values(model)
        rows.append([model.name, *(values[name] for name, *_ in columns)])
    equations = " ".join(f"{sentence_case(form.title)}: {form.equation}." for form in FORMS.values())
    caption = (
        f"{equations} Here a is in {pairs.recruit_unit} per {unit}, and b in {unit} (for Ricker, per {unit}); phi is "
        "the autocorrelation. The parameters of a model that fails check 1 are not located by the data."
    )
    return table("model_parameters", caption, [("model", "Model"), *columns], rows)


def _figure(context: Context, models: list[ComparedFit]) -> Figure:
    pairs = scatter(context)
    errors = context.settings.sr_errors
    grid = np.linspace(0, pairs.ssb.max() * 1.03, 150)
    layers = [points(pairs.ssb, pairs.recruits)]
    layers += [
        line(grid, model.fit.curve.recruits(grid), sentence_case(model.name))
        for model in models
        if model.errors == errors
    ]
    return Figure(
        id="all_curves", caption="Every median stock-recruit curve that was fitted.", panels=[pairs.panel(layers)]
    )
