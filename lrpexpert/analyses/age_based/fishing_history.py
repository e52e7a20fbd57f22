"""How hard the stock was fished, over all its years and in those that led to its lowest SSB."""

from statistics import fmean, median

from lrpexpert.analyses.context import Context, required
from lrpexpert.analyses.declaring import PER_YEAR
from lrpexpert.analyses.finding import Finding
from lrpexpert.analyses.inputs import mean_f_before, schedule
from lrpexpert.analyses.refusals import attempt
from lrpexpert.common.errors import CannotEstimate
from lrpexpert.common.text import number
from lrpexpert.estimators.age_based.yield_per_recruit import f_spr
from lrpexpert.estimators.recruitment.history import b_loss


def fishing_history(context: Context) -> Finding:
    ssb = required(context.stock.ssb, "ssb")
    series = required(context.stock.fishing_mortality, "fishing_mortality")
    low_year = b_loss(ssb.years, ssb.values).year
    before_low = mean_f_before(context, low_year)
    if before_low is None:  # as when the series opens at its lowest
        nearest = sorted(series.years, key=lambda year: abs(year - low_year))[: context.settings.years_before]
        before_low = fmean(series.by_year()[year] for year in nearest)
    light, basis = _light_f(context)
    facts = {"median_f": median(series.values), "f_before_low": before_low, "light_f": light}
    summary = (
        f"Around the fall to the lowest SSB, in {low_year}, F averaged {number(before_low)}. "
        f"Fishing is taken as light up to {number(light)}, {basis}."
    )
    return Finding(summary, facts, dict.fromkeys(facts, PER_YEAR))


def _light_f(context: Context) -> tuple[float, str]:
    settings = context.settings
    if context.stock.at_age:
        proxy = attempt(lambda: f_spr(schedule(context), settings.spr_percent))
        if proxy and not isinstance(proxy, CannotEstimate):
            return proxy, f"which is F{settings.spr_percent:g}%SPR"
    return settings.light_f, "for want of a rate from data at age"
