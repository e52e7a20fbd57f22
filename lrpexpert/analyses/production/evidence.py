"""The numbers by which the rules judge a production fit: is it sound, and could such a stock exist?"""

from typing import Any, NamedTuple

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.inputs import on_years
from lrpexpert.analyses.production.bootstrap import settled_spread, spread
from lrpexpert.analyses.production.catalogue import ONLY_STATE_SPACE
from lrpexpert.analyses.production.model import AnyModel, state_space_model
from lrpexpert.common.text import year_ranges
from lrpexpert.estimators.diagnostics import runs_p, two_way_contrast
from lrpexpert.estimators.numerics import Array, central_band
from lrpexpert.estimators.production import state_space_checks as checks
from lrpexpert.estimators.production.aspic import Optimum, ProductionFit
from lrpexpert.estimators.production.state_space import StateSpaceFit
from lrpexpert.stock.units import conversion


def close_rivals(context: Context, model: AnyModel) -> list[Optimum]:
    return [rival for rival in model.fit.rivals if rival.log_likelihood_drop <= context.settings.rival_log_likelihood]


def _difference(rival: Optimum, best: Optimum) -> float:
    return max(abs(rival.fmsy / best.fmsy - 1), abs(rival.bmsy / best.bmsy - 1))


def production_facts(context: Context, model: AnyModel) -> dict[str, Any]:
    fit = model.fit
    best = fit.best
    surveyed = model.data.surveyed
    differences = [_difference(rival, best) for rival in close_rivals(context, model)]
    catchabilities = _catchabilities(model)
    facts = {
        "fmsy": best.fmsy,
        "bmsy": best.bmsy,
        "converged": best.converged,
        "off_bounds": not best.at_bound,
        "rival_difference": max(differences, default=0.0),
        "r_squared": fit.r_squared,
        "msy": best.msy,
        "highest_catch": model.data.catch.max(),
        "failed_share": model.draws.failed / model.draws.made,
        "contrast": two_way_contrast(fit.mean_biomass[surveyed[0] : surveyed[-1] + 1]),
        "initial_depletion": best.initial_depletion,
        "start": model.start.basis if model.start else None,
        "start_changes_side": _start_changes_side(context, model),
        "last_survey": model.data.years[surveyed[-1]],
        "years_unsurveyed": len(model.data.years) - 1 - int(surveyed[-1]),
        **_against_ssb(context, model),
        "grown_over_k": highest_after_growth(fit.biomass) / best.k,
        "highest_q": max(catchabilities.values(), default=None),
        "highest_q_index": max(catchabilities, key=lambda name: catchabilities[name], default=None),
    }
    if isinstance(fit, StateSpaceFit):
        return facts | _state_space_facts(context, fit)
    facts["fmsy_spread"] = settled_spread(context, fit, model.draws.fmsy)
    facts["runs_p"] = _worst([runs_p(row) for row in fit.residuals])
    return facts | dict.fromkeys(ONLY_STATE_SPACE)


class MsyRatios(NamedTuple):
    b_over_bmsy: float
    f_over_fmsy: float


def same_side(context: Context, one: MsyRatios, other: MsyRatios) -> bool:
    """Whether two fits put the stock on the same side of both of NAFO's limits, whichever rule set is in use."""
    b_lim = context.settings.peek("bmsy_fraction")
    agree_on_biomass = (one.b_over_bmsy < b_lim) == (other.b_over_bmsy < b_lim)
    agree_on_f = (one.f_over_fmsy > 1) == (other.f_over_fmsy > 1)
    return bool(agree_on_biomass and agree_on_f)


def latest_status(fit: ProductionFit | StateSpaceFit) -> MsyRatios:
    return MsyRatios(float(fit.biomass[-1] / fit.best.bmsy), float(fit.f[-1] / fit.best.fmsy))


