"""A proxy for Bmsy with no curve: SSB per recruit at F0.1, times mean recruitment."""

from lrpexpert.analyses.context import Context
from lrpexpert.analyses.finding import Finding, Quantity
from lrpexpert.analyses.inputs import absolute_schedule, scatter
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number, show
from lrpexpert.estimators.age_based.yield_per_recruit import f_01


def f01_proxy(context: Context) -> Finding:
    life = absolute_schedule(context)
    pairs = scatter(context)
    f = f_01(life)
    if f is None:
        raise CannotEstimate("Yield per recruit has no F0.1.")
    recruits = float(pairs.recruits.sum()) / (len(pairs.recruits) + pairs.failures)
    bmsy = recruits * float(life.ssb_per_recruit(f))
    summary = (
        f"Fished at F0.1 ({number(f)}), the mean recruitment of {show(recruits, pairs.recruit_unit)} gives an SSB of "
        f"{show(bmsy, pairs.ssb_unit)}."
    )
    note = "There is no interval: the error of such a proxy lies in its assumptions, more than in the data."
    quantity = Quantity(bmsy, pairs.ssb_unit, interval_note=note, refit=lambda drawn: drawn.recruits.mean(axis=1))
    return Finding(summary, quantities={"bmsy": quantity})
