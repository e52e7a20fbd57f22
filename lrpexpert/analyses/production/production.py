"""Branch 2: the Schaefer fit to catch and every index, and the numbers by which it is judged."""

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.production.exhibits import section
from lrpexpert.analyses.production.model import Model, production_model
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import listing, number, show, year_ranges
from lrpexpert.estimators.diagnostics import runs_p, two_way_contrast
from lrpexpert.estimators.numerics import Array, percentile_interval
from lrpexpert.estimators.production.aspic import ProductionFit


def production(context: Context) -> Finding:
    model, settings = context.once(production_model), context.settings
    fit, best, unit = model.fit, model.fit.best, model.unit
    close = [rival for rival in fit.rivals if rival.log_likelihood_drop <= settings.rival_log_likelihood]
    differences = [max(abs(rival.fmsy / best.fmsy - 1), abs(rival.bmsy / best.bmsy - 1)) for rival in close]
    lower, upper = percentile_interval(model.draws.fmsy, settings.fmsy_spread_level)
    surveyed = np.flatnonzero(~np.isnan(model.observed).all(axis=0))
    facts = {
        "fmsy": best.fmsy,
        "bmsy": best.bmsy,
        "converged": best.converged,
        "off_bounds": not best.at_bound,
        "rival_difference": max(differences, default=0.0),
        "r_squared": fit.r_squared,
        "msy": best.msy,
        "highest_catch": model.catch.max(),
        "fmsy_spread": upper / lower if lower and upper else None,
        "failed_share": model.draws.failed / settings.bootstrap_draws,
        # Bonferroni, since the worst of several indices is taken.
        "runs_p": min(1.0, min(runs_p(row) for row in fit.residuals) * len(fit.residuals)),
        "contrast": two_way_contrast(fit.mean_biomass[surveyed[0] : surveyed[-1] + 1]),
    }
    count = "one index" if len(model.indices) == 1 else f"{len(model.indices)} indices"
    summary = (
        f"A Schaefer model was fitted to the catches of {year_ranges(model.years)} and {count}: MSY is "
        f"{show(best.msy, unit)}, Bmsy {show(best.bmsy, unit)} and Fmsy {number(best.fmsy)}, with B1/K "
        f"{'estimated' if fit.problem.free == 3 else 'fixed'} at {number(best.initial_depletion)}."
    )
    notes = [*_trouble(fit), *model.notes]
    notes += [
        f"Another optimum fits almost as well, with Bmsy {show(rival.bmsy, unit)} and Fmsy {number(rival.fmsy)}."
        for rival in close[:2]
    ]
    shown = section(context, model, [summary, *notes], facts)
    units = dict.fromkeys(("msy", "bmsy", "highest_catch"), unit) | {"fmsy": PER_YEAR}
    return Finding(summary, facts, units, _quantities(context, model), tuple(notes), shown)


def _trouble(fit: ProductionFit) -> list[str]:
    advice = "More contrast in the data, or another value of the setting initial_depletion, may help."
    if fit.best.at_bound:
        return [f"The search ran to its bound for {listing(fit.best.at_bound)}, which the data do not locate. {advice}"]
    if not fit.best.converged:
        return [f"The search stalled where the stock can barely give its catches, or along a flat valley. {advice}"]
    return []


def _quantities(context: Context, model: Model) -> dict[str, Quantity | CannotEstimate]:
    fit, draws, years = model.fit, model.draws, model.years
    if {"Fmsy", "K"} & set(fit.best.at_bound):
        refusal = CannotEstimate(
            "The fit lies on a bound of the search, so its values are the bound's, not the stock's."
        )
        return dict.fromkeys(("fmsy", "bmsy"), refusal)

    def quantity(value: float, unit: str, drawn: Array, history: Array, paths: Array) -> Quantity:
        interval = context.interval(percentile_interval(drawn, context.settings.interval_level), "bootstrap")
        by_year = dict(enumerate(history.tolist(), years[0]))
        return Quantity(value, unit, interval, draws=drawn, history=by_year, history_draws=paths)

    return {
        "fmsy": quantity(fit.best.fmsy, PER_YEAR, draws.fmsy, fit.f, draws.f),
        "bmsy": quantity(fit.best.bmsy, model.unit, draws.bmsy, fit.biomass, draws.biomass),
    }