def _start_changes_side(context: Context, model: AnyModel) -> bool | None:
    if model.start is None or model.start.lower is None:
        return None
    lower = model.start.lower
    return not same_side(context, latest_status(model.fit), MsyRatios(lower.b_over_bmsy, lower.f_over_fmsy))


def _against_ssb(context: Context, model: AnyModel) -> dict[str, Any]:
    """The spawners are part of the biomass, so they cannot exceed it."""
    ssb = context.stock.ssb
    years = model.data.years
    factor = conversion(ssb.unit, model.data.unit) if ssb else None
    if ssb is None or factor is None or set(years).isdisjoint(ssb.years):
        return {"ssb_over_biomass": None, "years_below_ssb": None}
    spawners = on_years(ssb, years) * factor
    known = ~np.isnan(spawners)
    biomass = np.maximum(model.fit.biomass[:-1], model.fit.mean_biomass)  # spawning may be at any time of year
    return {
        "ssb_over_biomass": float(spawners[known].sum() / biomass[known].sum()),
        "years_below_ssb": year_ranges(np.array(years)[known & (spawners > biomass)]) or None,
    }


def _worst(p_values: list[float]) -> float:
    """Bonferroni's correction, since the worst of several series is taken."""
    return min(1.0, min(p_values) * len(p_values))


def _within(context: Context, value: float, draws: Array) -> bool:
    lower, upper = central_band(draws, context.settings.typical_level)
    return bool(lower <= value <= upper)


def peels(context: Context) -> checks.Peels:
    """Ask for it through `context.once`."""
    return checks.peel(context.once(state_space_model).fit, context.settings.retrospective_years)


def _state_space_facts(context: Context, fit: StateSpaceFit) -> dict[str, Any]:
    draws = checks.draws_to_judge(fit)
    residuals = checks.one_step_residuals(fit)
    peeled = context.once(peels)
    last_fished = np.flatnonzero(fit.f)[-1]
    b_spread = spread(context, draws.biomass[:, -1] / draws.bmsy)
    f_spread = spread(context, draws.f[:, last_fished] / draws.fmsy)
    back = -1 - peeled.years_left_out
    mohn_b = checks.mohns_rho(peeled.b_over_bmsy, fit.biomass[back] / fit.best.bmsy)
    mohn_f = checks.mohns_rho(peeled.f_over_fmsy, fit.f[back] / fit.best.fmsy)
    return {
        "fmsy_spread": spread(context, draws.fmsy),
        "runs_p": _worst([runs_p(series) for series in residuals[:-1]]),
        "process_sd": fit.process_sd,
        "largest_shock": checks.largest_shock(fit),
        "typical": _within(context, fit.best.fmsy, draws.fmsy) and _within(context, fit.best.bmsy, draws.bmsy),
        "status_spread": max(b_spread, f_spread) if b_spread and f_spread else None,
        "bias_p": _worst([checks.bias_p(series) for series in residuals]),
        "normality_p": _worst([checks.normality_p(series) for series in residuals]),
        "mohn_b": mohn_b,
        "mohn_f": mohn_f,
        "mohn": max((abs(rho) for rho in (mohn_b, mohn_f) if rho is not None), default=None),
        "prior_share": float(np.log(draws.fmsy).std()) / context.settings.prior_r_sd,
    }


def highest_after_growth(biomass: Array) -> float:
    """A Schaefer stock may begin above K and fall back, but has no growth of its own that could carry it there."""
    has_risen = biomass[1:] > biomass[:-1]
    return float(biomass[1:][has_risen].max(initial=0))


def _catchabilities(model: AnyModel) -> dict[str, float]:
    """Each index that is a weight, as a multiple of the stock's biomass. Any other index has no such scale."""
    catchabilities = {}
    for index, q in zip(model.data.indices, model.fit.q, strict=True):
        factor = conversion(index.unit, model.data.unit)
        if factor and index.unit != "index":
            catchabilities[index.name] = float(q) * factor
    return catchabilities
