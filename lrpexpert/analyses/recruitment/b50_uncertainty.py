"""The honest interval of B50, and the average over curves and autocorrelation that it shares with Fmsy and Fmed."""

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Finding
from lrpexpert.analyses.inputs import scatter
from lrpexpert.analyses.recruitment.curve_assumptions import assumptions
from lrpexpert.analyses.recruitment.stock_recruit import STANDARD_MODELS
from lrpexpert.analyses.refusals import outcome, result_or_raise
from lrpexpert.analyses.widening import widen
from lrpexpert.common.text import listing
from lrpexpert.estimators.recruitment.curves import FORMS
from lrpexpert.estimators.recruitment.model_average import Averaged, Beliefs, average_curves
from lrpexpert.estimators.recruitment.stock_recruit import checked_pairs


def averaged(context: Context) -> Averaged:
    """Ask for it through `context.once`."""
    pairs = scatter(context)
    settings = context.settings
    forms: dict[str, float] = {settings.sr_model: 1.0}
    if settings.change_point:
        forms = {"hockey_stick": 1.0}
    elif settings.sr_model == "auto":
        preferred = settings.prior_preferred_curve
        forms = dict.fromkeys(STANDARD_MODELS, (1 - preferred) / 2) | {settings.preferred_curve: preferred}
    beliefs = Beliefs(
        forms,
        settings.prior_b50_share,
        settings.prior_b50_sd,
        settings.prior_correlation,
        settings.prior_correlation_sd,
        settings.sr_smoothness,
        settings.change_point,
    )
    priors = {model: assumptions(context, model).priors for model in forms}
    ssb, recruits = checked_pairs(pairs.ssb, pairs.recruits)
    return average_curves(pairs.years, ssb, recruits, beliefs, settings.bootstrap_draws, context.rng("average"), priors)


def method_name(context: Context) -> str:
    if len(context.once(averaged).weights) > 1:
        return "allowing for runs of years and the choice of curve"
    return "allowing for runs of years"


def what_is_allowed_for(context: Context) -> str:
    """The end of a sentence on what an interval allows for."""
    average = context.once(averaged)
    correlation = round(float(np.median(average.correlation)), 1) or 0.0  # never -0.0
    text = f"runs of good and poor year classes (lag-one correlation about {correlation:.1f})"
    if len(average.weights) == 1:
        return f"{text}, but takes the curve that the settings impose as the true one"
    support = listing(f"{FORMS[model].title} {weight:.0%}" for model, weight in average.weights.items())
    return f"{text} and for the choice of curve ({support})"


def b50_uncertainty(context: Context) -> Finding:
    quantity = result_or_raise(outcome(context, "stock_recruit.b50"))
    average = context.once(averaged)
    b50 = average.curves.each(lambda curves: curves.b50)
    summary = f"The interval of B50 allows for {what_is_allowed_for(context)}."
    facts = {"correlation": float(np.median(average.correlation))}
    detail = (
        "It comes from a posterior distribution, and is widened to enclose the interval that takes the chosen curve "
        "as true and years as independent. These data cannot tell few spawners from a run of poor years, and only "
        "the first reading is precautionary."
    )
    finding = Finding(summary, facts, quantities={"b50": widen(context, quantity, b50, method_name(context))})
    values = facts | {"curves": average.weights}
    return finding.with_section("b50_uncertainty", "How well B50 is known", paragraphs=[summary, detail], values=values)
