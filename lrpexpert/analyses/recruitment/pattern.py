"""The pattern of the stock-recruit scatter, and the SSBs that serve as fall-backs where no curve does."""

import numpy as np
from numpy.typing import ArrayLike

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.draws import draws_within
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.inputs import scatter
from lrpexpert.analyses.observed import as_mean_of
from lrpexpert.analyses.recruitment.stock_recruit import IMPOSED, change_point_interval, curves, no_optimum, refitted
from lrpexpert.analyses.refusals import Outcome, value
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import percent
from lrpexpert.estimators.recruitment import pattern as read
from lrpexpert.stock.measures import Measure

_READ_OFF = "There is no interval: it is read from a few year classes, and is a convention more than an estimate."


def pattern(context: Context) -> Finding:
    pairs = scatter(context)
    settings = context.settings
    ssb = pairs.ssb
    recruits = pairs.recruits
    large = settings.large_percentile
    few = settings.lowest_few
    median_recruits = np.median(recruits)
    by_ssb = recruits[np.lexsort((recruits, ssb))]
    good = np.sort(ssb[recruits >= median_recruits])[:few]
    large_class = read.lowest_ssb_with(ssb, recruits, large)
    high_survival = read.ssb_for_large_classes(ssb, recruits, large)
    nearest = ssb[np.abs(ssb - high_survival).argmin()]
    quantities: dict[str, Outcome] = {
        "good_ssb": _read_off(context, read.lowest_ssb_with(ssb, recruits, 50, few), good),
        "above_median_ssb": _above_median(context),
        "large_class_ssb": _read_off(context, large_class, [large_class]),
        "high_survival_ssb": _read_off(context, high_survival, [nearest]),
        "change_point": _change_point(context),
    }
    bend = value(quantities["change_point"])
    facts = {
        "low_share": float(np.mean(ssb < ssb.max() / 2)),
        "large_share": read.share_of_largest(recruits, large),
        "p_falling": read.p_of_falling(pairs.years, ssb, recruits),
        "median_over_high": float(median_recruits / np.median(recruits[ssb >= np.quantile(ssb, 0.75)])),
        "low_over_median": float(np.exp(np.log(by_ssb[:few]).mean()) / median_recruits),
        "plateau_share": float(np.mean(ssb > bend)) if bend else None,
    }
    summary = (
        f"Of the year classes, {facts['low_share']:.0%} came from less than half of the highest SSB. The largest "
        f"{percent(1 - large / 100)} of them gave {facts['large_share']:.0%} of all recruits."
    )
    return Finding(summary, facts, quantities=quantities)


def _read_off(context: Context, value: float, rests_on: ArrayLike) -> Quantity:
    """It has the error of the SSBs that it rests on. The choice of those year classes is held fixed."""
    pairs = scatter(context)
    quantity = Quantity(value, pairs.ssb_unit, interval_note=_READ_OFF)
    years = pairs.years[np.isin(pairs.ssb, rests_on)].tolist()
    return as_mean_of(context, quantity, required(context.stock.ssb, "ssb"), years)


def _above_median(context: Context) -> Outcome:
    pairs = scatter(context)
    lowest = np.sort(pairs.ssb[pairs.recruits > np.median(pairs.recruits)])[: context.settings.lowest_few]
    if not lowest.size:
        return CannotEstimate("No year class is above the median.")
    return _read_off(context, float(lowest.mean()), lowest)


def _change_point(context: Context) -> Outcome:
    fit = context.once(curves).fits["hockey_stick"]
    unit = scatter(context).ssb_unit
    if not fit.interior:
        return no_optimum(fit)
    if fit.assumptions.change_point:
        return Quantity(fit.curve.b, unit, interval_note=IMPOSED)
    note = "The interval takes the hockey stick as true and years as independent, so it is too narrow."
    interval = change_point_interval(context, fit)
    draws = draws_within(context, fit.curve.b, interval, Measure.SSB)
    return Quantity(fit.curve.b, unit, interval, note, draws, refit=lambda pairs: refitted(fit, pairs).b)
