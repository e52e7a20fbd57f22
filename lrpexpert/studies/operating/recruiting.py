"""How an age-structured operating model gets its recruits: from a curve or from observed year classes."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lrpexpert.analyses.inputs import Scatter, scatter
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, year_ranges
from lrpexpert.estimators.diagnostics import lag_one
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.recruitment.curves import Curve, MixedCurves
from lrpexpert.record.consultation import LIMIT_NAMES
from lrpexpert.simulation.noise import by_rank
from lrpexpert.simulation.recruitment import centred_residuals, observed_level, observed_survival
from lrpexpert.stock.measures import Measure
from lrpexpert.stock.scenarios import WITHOUT_A_CURVE, Recruitment
from lrpexpert.studies.operating.model import Run
from lrpexpert.studies.operating.posterior_curves import posterior_in_use

_FEWEST_YEAR_CLASSES = 3


@dataclass(frozen=True)
class Deviations:
    shocks: Array  # years × replicates
    note: str
    details: dict[str, Any]


def recruitment_method(run: Run) -> Recruitment:
    """As the stock file says. Else the curve, unless the rules reject it and a B_lim in SSB has no need of it."""
    chosen = run.context.stock.scenarios.recruitment
    if chosen:
        return chosen
    basis = run.basis
    model = basis.rules.models["age_structured"]
    b_lim = basis.limits.get("b_lim")
    if run.study != "project" or b_lim is None or b_lim.measure != Measure.SSB or posterior_in_use(run):
        return "residuals"
    if any(basis.origin(key) == "rules" and basis.fitted(key) in model.curve_gives for key in LIMIT_NAMES):
        return "residuals"
    questions = [*model.curve_needs, model.curve_accepted_by or ""]
    return "recent" if any(basis.objection(question) for question in questions) else "residuals"


def year_classes_drawn_on(run: Run, method: Recruitment) -> Scatter:
    pairs = scatter(run.context)
    chosen_years = run.context.stock.scenarios.recruitment_years
    kept = np.ones(len(pairs.years), dtype=bool)
    if chosen_years:
        kept = (pairs.years >= chosen_years[0]) & (pairs.years <= chosen_years[1])
    elif method == "recent":
        kept[: -run.context.settings.recent_year_classes] = False
    if method in WITHOUT_A_CURVE and kept.sum() < _FEWEST_YEAR_CLASSES:
        cause = f"Recruitment cannot be drawn from fewer than {_FEWEST_YEAR_CLASSES} year classes."
        known = f"SSB and recruits are both known for those of {year_ranges(pairs.years)}."
        if chosen_years:
            raise run.context.stock.error("scenarios.recruitment_years", cause, f"Widen 'recruitment_years'. {known}")
        raise CannotEstimate(f"{cause} {known}")
    return replace(pairs, years=pairs.years[kept], ssb=pairs.ssb[kept], recruits=pairs.recruits[kept])


def in_place_of_a_curve(run: Run, method: Recruitment, drawn_on: Scatter) -> tuple[Curve, str]:
    """The line about which those year classes are drawn (NEFSC 2002, 2.1.1), and a sentence on it."""
    every_ssb = scatter(run.context).ssb
    years = year_ranges(drawn_on.years)
    if method == "per_spawner":
        note = f"Recruits per spawner are those of {years}. SSB above the highest observed adds no more recruits."
        return observed_survival(drawn_on.ssb, drawn_on.recruits, every_ssb.max()), note
    note = f"Recruitment is as observed in {years}, whatever the SSB, but falls in proportion below the lowest SSB."
    if run.context.stock.scenarios.recruitment is None:
        note = f"The rules accept no stock-recruit curve, so none is used. {note}"
    return observed_level(every_ssb, drawn_on.recruits), note


def deviations(run: Run, method: Recruitment, drawn: MixedCurves, pairs: Scatter) -> Deviations:
    if not run.noisy:
        return Deviations(np.ones((run.years, run.replicates)), "", {})
    residuals = centred_residuals(drawn, pairs.ssb, pairs.recruits, run.replicates)
    stated = run.context.stock.scenarios.autocorrelation
    if stated is None:
        autocorrelation = lag_one(residuals, pairs.years)
    else:
        autocorrelation = np.full(run.replicates, stated)
    normal = run.normal("recruitment", run.years, autocorrelation)
    sd = residuals.std(axis=-1, ddof=1)
    if method == "parametric":
        log_shocks = normal * sd
        how = "lognormal, with the spread of"
    else:
        log_shocks = by_rank(normal, residuals)
        how = "drawn from"
    typical = {"log_sd": float(np.median(sd)), "autocorrelation": float(np.median(autocorrelation))}
    note = (
        f"Yearly deviations are {how} those of year classes {year_ranges(pairs.years)} "
        f"(log SD {number(typical['log_sd'], 2)}), with {'an estimated' if stated is None else 'an'} "
        f"autocorrelation of {round(typical['autocorrelation'], 2):g}."
    )
    return Deviations(np.exp(log_shocks), note, typical)
