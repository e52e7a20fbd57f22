"""The honest intervals of age-based Fmsy and of Fmed."""

import numpy as np

from lrpexpert.analyses.age_based.msy import msy_draws
from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Finding
from lrpexpert.analyses.inputs import absolute_schedule, scatter
from lrpexpert.analyses.recruitment.b50_uncertainty import averaged, method_name, what_is_allowed_for
from lrpexpert.analyses.refusals import outcome, result_or_raise
from lrpexpert.analyses.widening import widen
from lrpexpert.estimators.age_based.yield_per_recruit import f_at_survival
from lrpexpert.estimators.recruitment.model_average import survival_quantile

_EXACT = "The vectors at age are taken as exact."


def msy_uncertainty(context: Context) -> Finding:
    life = absolute_schedule(context)
    curves = context.once(averaged).curves
    fmsy, bmsy = curves.each(lambda group: np.array(msy_draws(life, group)))
    quantities = {
        name: widen(context, result_or_raise(outcome(context, f"msy.{name}")), draws, method_name(context))
        for name, draws in (("fmsy", fmsy), ("bmsy", np.nan_to_num(bmsy)))
    }
    summary = f"The interval of Fmsy allows for {what_is_allowed_for(context)}. {_EXACT}"
    return Finding(summary, quantities=quantities)


def f_med_uncertainty(context: Context) -> Finding:
    quantity = result_or_raise(outcome(context, "f_med.f_med"))
    pairs = scatter(context)
    # Year classes that failed altogether lie below the median, which is then a lower quantile of the rest.
    share = (len(pairs.survival) / 2 - pairs.failures) / len(pairs.ssb)
    survival = survival_quantile(context.once(averaged), pairs.ssb, max(share, 0.01))
    draws = f_at_survival(absolute_schedule(context), survival)
    summary = f"The interval of Fmed allows for {what_is_allowed_for(context)}. {_EXACT}"
    return Finding(summary, quantities={"f_med": widen(context, quantity, draws, "allowing for runs of years")})
