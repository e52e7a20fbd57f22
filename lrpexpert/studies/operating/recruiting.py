"""The recruitment of an age-structured operating model: a curve for each replicate, and yearly deviations."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lrpexpert.analyses.recruitment.stock_recruit import STANDARD_MODELS, curves
from lrpexpert.common.text import listing, number, year_ranges
from lrpexpert.estimators.diagnostics import lag_one
from lrpexpert.estimators.numerics import Array
from lrpexpert.estimators.recruitment.curves import MixedCurves
from lrpexpert.simulation.noise import by_rank
from lrpexpert.simulation.recruitment import bootstrap_forms, centred_residuals
from lrpexpert.studies.operating.model import Run


@dataclass(frozen=True)
class Deviations:
    shocks: Array
    note: str
    details: dict[str, Any]


def averaged_curves(run: Run) -> tuple[MixedCurves, str]:
    """Curves whose form is uncertain too, and a sentence on them."""
    pairs, imposed = run.context.once(curves).pairs, run.context.settings.sr_model
    models = STANDARD_MODELS if imposed == "auto" else (imposed,)
    mixed = bootstrap_forms(models, pairs.ssb, pairs.recruits, run.replicates, run.context.rng("forms"))
    winners = listing(f"the {group.form.title} in {len(group.a)}" for group in mixed.groups)
    how = "the credible curve that fits best" if imposed == "auto" else "the curve that sr_model names, where credible,"
    return mixed, f"Each replicate follows {how} in its own resample of the pairs: {winners}."


def deviations(run: Run, drawn: MixedCurves) -> Deviations:
    scenarios, pairs = run.context.stock.scenarios, run.context.once(curves).pairs
    if not run.noisy:
        return Deviations(np.ones((run.years, run.replicates)), "", {})
    residuals, given = centred_residuals(drawn, pairs.ssb, pairs.recruits, run.replicates), scenarios.autocorrelation
    autocorrelation = lag_one(residuals, pairs.years) if given is None else np.full(run.replicates, given)
    normal, sd = run.normal("recruitment", run.years, autocorrelation), residuals.std(axis=-1, ddof=1)
    parametric = scenarios.recruitment == "parametric"
    typical = {"log_sd": float(np.median(sd)), "autocorrelation": float(np.median(autocorrelation))}
    note = (
        f"Yearly deviations are {'lognormal, with the spread of' if parametric else 'drawn from'} those of year "
        f"classes {year_ranges(pairs.years)} (log SD {number(typical['log_sd'], 2)}), with "
        f"{'an estimated' if given is None else 'an'} autocorrelation of {round(typical['autocorrelation'], 2):g}."
    )
    return Deviations(np.exp(normal * sd if parametric else by_rank(normal, residuals)), note, typical)
