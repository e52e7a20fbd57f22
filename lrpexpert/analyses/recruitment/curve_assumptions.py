"""The errors and priors that the settings ask of a stock-recruit fit (NEFSC 2002, 2.1.2)."""

import math
from collections.abc import Mapping
from typing import Literal

import numpy as np

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.inputs import absolute_schedule, scatter
from lrpexpert.common.errors import CannotEstimate, MissingData
from lrpexpert.common.text import number, show
from lrpexpert.estimators.age_based.yield_per_recruit import adult_loss
from lrpexpert.estimators.recruitment.likelihood import Assumptions, Prior
from lrpexpert.estimators.recruitment.stock_recruit import CurveFit

_Property = Literal["steepness", "log_slope", "recruits"]
# Each tabled value was estimated on one curve, and the same data give another curve quite another value.
_ONLY_FOR: dict[_Property, str | None] = {"steepness": "beverton_holt", "log_slope": "ricker", "recruits": None}


def assumptions(context: Context, model: str, errors: str | None = None) -> Assumptions:
    """`errors` is given only where curves are compared under each kind, and no change point is then imposed."""
    settings = context.settings
    if model == "hockey_stick" and errors is None and settings.change_point:
        return Assumptions(change_point=settings.change_point)
    ar1_years = None
    if (errors or settings.sr_errors) == "ar1":
        ar1_years = scatter(context).years
    priors = tuple(prior for prior in context.once(_priors) if _ONLY_FOR[prior.on] in (None, model))
    return Assumptions(ar1_years, priors, settings.sr_smoothness)


def _priors(context: Context) -> list[Prior]:
    offered = {name: _mean_and_se(context, name) for name in _ONLY_FOR}
    wanted = {name: prior for name, prior in offered.items() if prior}
    if not wanted:
        return []
    try:
        life = absolute_schedule(context)
    except (CannotEstimate, MissingData) as reason:
        # Passing on to another branch would change the limits because of a setting that could not be honoured.
        cause = f"a stock-recruit prior is set, and a prior needs the unfished SSB per recruit. {reason}"
        raise context.stock.error("settings", cause, "Mend that, or set the prior to none.") from None
    unfished = float(life.ssb_per_recruit(0.0))
    loss = adult_loss(life)
    if loss == 0 and "log_slope" in wanted:
        raise context.stock.error("at_age", "a prior on the slope needs spawners to have some natural mortality.")
    return [Prior(name, mean, se, unfished, loss or 1.0) for name, (mean, se) in wanted.items()]


def _mean_and_se(context: Context, name: _Property) -> tuple[float, float] | None:
    settings = context.settings
    species = context.settings.prior_species
    mean = settings.named(f"prior_{name}")
    se = settings.named(f"prior_{name}_se")
    if isinstance(mean, str):  # from the stock's own recruits: all of them, or those of the highest quarter of SSBs
        pairs = scatter(context)
        sample = pairs.recruits
        if mean != "all":
            sample = sample[pairs.ssb >= np.quantile(pairs.ssb, 0.75)]
        mean = float(sample.mean())
        if se is None and np.ptp(sample) > 0:
            se = float(sample.std(ddof=1)) / math.sqrt(len(sample))
    elif species and name != "recruits":
        if mean is None:
            mean = settings.named(f"{species}_{name}")
        se = se or settings.named(f"{species}_{name}_se")
    if (mean is None) != (se is None):
        given = f"prior_{name}"
        missing = f"prior_{name}_se"
        if mean is None:
            given, missing = missing, given
        raise context.stock.error("settings", f"the setting {given} needs {missing}.", "Set both, or neither.")
    return None if mean is None else (mean, se)


def assumption_notes(context: Context, fits: Mapping[str, CurveFit], chosen: CurveFit) -> list[str]:
    """What the fits assume beyond independent lognormal errors. By default there is nothing to say."""
    notes = [_prior_note(context, prior) for prior in context.once(_priors)]
    if notes and not chosen.assumptions.priors:
        notes.append(
            f"No prior bears on the {chosen.curve.form.title}, which is the one judged; sr_model names another curve."
        )
    if chosen.assumptions.ar1_years is not None:
        notes.append(
            f"Errors are autocorrelated from year to year, with a coefficient of {number(chosen.phi, 2)} on the "
            f"{chosen.curve.form.title}."
        )
    if chosen.assumptions.change_point and (notes or context.settings.sr_errors == "ar1"):
        notes = ["With its change point imposed, the hockey stick is fitted with independent errors and no prior."]
    if notes:
        notes.append("The tests for compensation take errors as independent, and use no prior.")
    if "logistic_hockey_stick" in fits:
        notes.append(f"The logistic hockey stick's c is fixed at {number(chosen.assumptions.smoothness)}.")
    return notes


def assumption_references(context: Context) -> list[str]:
    """The works that `assumption_notes` cites."""
    return ["nefsc2002"] if any(prior.on == "log_slope" for prior in context.once(_priors)) else []


def _prior_note(context: Context, prior: Prior) -> str:
    spread = f"(SE {number(prior.se)})"
    if prior.on == "steepness":
        return f"Beverton-Holt steepness has a prior of {number(prior.mean)} {spread}."
    pairs = scatter(context)
    if prior.on == "log_slope":
        slope = math.exp(prior.mean) / (prior.ssb_per_recruit * prior.adult_loss)
        return (
            f"The Ricker slope has a prior of {number(prior.mean)} {spread} in log spawners per spawner per year, "
            f"which for this stock is a = {number(slope)} {pairs.recruit_unit} per {pairs.ssb_unit}. NEFSC 2002 "
            "applies such a prior to log a unconverted, which would make it depend on the units."
        )
    note = f"Unfished recruitment has a prior of {show(float(prior.mean), pairs.recruit_unit)} {spread}."
    if isinstance(context.settings.prior_recruits, str):
        note += " It comes from the same year classes as the fit, so intervals are too narrow."
    return note
