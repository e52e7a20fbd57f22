"""The F that leads to a given B_lim, which is what ICES calls F_lim (O'Brien, Kell and Smith 2003, 3.1.2)."""

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.inputs import absolute_schedule, scatter
from lrpexpert.analyses.recruitment.history import f_for_survival
from lrpexpert.analyses.recruitment.stock_recruit import curves
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, show
from lrpexpert.estimators.age_based.yield_per_recruit import f_at_survival
from lrpexpert.estimators.numerics import finite
from lrpexpert.estimators.recruitment.pattern import slope_with_bend_at
from lrpexpert.stock.measures import Measure

_NEEDS_AN_SSB = "It needs a limit that is an SSB, in a unit that fits the stock's."


def at_limit(context: Context, limit: object) -> Finding:
    pairs = scatter(context)
    if not (isinstance(limit, Quantity) and limit.measure == Measure.SSB):
        raise CannotEstimate(_NEEDS_AN_SSB)
    ssb = limit.value_in(pairs.ssb_unit)
    if ssb is None:
        raise CannotEstimate(_NEEDS_AN_SSB)
    fitted = context.once(curves).fits["hockey_stick"]
    f = f_for_survival(context, slope_with_bend_at(pairs.ssb, pairs.recruits, ssb))
    f_as_fitted = None
    if not fitted.assumptions.change_point:
        f_as_fitted = finite(f_at_survival(absolute_schedule(context), fitted.curve.recruits(ssb) / ssb))
    summary = (
        f"On a hockey stick that bends at {show(limit.value, limit.unit)}, the median year class holds the stock at "
        f"that size when F is {number(f)}."
    )
    note = (
        "There is no interval. It is an equilibrium, which stands in for a simulation of even odds. "
        "With varying recruitment, the odds at this F can be far from even."
    )
    quantities = {"f": Quantity(f, PER_YEAR, interval_note=note)}
    return Finding(summary, {"f_as_fitted": f_as_fitted}, {"f_as_fitted": PER_YEAR}, quantities)
