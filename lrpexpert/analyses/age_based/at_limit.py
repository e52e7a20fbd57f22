"""The F that leads to a given B_lim, which is what ICES calls F_lim (O'Brien, Kell and Smith 2003, 3.1.2)."""

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Finding, GivenLimit, Quantity
from lrpexpert.analyses.inputs import scatter
from lrpexpert.analyses.recruitment.history import f_for_survival
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, show
from lrpexpert.estimators.recruitment.pattern import slope_with_bend_at
from lrpexpert.stock.units import conversion


def at_limit(context: Context, limit: object) -> Finding:
    pairs = scatter(context)
    factor = conversion(limit.unit, pairs.ssb_unit) if isinstance(limit, GivenLimit) else None
    if not (isinstance(limit, GivenLimit) and limit.measure == "ssb" and factor):
        raise CannotEstimate("It needs a limit that is an SSB, in a unit that fits the stock's.")
    f = f_for_survival(context, slope_with_bend_at(pairs.ssb, pairs.recruits, limit.value * factor))
    summary = (
        f"On a hockey stick that bends at {show(limit.value, limit.unit)}, the median year class holds the stock at "
        f"that size when F is {number(f)}."
    )
    note = "There is no interval. It is an equilibrium, which stands in for a simulation of even odds."
    return Finding(summary, quantities={"f": Quantity(f, PER_YEAR, interval_note=note)})
