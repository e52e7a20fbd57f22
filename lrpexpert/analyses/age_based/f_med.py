"""Fmed: the F at which the median year class just replaces its parents."""

import numpy as np

from lrpexpert.analyses.age_based.per_recruit import marks_figure, marks_table
from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import DrawnPairs, Finding, Quantity
from lrpexpert.analyses.inputs import absolute_schedule, scatter
from lrpexpert.common.text import number, show, year_ranges
from lrpexpert.estimators.age_based.yield_per_recruit import f_01, f_at_survival, f_max, f_replacement
from lrpexpert.estimators.numerics import Array, resample


def f_med(context: Context) -> Finding:
    life = absolute_schedule(context)
    pairs = scatter(context)
    survival = pairs.survival
    fmed = f_replacement(life, 1.0, survival)
    samples = resample(survival, context.settings.bootstrap_draws, context.rng("f_med"))
    medians, which = np.unique(np.median(samples, axis=1), return_inverse=True)
    draws = f_at_survival(life, medians)[which]
    interval = context.interval_of(draws, "bootstrap")
    failed = f", and {pairs.failures} with no recruits" if pairs.failures else ""
    summary = (
        f"Over {len(survival)} year classes ({year_ranges(pairs.years)}{failed}) the median R/S is "
        f"{show(float(np.median(survival)), f'{pairs.recruit_unit} per {pairs.ssb_unit}')}, "
        f"which just replaces the stock at F = {number(fmed)}."
    )
    facts = {"recruit_age_given": required(context.stock.recruits, "recruits").age is not None}

    def refit(drawn: DrawnPairs) -> Array:
        failures = np.zeros((len(drawn.ssb), pairs.failures))
        return f_at_survival(life, np.median(np.hstack([drawn.recruits / drawn.ssb, failures]), axis=1))

    quantity = Quantity(fmed, PER_YEAR, interval, draws=draws, widened_by="f_med_uncertainty.f_med", refit=refit)
    marks = {"F0.1": f_01(life), "Fmax": f_max(life), "Fmed": fmed}
    return Finding(summary, facts, quantities={"f_med": quantity}).with_section(
        "f_med",
        "Replacement at the median survival",
        values={"f_med": fmed},
        tables=[marks_table(context, "f_med", marks)],
        figures=[marks_figure(context, "f_med", marks)],
    )
